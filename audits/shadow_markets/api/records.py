from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import generics, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from audits.shadow_markets import serializers
from audits.shadow_markets.models import Day, Pricing, Run
from audits.shadow_markets.selectors import lookups
from audits.shadow_markets.services import pricing, runs, uploading
from audits.shadow_markets.views.days import day_file
from audits.shadow_markets.views.runs import result_file
from compliance.web.api.fields import ID, validated
from compliance.web.statuses import UnknownId
from compliance.web.views import user_of
from rules.files.source import MAX_FILE_BYTES

_CREATED = {201: serializers.ShadowRunSerializer}
_FILE = {(200, "application/octet-stream"): bytes}


class DayViewSet(viewsets.ReadOnlyModelViewSet[Day]):
    """The market days that have been uploaded, latest first (audit staff)."""

    queryset = Day.objects.none()
    serializer_class = serializers.MarketDaySerializer
    filterset_fields = ["trading_day", "market"]
    lookup_value_regex = ID
    parser_classes = [MultiPartParser]
    max_file_bytes = MAX_FILE_BYTES

    def get_queryset(self) -> QuerySet[Day]:
        return lookups.days_for(user_of(self.request)).prefetch_related("originals")

    @extend_schema(request=serializers.MarketUploadSerializer, responses={201: serializers.MarketDaySerializer})
    def create(self, request: Request) -> Response:
        """Upload a market day: a workbook or tables, a MATPOWER case, a PGLib-UC case, or JSON."""
        lookups.require_staff(user := user_of(request))
        data = validated(serializers.MarketUploadSerializer, request.data)
        day = uploading.upload(data.pop("file"), by=user, **data)
        return Response(serializers.MarketDaySerializer(day).data, status.HTTP_201_CREATED)

    @extend_schema(responses=_FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The market day as it was read, in the JSON that `clear` takes."""
        return day_file(request, pk)


class RunViewSet(viewsets.ReadOnlyModelViewSet[Run]):
    """Runs of the shadow market, latest first (audit staff). Each is an estimate, and not CAISO's run."""

    queryset = Run.objects.none()
    serializer_class = serializers.ShadowRunSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Run]:
        return lookups.runs_for(user_of(self.request))

    @extend_schema(request=serializers.StartShadowRunSerializer, responses=_CREATED)
    def create(self, request: Request) -> Response:
        """Queue a run of a market day. Read the run until it has an `outcome`."""
        days = lookups.days_for(user := user_of(request))
        data = validated(serializers.StartShadowRunSerializer, request.data)
        if (day := days.filter(pk=data.pop("market_day")).first()) is None:
            raise UnknownId("market_day", "There is no such market day.")
        return self._answer(runs.start(day, by=user, **data), status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: str) -> Response:
        """Stop a run that has not ended. It then has no result."""
        runs.stop(run := self.get_object(), by=user_of(request))
        return self._answer(run)

    @extend_schema(request=serializers.SolverLimitsSerializer, responses=_CREATED)
    @action(detail=True, methods=["post"])
    def again(self, request: Request, pk: str) -> Response:
        """Queue a new run on the inputs of one that has ended or was interrupted."""
        run, data = self.get_object(), validated(serializers.SolverLimitsSerializer, request.data)
        return self._answer(runs.start_again(run, by=user_of(request), **data), status.HTTP_201_CREATED)

    @extend_schema(responses=_FILE)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> FileResponse:
        """The run's whole result as a JSON file: schedule, prices and constraints."""
        return result_file(request, pk)

    def _answer(self, run: Run, code: int = status.HTTP_200_OK) -> Response:
        return Response(serializers.ShadowRunSerializer(self.get_queryset().get(pk=run.pk)).data, code)


class Pricings(generics.ListAPIView[Pricing]):
    """What an audit's unsupported requests are estimated to have cost, latest first (audit staff)."""

    queryset = Pricing.objects.none()
    serializer_class = serializers.PricingSerializer

    def get_queryset(self) -> QuerySet[Pricing]:
        user = user_of(self.request)
        return lookups.pricings_of(lookups.audit_for(user, self.kwargs["pk"]), user)

    @extend_schema(request=serializers.SolverLimitsSerializer, responses={201: serializers.PricingSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Price an audit's unsupported requests, on the latest market day uploaded for each Trading Day."""
        case = lookups.audit_for(user := user_of(request), pk)
        made = pricing.price(case, by=user, **validated(serializers.SolverLimitsSerializer, request.data))
        found = self.get_queryset().get(pk=made.pk)
        return Response(serializers.PricingSerializer(found).data, status.HTTP_201_CREATED)
