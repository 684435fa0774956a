from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.request_audits.services import auditing, bulk
from compliance.idempotency.api import commits_in_parts
from compliance.web.api.fields import IdField, TextField, validated
from compliance.web.views import user_of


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
