import json
from dataclasses import asdict, replace

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers, status
from rest_framework.decorators import api_view
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance.imports import output, selectors, services, views
from compliance.imports.kinds import given_columns, kind_named
from compliance.imports.models import Import
from compliance.imports.serializers import (
    ImportFileSerializer,
    ImportKindSerializer,
    ImportResultSerializer,
    ImportSerializer,
)
from compliance.imports.tables import limits
from compliance.imports.tables.options import COLUMN, Options
from compliance.imports.tables.report import Remark, Remarks, TableError
from compliance.web.api.fields import validated
from compliance.web.views import user_of


@extend_schema(responses=ImportKindSerializer(many=True))
@api_view()
def kinds(request: Request) -> Response:
    """The kinds of data that the user may import, with their columns."""
    return Response(ImportKindSerializer(selectors.kinds_for(user_of(request)), many=True).data)


class Template(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("name", {"type": "string", "examples": ["fuel-prices"]}, "path")],
        responses={(200, "text/csv"): {"type": "string", "examples": ["date,region,price\n2025-12-17,FRDEMO,3.50\n"]}},
    )
    def get(self, request: Request, name: str) -> HttpResponse:
        """A CSV file to fill in."""
        return views.template_response(selectors.kind_for(user_of(request), name))


class Imports(generics.ListAPIView[Import]):
    """Past imports, latest first."""

    queryset = Import.objects.none()
    serializer_class = ImportSerializer
    parser_classes = [MultiPartParser]
    max_file_bytes = limits.FILE_BYTES

    def get_queryset(self) -> QuerySet[Import]:
        return selectors.imports_for(user_of(self.request))

    @extend_schema(request=ImportFileSerializer, responses={200: ImportResultSerializer, 201: ImportResultSerializer})
    def post(self, request: Request) -> Response:
        """Import all of a file or none. Each error has its `row`, its `column` and any `option` that settles it."""
        if request.query_params:  # an ignored ?dry_run=true would store the file
            raise serializers.ValidationError(dict.fromkeys(request.query_params, "Send it as a field of the form."))
        data = validated(ImportFileSerializer, request.data)
        kind, file, dry_run = kind_named(data["kind"]), data["file"], data["dry_run"]
        given = {name: data[name] for name in given_columns() if name in data}
        if stray := given.keys() - set(given_columns([kind])):
            raise serializers.ValidationError(dict.fromkeys(stray, f"Does not apply to {kind.name}."))
        run = services.rehearse_import if dry_run else services.import_file
        user, options = user_of(request), Options.chosen(data, given)
        if data["remember"] and not options.headings:
            options = replace(options, headings=selectors.remembered_headings(user, kind, file, file.name, options))
        try:
            result = run(kind, file, file.name, by=user, options=options)
        except TableError as error:
            return table_refusal(error.errors)
        if data["remember"] and not dry_run:
            services.remember_headings(kind, file, file.name, options, by=user)
        body = {
            "dry_run": dry_run,
            "sha256": result.report.sha256,
            **asdict(result.counts),
            "rows": json.loads(json.dumps(result.sample.first, default=output.text)),
            "row_count": result.sample.count,
            **output.remarks(result.report),
        }
        return Response(body, status.HTTP_200_OK if dry_run else status.HTTP_201_CREATED)


def table_refusal(errors: Remarks) -> Response:
    """Answer 400 with each of a file's errors, its place and any option that settles it."""
    body = {"type": "validation_error", "errors": list(map(_error, errors.listed)), "error_count": errors.count}
    return Response(body, status.HTTP_400_BAD_REQUEST)


def _error(remark: Remark) -> dict[str, object]:
    error = {"code": "invalid", "detail": str(remark), "attr": "file", **output.placed(remark)}
    if question := remark.question:
        error |= {"option": question.option, "choices": question.choices}
        if question.option == COLUMN and question.layout:
            headings = [{"heading": each, "samples": values} for each, values in question.layout.samples.items()]
            error |= {"columns": question.about, "headings": headings}
    return error
