from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.evidence.services import false_alarms
from compliance.web.api.fields import TextField, validated
from compliance.web.api.pagination import ranking_view
from compliance.web.views import user_of


class ReleaseApprovalSerializer(serializers.Serializer[Any]):
    sha256 = serializers.CharField(max_length=64)
    reason = TextField(help_text="Why it is a false alarm.")
    virus = serializers.CharField(read_only=True)
    approved_by = serializers.CharField(read_only=True, source="approved_by.username")
    approved_at = serializers.DateTimeField(read_only=True)
    released = serializers.BooleanField(read_only=True, help_text="It was the second, and so released the file.")


class InfectedFileSerializer(serializers.Serializer[Any]):
    sha256 = serializers.CharField()
    size = serializers.IntegerField()
    virus = serializers.CharField(help_text="The scanner's name for what it found.")
    approvals = ReleaseApprovalSerializer(many=True, help_text="Those that still count towards its release.")


@extend_schema(responses=InfectedFileSerializer(many=True))
@ranking_view
def quarantine(request: Request) -> Response:
    """The files that are quarantined as infected (audit leads and administrators)."""
    files = false_alarms.infected_files(user_of(request), timezone.now())
    return Response(InfectedFileSerializer(files, many=True).data)


@extend_schema(request=ReleaseApprovalSerializer, responses={201: ReleaseApprovalSerializer})
@api_view(["POST"])
def approve_release(request: Request) -> Response:
    """Approve the release of a false alarm (audit leads and administrators). A second person's approval releases it."""
    false_alarms.require_releaser(user := user_of(request))
    said = validated(ReleaseApprovalSerializer, request.data)
    approval = false_alarms.approve_release(**said, by=user, now=timezone.now())
    return Response(ReleaseApprovalSerializer(approval).data, status.HTTP_201_CREATED)
