"""Moving an open case to the current rules."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.amendments.selectors import cases_on_earlier_rules
from audits.amendments.serializers import RuleDifferenceSerializer
from audits.cases.api.cases import CaseSteps
from audits.cases.models import Case
from audits.cases.serializers import CaseSerializer, EventSerializer
from audits.cases.services import pack_changes
from compliance.web.api.fields import TextField
from compliance.web.views import user_of
from rules.engine.standard import PACK_CHANGED


class CaseShiftSerializer(serializers.Serializer[Any]):
    what = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class PackPreviewSerializer(serializers.Serializer[Any]):
    pack = serializers.CharField(source="digest", help_text="The SHA-256 of the current rules.")
    shifts = CaseShiftSerializer(many=True, help_text="What would change in this case.")
    differences = RuleDifferenceSerializer(many=True, help_text="What the current rules say that the case's do not.")


class PackChangeSerializer(serializers.Serializer[Any]):
    reason = TextField(help_text="The coordinator reads this.")
    pack = serializers.CharField(required=False, help_text="From the preview. If it is out of date, nothing is moved.")


class PackChangeViewSet(CaseSteps):
    @extend_schema(responses=PackPreviewSerializer)
    @action(detail=True, url_path="pack-change")
    def pack_change(self, request: Request, pk: str) -> Response:
        """What a move to the current rules would change (audit lead). Records nothing."""
        return Response(
            PackPreviewSerializer(pack_changes.preview(self.case_for_step(PACK_CHANGED), timezone.now())).data
        )

    @extend_schema(request=PackChangeSerializer, responses={201: EventSerializer})
    @pack_change.mapping.post
    def change_pack(self, request: Request, pk: str) -> Response:
        """Move an open case to the current rules (audit lead)."""
        return self.take_step(PACK_CHANGED, pack_changes.change_pack, PackChangeSerializer)


class EarlierRulesViewSet(viewsets.GenericViewSet[Case]):
    """The open cases that do not follow the current version of their rules (audit lead)."""

    queryset = Case.objects.none()
    serializer_class = CaseSerializer

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(cases_on_earlier_rules(user_of(request), timezone.now()))
        return self.get_paginated_response(CaseSerializer(page, many=True).data)
