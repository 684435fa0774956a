from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.automated_requests.selectors.eligibility import SuspensionInForce, eligibility
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import InstantField, validated
from compliance.web.views import user_of
from rules.engine.values import plain


class EligibilityQuery(serializers.Serializer[Any]):
    coordinator = serializers.CharField(help_text="Its Scheduling Coordinator ID.")
    resource = serializers.CharField(help_text="Its resource ID.")
    at = InstantField(required=False, help_text="The default is now.")


class BarInForceSerializer(serializers.Serializer[Any]):
    case = serializers.IntegerField()
    reference = serializers.CharField()
    section = serializers.CharField()
    days = serializers.IntegerField()
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField(allow_null=True)


class EligibilitySerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField()
    resource = serializers.CharField()
    at = serializers.DateTimeField()
    eligible = serializers.BooleanField()
    barred_until = serializers.DateTimeField(allow_null=True, help_text="Null if not barred, or while ADR is pending.")
    suspensions = BarInForceSerializer(many=True)
    trace = StepSerializer(many=True)


@extend_schema(parameters=[EligibilityQuery], responses=EligibilitySerializer)
@api_view()
def check_eligibility(request: Request) -> Response:
    """Whether a coordinator may submit automated requests for a resource, now or at any instant."""
    query = validated(EligibilityQuery, request.query_params)
    code, resource_id = query["coordinator"].upper(), query["resource"].upper()
    at = query.get("at") or timezone.now().replace(microsecond=0)
    found = eligibility(code, resource_id, at, asked_by=user_of(request))
    # The serializers above describe this answer. They are too slow to make it.
    return Response(
        {
            "coordinator": code,
            "resource": resource_id,
            "at": plain(at),
            "eligible": found.eligible,
            "barred_until": plain(found.barred_until),
            "suspensions": [_shown(each) for each in found.suspensions],
            "trace": [fired.as_json() for fired in found.refusals],
        }
    )


def _shown(suspension: SuspensionInForce) -> dict[str, object]:
    return {name: plain(value) for name, value in suspension._asdict().items() if name != "escalated"}
