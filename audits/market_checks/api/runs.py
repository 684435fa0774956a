from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponseBase, StreamingHttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from audits.market_checks import presentation, selectors
from audits.market_checks import serializers as shapes
from audits.market_checks.descriptions import describe
from audits.market_checks.filters import RunFilter
from audits.market_checks.json_results import json_document
from audits.market_checks.models import Run
from audits.market_checks.services import running
from audits.market_checks.services.screenings import screening_of, settings_from
from audits.market_checks.views import runs
from compliance.imports.api import table_refusal
from compliance.imports.tables import limits
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import TableError
from compliance.rulebook.selectors import library
from compliance.web import exports
from compliance.web.api.fields import ID, validated
from compliance.web.api.pagination import ranking_view
from compliance.web.views import user_of
from rules.errors import InputError

MOST_ROWS = 50_000
_SAMPLE = "id,trading_day,product,price\nB1,2025-07-15,energy,48.25\n"


@extend_schema(responses=shapes.CheckSerializer(many=True))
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
        return runs.sample(request, name)


class Screen(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=shapes.ScreenSerializer, responses=shapes.ScreeningSerializer)
    def post(self, request: Request) -> HttpResponseBase:
        """Run a check on up to 50,000 rows, and store nothing. The twin of `screen NAME FILE --json`."""
        data = _form(request, shapes.ScreenSerializer)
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
    serializer_class = shapes.RunSerializer
    filterset_class = RunFilter
    lookup_value_regex = ID
    parser_classes = [MultiPartParser]
    max_file_bytes = limits.FILE_BYTES

    def get_queryset(self) -> QuerySet[Run]:
        return selectors.runs_for(user_of(self.request))

    @extend_schema(request=shapes.StartRunSerializer, responses={201: shapes.RunSerializer})
    def create(self, request: Request) -> Response:
        """Keep a file and run a check on it. A large one waits for a worker: read the run until it has an `outcome`."""
        data = _form(request, shapes.StartRunSerializer)
        said = {"settings": data["settings"], "options": data, "coordinator": data.get("coordinator")}
        try:
            run = running.start(data["check"], data["file"], by=user_of(request), **said)
        except TableError as error:
            return table_refusal(error.errors)
        return Response(shapes.RunSerializer(run).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The file that was screened."""
        return runs.run_file(request, pk)

    @extend_schema(parameters=[shapes.ExportSerializer], responses={(200, "*/*"): bytes})
    @action(detail=True, filterset_class=None)
    def export(self, request: Request, pk: str) -> FileResponse:
        """The run's rows as a CSV file or a workbook."""
        run, extension = self.get_object(), validated(shapes.ExportSerializer, request.query_params)["export"]
        if run.status != Run.Status.FINISHED:
            raise InputError(f"Run {run.pk} has no findings to export: its status is {run.status}.")
        findings = selectors.findings_for(user_of(request)).filter(run=run).iterator(2000)
        return exports.download(f"check-run-{run.pk}", extension, presentation.export_columns(run), findings)


def _form(request: Request, shape: type[serializers.Serializer[Any]]) -> dict[str, Any]:
    selectors.require_screener(user_of(request))
    if request.query_params:  # an ignored ?edition=early would judge by the wrong text
        raise serializers.ValidationError(dict.fromkeys(request.query_params, "Send it as a field of the form."))
    data = validated(shape, request.data)
    return data | {"settings": settings_from(data.get("set", ()), data.get("edition"))}
