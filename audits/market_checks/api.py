from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponseBase, StreamingHttpResponse
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer, ValidationError
from rest_framework.views import APIView

from audits.cases.serializers import AssessedCaseSerializer
from audits.cases.services.opening import plain_kind
from audits.cases.step_fields import serializer_for
from audits.market_checks import presentation, selectors, serializers, views
from audits.market_checks.descriptions import describe
from audits.market_checks.filters import AnyRunFilter, RunFilter
from audits.market_checks.json_results import json_document
from audits.market_checks.models import Finding, Run
from audits.market_checks.services import reviewing, running
from audits.market_checks.services.screenings import screening_of, settings_from
from compliance.accounts.models import User
from compliance.imports.api import table_refusal
from compliance.imports.tables import limits
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import TableError
from compliance.registry.selectors import coordinator_coded, resource_named
from compliance.rulebook.selectors import library
from compliance.web import exports
from compliance.web.api.fields import ID, validated
from compliance.web.api.pagination import Cursor, ranking_view
from compliance.web.views import user_of
from rules.engine.standard import OPENED
from rules.errors import InputError

MOST_ROWS = 50_000
_SAMPLE = "id,trading_day,product,price\nB1,2025-07-15,energy,48.25\n"


@extend_schema(responses=serializers.CheckSerializer(many=True))
@ranking_view
def checks(request: Request) -> Response:
    """The market checks that you may run, with their columns. The twin of `screen --list`."""
    return Response([describe(check) for check in selectors.checks_for(user_of(request))])


class Sample(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("name", {"type": "string", "examples": ["bid-limits"]}, "path")],
        responses={(200, "text/csv"): {"type": "string", "examples": [_SAMPLE]}},
    )
    def get(self, request: Request, name: str) -> FileResponse:
        """A check's sample table."""
        return views.sample(request, name)


class Screen(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.ScreenSerializer, responses=serializers.ScreeningSerializer)
    def post(self, request: Request) -> HttpResponseBase:
        """Run a check on up to 50,000 rows, and store nothing. The twin of `screen NAME FILE --json`."""
        data = _form(request, serializers.ScreenSerializer)
        screening = screening_of(selectors.check_for(user_of(request), data["check"]).name, data["settings"], library())
        file, only = data["file"], data["findings_only"]
        try:
            text = json_document(
                screening, file, file.name, Options.chosen(data), findings_only=only, most_rows=MOST_ROWS
            )
        except TableError as error:
            return table_refusal(error.errors)
        return StreamingHttpResponse(text, content_type="application/json")


class RunViewSet(viewsets.ReadOnlyModelViewSet[Run]):
    """Runs of market checks, latest first. Staff see the staff's, and a coordinator its own."""

    queryset = Run.objects.none()
    serializer_class = serializers.RunSerializer
    filterset_class = RunFilter
    lookup_value_regex = ID
    parser_classes = [MultiPartParser]
    max_file_bytes = limits.FILE_BYTES

    def get_queryset(self) -> QuerySet[Run]:
        return selectors.runs_for(user_of(self.request))

    @extend_schema(request=serializers.StartRunSerializer, responses={201: serializers.RunSerializer})
    def create(self, request: Request) -> Response:
        """Keep a file and run a check on it. A large one waits for a worker: read the run until it has an `outcome`."""
        data = _form(request, serializers.StartRunSerializer)
        said = {"settings": data["settings"], "options": data, "coordinator": data.get("coordinator")}
        try:
            run = running.start(data["check"], data["file"], by=user_of(request), **said)
        except TableError as error:
            return table_refusal(error.errors)
        return Response(serializers.RunSerializer(run).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The file that was screened."""
        return views.run_file(request, pk)

    @extend_schema(parameters=[serializers.ExportSerializer], responses={(200, "*/*"): bytes})
    @action(detail=True, filterset_class=None)
    def export(self, request: Request, pk: str) -> FileResponse:
        """The run's rows as a CSV file or a workbook."""
        run, extension = self.get_object(), validated(serializers.ExportSerializer, request.query_params)["export"]
        if run.status != Run.Status.FINISHED:
            raise InputError(f"Run {run.pk} has no findings to export: its status is {run.status}.")
        findings = selectors.findings_for(user_of(request)).filter(run=run).iterator(2000)
        return exports.download(f"check-run-{run.pk}", extension, presentation.export_columns(run), findings)


def _form(request: Request, shape: type[Serializer[Any]]) -> dict[str, Any]:
    selectors.require_screener(user_of(request))
    if request.query_params:  # an ignored ?edition=early would judge by the wrong text
        raise ValidationError(dict.fromkeys(request.query_params, "Send it as a field of the form."))
    data = validated(shape, request.data)
    return data | {"settings": settings_from(data.get("set", ()), data.get("edition"))}


class _InOrder(Cursor):
    ordering = "pk"


class FindingViewSet(viewsets.ReadOnlyModelViewSet[Finding]):
    """What market checks made of each row. `run=N&state=open` gives what a run leaves to review."""

    queryset = Finding.objects.none()
    serializer_class = serializers.CheckFindingSerializer
    filterset_class = AnyRunFilter
    pagination_class = _InOrder
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Finding]:
        return selectors.findings_for(user_of(self.request))

    @extend_schema(request=serializers.DismissalSerializer, responses=serializers.CheckFindingSerializer(many=True))
    @action(detail=False, methods=["post"], filterset_class=None)
    def dismiss(self, request: Request) -> Response:
        """Dismiss findings with a reason (audit staff)."""
        user, data = self._reviewer(), validated(serializers.DismissalSerializer, request.data)
        findings = reviewing.dismiss(set(data["findings"]), by=user, reason=data["reason"])
        return Response(serializers.CheckFindingSerializer(findings, many=True).data)

    @extend_schema(request=serializers.CaseFromFindingsSerializer, responses={201: AssessedCaseSerializer})
    @action(detail=False, methods=["post"], url_path="open-case")
    def open_case(self, request: Request) -> Response:
        """Open one case from findings (audit staff). By default it is a market monitoring inquiry."""
        user, data = self._reviewer(), validated(serializers.CaseFromFindingsSerializer, request.data)
        ids, pack = set(data["findings"]), plain_kind(data["kind"], timezone.localdate())
        findings = selectors.findings_to_review(user, ids)
        usual = {"grounds": reviewing.summary(findings)} if pack.name == reviewing.INQUIRY else {}
        said = validated(serializer_for(pack.procedure.events[OPENED], user), usual | data.get("opening", {}))
        named = reviewing.parties(findings) | ({"resource": None} if pack.procedure.resource == "none" else {}) | data
        coordinator = coordinator_coded(code) if (code := named.get("coordinator")) else None
        resource = resource_named(unit) if (unit := named.get("resource")) else None
        at = said.pop("at", None)
        case = reviewing.open_case(ids, pack, coordinator, resource, by=user, data=said, at=at)
        return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)

    def _reviewer(self) -> User:
        selectors.require_reviewer(user := user_of(self.request))
        return user
