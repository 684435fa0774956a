from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.models import Case
from audits.cases.serializers import AssessedCaseSerializer
from audits.cost_recovery import selectors, services
from audits.cost_recovery.views import ResettlementFilter
from compliance.web.api.fields import IdField, InstantField, MoneyField, PriceField, TextField, validated
from compliance.web.views import user_of
from rules.files.source import PlacedError

_NOTICE = {
    "source": "automated",
    "request": 41,
    "route": "caiso_evaluation",
    "quantity": "10",
    "amount": "50.00",
    "includes_imbalance_penalties": False,
}


class ClaimSerializer(serializers.Serializer[Any]):
    source = serializers.ChoiceField(["automated", "manual"])  # type: ignore[assignment]
    request = IdField(help_text="A request that was filed in time, and not granted in full.")
    route = serializers.ChoiceField(["caiso_evaluation", "ferc_filing"])
    quantity = PriceField(help_text="Starts, hours or MWh for an automated request; the fuel burned for a manual one.")
    amount = MoneyField()
    includes_imbalance_penalties = serializers.BooleanField()
    statement = TextField(required=False)
    used = PriceField(required=False, min_value=0, help_text="The level or price used, only if it is not on record.")
    at = InstantField(required=False, help_text="Staff only: when the coordinator's letter was received.")


class ResettlementSerializer(serializers.Serializer[Any]):
    case = serializers.IntegerField(source="case.pk")
    reference = serializers.CharField(source="case.reference")
    coordinator = serializers.CharField(source="case.coordinator.code")
    resource = serializers.CharField(source="case.resource.resource_id")
    trading_day = serializers.DateField(source="request.trading_day")
    market = serializers.CharField(source="request.market")
    reference_levels = serializers.CharField(source="levels")
    claimed = MoneyField()
    amount = MoneyField(help_text="Verified, or ordered by FERC.")
    fuel_price = PriceField(allow_null=True)
    allowed_by = serializers.CharField(help_text="CAISO or FERC.")
    allowed_on = serializers.DateField()
    resettled_on = serializers.DateField(allow_null=True)
    statement = serializers.CharField(allow_null=True)


@extend_schema(
    request=ClaimSerializer,
    responses={201: AssessedCaseSerializer},
    examples=[OpenApiExample("Ten hours", _NOTICE, request_only=True)],
)
@api_view(["POST"])
def claims(request: Request) -> Response:
    """Give notice of a claim for after-market cost recovery. Its later steps are taken through `cases/{id}/steps/`."""
    user = user_of(request)
    selectors.require_party(user)
    data = validated(ClaimSerializer, request.data)
    filed = selectors.request_to_claim_on(user, data.pop("source"), data.pop("request"))
    used, at = data.pop("used", None), data.pop("at", None)
    if at and user.is_coordinator:
        raise PlacedError(("at",), "A coordinator's notice counts from when it is received, so leave this out.")
    case = services.give_notice(filed, data, by=user, used=used, at=at)
    return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)


class ResettlementViewSet(viewsets.GenericViewSet[Case]):
    queryset = Case.objects.none()
    serializer_class = ResettlementSerializer
    filterset_class = ResettlementFilter

    def get_queryset(self) -> QuerySet[Case]:
        return selectors.payable_cases(user_of(self.request), timezone.now())

    def list(self, request: Request) -> Response:
        """Amounts that were verified, or ordered by FERC, for resettling Bid Cost Recovery. Latest case first."""
        cases = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        rows = selectors.resettlements(cases, request.query_params.get("state", ""))
        return self.get_paginated_response(ResettlementSerializer([*rows], many=True).data)
