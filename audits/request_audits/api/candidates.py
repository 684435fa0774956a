"""Choosing requests to audit, and opening their audits together."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.request_audits.selectors import candidates
from audits.request_audits.services import auditing, bulk
from compliance.idempotency.api import commits_in_parts
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import IdField, InstantField, TextField, validated
from compliance.web.api.pagination import ranking_view
from compliance.web.views import user_of


class PeriodQuery(serializers.Serializer[Any]):
    since = serializers.DateField(default=None, help_text="The first Trading Day. The default is 90 days back.")
    until = serializers.DateField(default=None, help_text="The last Trading Day.")


class SampleQuery(PeriodQuery):
    seed = serializers.CharField(max_length=100)
    size = serializers.IntegerField(min_value=1, max_value=500, default=10)
    as_of = InstantField(required=False, help_text="Draw from the requests on record then. The default is now.")


class CandidateSerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    requests = serializers.ListField(child=serializers.IntegerField(), help_text="Those not yet audited.")
    points = serializers.IntegerField()
    leads = StepSerializer(many=True)


class SampleSerializer(serializers.Serializer[Any]):
    seed = serializers.CharField()
    size = serializers.IntegerField()
    since = serializers.DateField()
    until = serializers.DateField()
    as_of = serializers.DateTimeField()
    population = serializers.IntegerField()
    requests = serializers.ListField(child=serializers.IntegerField(), source="ids")


@extend_schema(parameters=[PeriodQuery], responses=CandidateSerializer(many=True))
@ranking_view
def ranked(request: Request) -> Response:
    """Whose requests may be worth an audit, best lead first, with the reasons (audit staff)."""
    period = candidates.Period.of(**validated(PeriodQuery, request.query_params))
    return Response(CandidateSerializer(candidates.ranked(user_of(request), period), many=True).data)


@extend_schema(parameters=[SampleQuery], responses=SampleSerializer)
@api_view()
def sample(request: Request) -> Response:
    """A random sample of requests (audit staff). The five values that it echoes draw it again."""
    query = validated(SampleQuery, request.query_params)
    period = candidates.Period.of(query.pop("since"), query.pop("until"))
    return Response(SampleSerializer(candidates.sample(user_of(request), period, **query)).data)


class BulkOpeningSerializer(serializers.Serializer[Any]):
    requests = serializers.ListField(child=IdField(), allow_empty=False, max_length=bulk.MAX_REQUESTS)
    message = TextField(required=False, help_text="To each coordinator.")


class _GroupSerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    requests = serializers.ListField(child=serializers.IntegerField(), source="ids")


class OpenedAuditSerializer(_GroupSerializer):
    case = serializers.IntegerField(source="case.pk")
    reference = serializers.CharField(source="case.reference")


class RefusedAuditSerializer(_GroupSerializer):
    rule = serializers.CharField(source="refusal.rule")
    section = serializers.CharField(source="refusal.section")
    because = serializers.CharField(source="refusal.because")


class BulkOutcomeSerializer(serializers.Serializer[Any]):
    opened = OpenedAuditSerializer(many=True)
    refused = RefusedAuditSerializer(many=True)


@extend_schema(
    request=BulkOpeningSerializer,
    responses=BulkOutcomeSerializer,
    examples=[OpenApiExample("A sample", {"requests": [12, 40, 41]}, request_only=True)],
)
@commits_in_parts
@api_view(["POST"])
def open_audits(request: Request) -> Response:
    """Open one audit for each coordinator and resource among the requests (audit staff). A refusal stops no other."""
    auditing.check_may_open(user_of(request))
    outcome = bulk.open_audits(**validated(BulkOpeningSerializer, request.data), by=user_of(request))
    return Response(BulkOutcomeSerializer(outcome).data)
