from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.automated_requests.models import AutomatedRequest
from audits.cases.api import CaseSteps
from audits.cases.serializers import AssessedCaseSerializer, EffectSerializer, EventSerializer
from audits.reference_levels import services
from audits.reference_levels.review import review_of
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.rulebook.api import StepSerializer
from compliance.web.api import IdField, InstantField, MoneyField, PriceField, TextField, validated
from compliance.web.views import user_of

_FACT: dict[str, Any] = {"required": False, "allow_null": True}
_RECORDED = {201: EventSerializer}


class OpenAuditSerializer(serializers.Serializer[Any]):
    requests = serializers.PrimaryKeyRelatedField(
        queryset=AutomatedRequest.objects.all(), pk_field=IdField(), many=True, allow_empty=False
    )
    message = TextField(required=False, help_text="To the coordinator.")


class ResponseSerializer(serializers.Serializer[Any]):
    statement = TextField(required=False)


class RequestFactsSerializer(serializers.Serializer[Any]):
    id = IdField()
    claimed_price = PriceField(**_FACT)
    caiso_price = PriceField(**_FACT, help_text="The delivered price behind the resource's Reference Level.")
    recomputed_cost = MoneyField(**_FACT, help_text="The cost at the documented price, with no multiplier.")
    includes_imbalance_penalty = serializers.BooleanField(**_FACT)


class DocumentFactsSerializer(serializers.Serializer[Any]):
    id = IdField()
    dated = serializers.DateField(**_FACT)
    time_of_day = serializers.TimeField(**_FACT)
    gas_day = serializers.DateField(**_FACT)
    price = PriceField(**_FACT)
    accepted_by_auditor = serializers.BooleanField(**_FACT, help_text="For a document of kind `other`.")
    backed_denied_request = serializers.BooleanField(**_FACT)


class FactsSerializer(serializers.Serializer[Any]):
    requests = RequestFactsSerializer(many=True, required=False)
    documents = DocumentFactsSerializer(many=True, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not any(attrs.values()):
            raise serializers.ValidationError("Give facts about at least one of the `requests` or `documents`.")
        return {group: {entry.pop("id"): entry for entry in entries} for group, entries in attrs.items()}


class FindingSerializer(StepSerializer):
    test = serializers.CharField()
    title = serializers.CharField()
    result = serializers.ChoiceField(["pass", "fail", "needs_review"])


class DocumentFindingsSerializer(serializers.Serializer[Any]):
    document = serializers.IntegerField()
    result = serializers.ChoiceField(["pass", "fail", "needs_review"])
    findings = FindingSerializer(many=True)


class RequestFindingsSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField()
    result = serializers.ChoiceField(["pass", "fail", "needs_review"])
    findings = FindingSerializer(many=True)
    documents = DocumentFindingsSerializer(many=True)


class ReviewSerializer(serializers.Serializer[Any]):
    recommendation = serializers.ChoiceField(["supported", "unsupported", "needs_review"])
    trace = StepSerializer(many=True)
    requests = RequestFindingsSerializer(many=True)


class DraftSerializer(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField(["supported", "unsupported"])
    reasons = TextField(help_text="The coordinator reads these once the determination is issued.")
    departure_reason = TextField(required=False, help_text="Needed unless the outcome is the one recommended.")


class CountersignatureSerializer(serializers.Serializer[Any]):
    draft = IdField(help_text="The `id` of the draft that you have read.")


class AdrRequestSerializer(serializers.Serializer[Any]):
    grounds = TextField(required=False)
    received_at = InstantField(required=False, help_text="Staff only: when the letter was received.")


class AdrTimeSerializer(serializers.Serializer[Any]):
    at = InstantField(required=False, help_text="When ADR ended. The default is now.")


class AdrOutcomeSerializer(AdrTimeSerializer):
    outcome = serializers.ChoiceField(["upheld", "withdrawn", "overturned"])
    award = TextField(required=False)


class AdrPreviewSerializer(serializers.Serializer[Any]):
    upheld = EffectSerializer(many=True)
    withdrawn = EffectSerializer(many=True)
    overturned = EffectSerializer(many=True)


@extend_schema(request=OpenAuditSerializer, responses={201: AssessedCaseSerializer})
@api_view(["POST"])
def open_audit(request: Request) -> Response:
    """Open an audit of one coordinator's requests for one resource (audit staff). It is then a case under /cases/."""
    services.check_may_open(user_of(request))
    case = services.open_audit(**validated(OpenAuditSerializer, request.data), by=user_of(request))
    return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)


class AuditSteps(CaseSteps):
    @extend_schema(request=ResponseSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="response")
    def respond(self, request: Request, pk: str) -> Response:
        """Submit the response (coordinators). This starts the time for a determination."""
        return self.take_step("responded", services.submit_response, ResponseSerializer)

    @extend_schema(request=FactsSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"])
    def facts(self, request: Request, pk: str) -> Response:
        """Enter what the documentation tests need (audit staff). A fact left out is kept; null withdraws it."""
        return self.take_step("facts_entered", services.enter_facts, FactsSerializer)

    @extend_schema(responses=ReviewSerializer)
    @action(detail=True)
    def findings(self, request: Request, pk: str) -> Response:
        """The eight documentation tests for each request and document, and the recommendation (audit staff)."""
        case = self.get_object()
        require_role(user_of(request), *AUDIT_STAFF, to="read the findings")
        return Response(review_of(case).as_json())

    @extend_schema(request=DraftSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"])
    def draft(self, request: Request, pk: str) -> Response:
        """Draft the determination, or replace the draft (audit staff)."""
        return self.take_step("determination_drafted", services.draft_determination, DraftSerializer)

    @extend_schema(request=CountersignatureSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"])
    def countersignature(self, request: Request, pk: str) -> Response:
        """Countersign the draft and issue the notice (an audit lead other than the drafter)."""
        return self.take_step("determined", services.countersign, CountersignatureSerializer)

    @extend_schema(request=AdrRequestSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="adr-request")
    def adr_request(self, request: Request, pk: str) -> Response:
        """Ask for ADR (coordinators), or record a request that came by letter (staff)."""
        return self.take_step("adr_requested", services.request_adr, AdrRequestSerializer)

    @extend_schema(parameters=[AdrTimeSerializer], responses=AdrPreviewSerializer)
    @action(detail=True, url_path="adr-preview")
    def adr_preview(self, request: Request, pk: str) -> Response:
        """What each outcome would do to every suspension that it touches (ADR administrators)."""
        case, query = self.case_for_step("adr_resolved"), validated(AdrTimeSerializer, request.query_params)
        return Response(AdrPreviewSerializer(services.preview_adr_outcomes(case, by=user_of(request), **query)).data)

    @extend_schema(request=AdrOutcomeSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="adr-outcome")
    def adr_outcome(self, request: Request, pk: str) -> Response:
        """Record how ADR ended (ADR administrators)."""
        return self.take_step("adr_resolved", services.record_adr_outcome, AdrOutcomeSerializer)
