from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.api.cases import CaseSteps
from audits.cases.proceedings import Support
from audits.cases.selectors.support import support_in
from audits.request_audits.selectors.audited import KIND
from audits.request_audits.selectors.readiness import KINDS, Gap, gaps_in
from audits.request_audits.selectors.receipts import receipt_of
from compliance.evidence.api.documents import DocumentSerializer
from compliance.rulebook.api.calculations import StepSerializer


class GapSerializer(serializers.Serializer[Any]):
    missing = serializers.ChoiceField(KINDS, source="kind")
    problem = serializers.CharField()
    remedy = serializers.CharField()
    document = serializers.IntegerField(allow_null=True)
    trading_day = serializers.DateField(allow_null=True)
    receipt = serializers.IntegerField(source="lodgement.pk", allow_null=True, help_text="In the evidence locker.")
    trace = serializers.SerializerMethodField()

    @extend_schema_field(StepSerializer(many=True))
    def get_trace(self, gap: Gap) -> list[dict[str, Any]]:
        return [fired.as_json() for fired in gap.trace]


class RequestSupportSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField()
    trading_day = serializers.DateField()
    documents = serializers.SerializerMethodField(help_text="Those that could support it, as you describe them.")
    lack = serializers.CharField(allow_blank=True, help_text="Why none does, if none does.")

    def get_documents(self, support: Support) -> list[int]:
        return [document.pk for document in support.documents]


class ResponseCheckSerializer(serializers.Serializer[Any]):
    complete = serializers.BooleanField(help_text="Nothing is seen to be missing. This is no determination.")
    gaps = GapSerializer(many=True)
    requests = RequestSupportSerializer(many=True)


class ResponseReceiptSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField(source="case.reference")
    coordinator = serializers.CharField(source="case.coordinator.code")
    submitted_at = serializers.DateTimeField(source="response.at")
    submitted_by = serializers.CharField(source="response.actor")
    due = serializers.DateField(source="deadline.due")
    in_time = serializers.BooleanField()
    statement = serializers.CharField(allow_blank=True)
    documents = DocumentSerializer(many=True)
    later_documents = DocumentSerializer(many=True, help_text="Added after the response.")


class ResponseRoutes(CaseSteps):
    kind = KIND

    @extend_schema(responses=ResponseCheckSerializer)
    @action(detail=True, url_path="response-check")
    def response_check(self, request: Request, pk: str) -> Response:
        """What the response still lacks, on your own statements (coordinators). It never blocks a submission."""
        gaps = gaps_in(case := self.case_for_step("responded"))
        return Response(
            ResponseCheckSerializer({"complete": not gaps, "gaps": gaps, "requests": support_in(case)}).data
        )

    @extend_schema(responses=ResponseReceiptSerializer)
    @action(detail=True, kind="")  # any kind that times a response has a receipt
    def receipt(self, request: Request, pk: str) -> Response:
        """When the response came, whether in time, and each document's SHA-256. Not found until it is submitted."""
        return Response(ResponseReceiptSerializer(receipt_of(self.get_object(), timezone.now())).data)
