from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.api.cases import CaseSteps
from audits.cases.serializers import AssessedCaseSerializer, EventSerializer
from audits.conduct import serializers
from audits.conduct.filters import ChargeFilter
from audits.conduct.models import Charge, Distribution
from audits.conduct.selectors import lookups
from audits.conduct.selectors.sanctions import DETERMINED
from audits.conduct.serializers import DistributionSerializer
from audits.conduct.services import determining, distributing, meter_data, opening, returning
from compliance.imports.serializers import TableFileSerializer
from compliance.imports.tables.options import OPTION_NAMES, Options
from compliance.web.api.fields import ID, validated
from compliance.web.views import user_of


class ConductSteps(CaseSteps):
    kind = opening.KIND

    @extend_schema(responses=serializers.CaseSanctionSerializer)
    @action(detail=True)
    def sanction(self, request: Request, pk: str) -> Response:
        """The sanction of a Rules of Conduct case, with its working."""
        found = lookups.sanction_of(self.case, user_of(request))
        return Response(serializers.CaseSanctionSerializer(found).data)

    @extend_schema(request=serializers.SanctionDeterminationSerializer, responses={201: EventSerializer})
    @sanction.mapping.post
    def determine(self, request: Request, pk: str) -> Response:
        """Determine the sanction that is proposed (audit leads). It is refused if the rules now give another."""
        return self.take_step(DETERMINED, determining.determine, serializers.SanctionDeterminationSerializer)

    @extend_schema(request=serializers.MeterDataSerializer, responses={201: EventSerializer})
    @action(detail=True, methods=["post"], url_path="meter-data", parser_classes=[MultiPartParser])
    def meter_data(self, request: Request, pk: str) -> Response:
        """Enter the hours of a meter data error (audit staff).

        The columns are `date` and `hour` (or `start`), `submitted_mwh`, `actual_mwh`, `node` and `meter`.
        """
        case = self.case_for_step(meter_data.EVENT)
        table = _table(serializers.MeterDataSerializer, request, "node", "meter")
        event = meter_data.enter(case, **table, by=user_of(request))
        return Response(EventSerializer(event).data, status.HTTP_201_CREATED)

    @extend_schema(responses=serializers.CaseAdjustmentSerializer)
    @action(detail=True, url_path="adjustment-return", parser_classes=[MultiPartParser])
    def adjustment_return(self, request: Request, pk: str) -> Response:
        """A meter data case's market adjustment, and how it was returned to those affected (audit staff)."""
        found = lookups.returned_in(self.case, user_of(request))
        return Response(serializers.CaseAdjustmentSerializer(found).data)

    @extend_schema(request=TableFileSerializer, responses={201: serializers.AdjustmentReturnSerializer})
    @adjustment_return.mapping.post
    def return_adjustment(self, request: Request, pk: str) -> Response:
        """Return the market adjustment, once it is collected (audit leads). A new table replaces the last.

        The columns are `coordinator`, `share`, and optionally `participant` and `loss`.
        """
        returning.require_returner(user_of(request))
        found = returning.give_back(self.case, **_table(TableFileSerializer, request), by=user_of(request))
        return Response(serializers.AdjustmentReturnSerializer(found).data, status.HTTP_201_CREATED)

    @extend_schema(request=TableFileSerializer, responses=serializers.PreviewedLineSerializer(many=True))
    @action(detail=True, methods=["post"], url_path="adjustment-return/preview", parser_classes=[MultiPartParser])
    def adjustment_return_preview(self, request: Request, pk: str) -> Response:
        """The lines that this table would send to settlement (audit leads). Records nothing."""
        returning.require_returner(user_of(request))
        lines = returning.rehearse(self.case, **_table(TableFileSerializer, request), by=user_of(request))
        return Response(serializers.PreviewedLineSerializer(lines, many=True).data)

    @extend_schema(request=None, responses={201: AssessedCaseSerializer})
    @action(detail=True, methods=["post"], url_path="take-up", kind="")
    def take_up(self, request: Request, pk: str) -> Response:
        """Open a 37.6.3 matter on this audit's overdue response (audit staff). Doing so twice gives the first."""
        case = opening.take_up(self.case, by=user_of(request))
        return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)


class ChargeViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Charge]):
    """Penalties, market adjustments and allocations for settlement, latest first. A line never changes its amount."""

    queryset = Charge.objects.none()
    serializer_class = serializers.SettlementChargeSerializer
    filterset_class = ChargeFilter

    def get_queryset(self) -> QuerySet[Charge]:
        return lookups.charges_for(user_of(self.request))


class DistributionViewSet(viewsets.ReadOnlyModelViewSet[Distribution]):
    """Year-end distributions of penalties, latest first (audit staff)."""

    queryset = Distribution.objects.none()
    serializer_class = DistributionSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Distribution]:
        return lookups.distributions_for(user_of(self.request))

    @extend_schema(
        request={"multipart/form-data": serializers.GmcTableSerializer}, responses={201: DistributionSerializer}
    )
    def create(self, request: Request) -> Response:
        """Work out a year's shares for FERC (audit staff).

        The columns are `coordinator`, `gmc`, and optionally `participant` and `penalised`.
        """
        distributing.require_preparer(user_of(request))
        found = distributing.prepare(**_table(serializers.GmcTableSerializer, request), by=user_of(request))
        return Response(DistributionSerializer(found).data, status.HTTP_201_CREATED)

    @extend_schema(request=serializers.DistributionApprovalSerializer, responses={201: DistributionSerializer})
    @action(detail=True, methods=["post"])
    def approval(self, request: Request, pk: str) -> Response:
        """Record FERC's approval (audit leads). Each share then becomes a charge for settlement."""
        found, user = self.get_object(), user_of(request)
        distributing.require_approver(user)
        distributing.approve(found, **validated(serializers.DistributionApprovalSerializer, request.data), by=user)
        return Response(DistributionSerializer(found).data, status.HTTP_201_CREATED)


def _table(body: type[TableFileSerializer], request: Request, *columns: str) -> dict[str, Any]:
    """`columns` are those for which one value may be given for the whole file."""
    data = validated(body, request.data)
    how = {name: data.pop(name, None) for name in OPTION_NAMES}
    given = {name: data.pop(name) for name in columns if name in data}
    return {**data, "name": data["file"].name, "options": Options.chosen(how, given)}
