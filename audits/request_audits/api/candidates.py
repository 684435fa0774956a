from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.request_audits.selectors import candidates
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import InstantField, validated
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
