from datetime import datetime
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.models import Case
from audits.reports import files, queries
from audits.reports.selectors import ferc_list, figures, parties
from audits.reports.selectors.scope import Scope
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.registry.selectors import coordinator_for, resources_for
from compliance.web.api.fields import validated
from compliance.web.api.pagination import Cursor
from compliance.web.views import user_of
from rules.dates import pacific


class ScopeQuery(serializers.Serializer[Any]):
    since = serializers.DateField(required=False, help_text="The first Pacific day. Left out: from the first record.")
    until = serializers.DateField(required=False, help_text="The last Pacific day. Left out: to now.")
    coordinator = serializers.CharField(required=False, help_text="A Scheduling Coordinator ID.")
    resource = serializers.CharField(required=False, help_text="A resource ID.")


class ExportQuery(serializers.Serializer[Any]):
    export = serializers.ChoiceField(files.FORMATS, default="xlsx")


class MonthQuery(serializers.Serializer[Any]):
    month = serializers.CharField(default="", help_text="Such as `2026-04`. Left out: last month.")


class ScopeFileQuery(ScopeQuery, ExportQuery):
    pass


class MonthFileQuery(MonthQuery, ExportQuery):
    pass


class RecordsQuery(ScopeQuery):
    figure = serializers.CharField(default="audits.all", help_text="The `name` of a figure.")


class ReportFigureSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField(source="label")
    value = serializers.FloatField(allow_null=True, help_text="Null for a time to decide when nothing was decided.")
    count = serializers.IntegerField(help_text="How many records lie behind it.")
    path = serializers.CharField(help_text="The page that lists them. Under `/api/v1`, it is the route that does.")


class ReportSectionSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    note = serializers.CharField()
    figures = ReportFigureSerializer(many=True)


class PeriodReportSerializer(serializers.Serializer[Any]):
    as_of = serializers.DateTimeField()
    sections = ReportSectionSerializer(many=True)


class CountedSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField()
    path = serializers.CharField()
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(allow_null=True)
    day = serializers.SerializerMethodField(help_text="The Pacific day on which it is counted.")
    detail = serializers.CharField(allow_blank=True)

    def get_day(self, row: figures.Counted) -> str:
        return str(pacific.day_of(row.when) if isinstance(row.when, datetime) else row.when)


class NextFailureSerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(allow_null=True, help_text="Null for any resource that has no entry of its own.")
    days = serializers.IntegerField()
    ends = serializers.DateTimeField(allow_null=True, help_text="If it were issued now, and not disputed.")
    section = serializers.CharField()
    earlier_failures = serializers.ListField(child=serializers.CharField(), help_text="The cases that would count.")
    reasons = serializers.SerializerMethodField()

    def get_reasons(self, found: parties.NextFailure) -> list[str]:
        return [fired.because for fired in found.trace]


class PartyRecordSerializer(serializers.Serializer[Any]):
    sections = ReportSectionSerializer(many=True)
    next_failure = NextFailureSerializer(many=True)


class EstablishedValueSerializer(serializers.Serializer[Any]):
    case = serializers.IntegerField(source="case.pk")
    reference = serializers.CharField(source="case.reference")
    coordinator = serializers.CharField(source="case.coordinator.code")
    resource = serializers.CharField(source="case.resource", allow_null=True)
    title = serializers.CharField(source="kind")
    step = serializers.CharField()
    section = serializers.CharField()
    established = serializers.DateField()
    terms = serializers.CharField()
    due = serializers.DateField()
    state = serializers.CharField(help_text="Of the deadline for filing it: open, met, late or missed.")
    filed = serializers.DateField(allow_null=True)
    docket = serializers.CharField(allow_blank=True)


class FercListSerializer(serializers.Serializer[Any]):
    month = serializers.DateField(help_text="Its first day.")
    due = serializers.DateField(allow_null=True)
    complete = serializers.BooleanField(help_text="Whether the month has ended.")
    values = EstablishedValueSerializer(many=True)
    not_listed = serializers.CharField()


_FILE = {(200, "*/*"): bytes}


def _asked(request: Request, query: type[serializers.Serializer[Any]]) -> dict[str, Any]:
    require_role(user_of(request), *AUDIT_STAFF, to="see a report")
    return validated(query, request.query_params)


@extend_schema(parameters=[ScopeQuery], responses=PeriodReportSerializer)
@api_view()
def report(request: Request) -> Response:
    """The figures for a period (audit staff)."""
    scope = queries.scope_of(user_of(request), _asked(request, ScopeQuery))
    return Response(PeriodReportSerializer({"as_of": scope.now, "sections": figures.report(scope)}).data)


@extend_schema(parameters=[ScopeFileQuery], responses=_FILE)
@api_view()
def report_file(request: Request) -> HttpResponseBase:
    """The figures for a period, as a file (audit staff)."""
    asked = _asked(request, ScopeFileQuery)
    scope = queries.scope_of(user_of(request), asked)
    return files.report(scope, figures.report(scope), asked["export"])


class _LatestFirst(Cursor):
    ordering = "-pk"


class Records(generics.GenericAPIView[Any]):
    queryset = Case.objects.none()
    serializer_class = CountedSerializer
    pagination_class = _LatestFirst
    filter_backends = ()

    @extend_schema(parameters=[RecordsQuery], responses=CountedSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The cases or requests that one figure counts."""
        names = RecordsQuery().fields.keys()  # the rest are for paging
        own = {name: request.query_params.get(name) for name in names}
        asked = validated(RecordsQuery, {name: value for name, value in own.items() if value})
        listing = figures.listing(queries.scope_of(user_of(request), asked), asked["figure"])
        page = self.paginate_queryset(listing.records) or []
        return self.get_paginated_response(CountedSerializer([*map(listing.describe, page)], many=True).data)


@extend_schema(parameters=[MonthQuery], responses=FercListSerializer)
@api_view()
def ferc(request: Request) -> Response:
    """The values established in a month, for the informational filing with FERC (audit staff)."""
    month = queries.month_of(_asked(request, MonthQuery)["month"])
    return Response(FercListSerializer(ferc_list.for_month(user_of(request), month, timezone.now())).data)


@extend_schema(parameters=[MonthFileQuery], responses=_FILE)
@api_view()
def ferc_file(request: Request) -> HttpResponseBase:
    """A month's list for FERC, as a file (audit staff)."""
    asked, now = _asked(request, MonthFileQuery), timezone.now()
    found = ferc_list.for_month(user_of(request), queries.month_of(asked["month"]), now)
    return files.ferc_list(found, asked["export"], now)


@extend_schema(responses=PartyRecordSerializer)
@api_view()
def coordinator_record(request: Request, code: str) -> Response:
    """A coordinator's figures, and what its next failure would bring."""
    user = user_of(request)
    scope = Scope(user, timezone.now(), coordinator=coordinator_for(user, code))
    return Response(PartyRecordSerializer(parties.record_of(scope)).data)


@extend_schema(responses=PartyRecordSerializer)
@api_view()
def resource_record(request: Request, pk: int) -> Response:
    """A resource's figures, and what its next failure would bring."""
    user = user_of(request)
    scope = Scope(user, timezone.now(), resource=get_object_or_404(resources_for(user, timezone.localdate()), pk=pk))
    return Response(PartyRecordSerializer(parties.record_of(scope)).data)
