from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.automated_requests.eligibility import eligibility
from compliance.registry.selectors import coordinator_for, resource_named
from compliance.rulebook.api import StepSerializer
from compliance.web.api import InstantField, validated
from compliance.web.views import user_of


class EligibilityQuery(serializers.Serializer[Any]):
    coordinator = serializers.CharField(help_text="Its Scheduling Coordinator ID.")
    resource = serializers.CharField(help_text="Its resource ID.")
    at = InstantField(required=False, help_text="The default is now.")


class BarInForceSerializer(serializers.Serializer[Any]):
    case = serializers.IntegerField(source="case_id")
    reference = serializers.CharField(source="case.reference")
    section = serializers.CharField()
    days = serializers.IntegerField()
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField(allow_null=True)


class EligibilitySerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    at = serializers.DateTimeField()
    eligible = serializers.BooleanField()
    barred_until = serializers.DateTimeField(allow_null=True, help_text="Null if not barred, or while ADR is pending.")
    suspensions = BarInForceSerializer(many=True)
    trace = StepSerializer(many=True, source="refusals")


@extend_schema(parameters=[EligibilityQuery], responses=EligibilitySerializer)
@api_view()
def check_eligibility(request: Request) -> Response:
    """Whether a coordinator may submit automated requests for a resource, now or at any instant."""
    query = validated(EligibilityQuery, request.query_params)
    coordinator, resource = coordinator_for(user_of(request), query["coordinator"]), resource_named(query["resource"])
    at = query.get("at") or timezone.now().replace(microsecond=0)
    return Response(EligibilitySerializer(eligibility(coordinator, resource, at)).data)
