from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.automated_requests.services.locker import own_lodgements
from audits.cases.api.cases import CaseSteps
from audits.cases.selectors.support import support_in
from audits.cases.serializers import AssessedCaseSerializer, EventSerializer
from audits.request_audits import serializers
from audits.request_audits.selectors.determinations import CORRECTED, DROPPED, RETURNED, determination_of, waiting_draft
from audits.request_audits.selectors.draft_letter import draft_letter
from audits.request_audits.selectors.readiness import gaps_in
from audits.request_audits.selectors.receipts import receipt_of
from audits.request_audits.selectors.review import review_of
from audits.request_audits.services import auditing
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.evidence.api.documents import DocumentSerializer
from compliance.web.api.fields import validated
from compliance.web.views import user_of

_RECORDED = {201: EventSerializer}


@extend_schema(request=serializers.OpenAuditSerializer, responses={201: AssessedCaseSerializer})
@api_view(["POST"])
def open_audit(request: Request) -> Response:
    """Open an audit of one coordinator's requests for one resource (audit staff). It is then a case under /cases/."""
    auditing.check_may_open(user_of(request))
    case = auditing.open_audit(**validated(serializers.OpenAuditSerializer, request.data), by=user_of(request))
    return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)


class AuditSteps(CaseSteps):
    # A route with `kind=""` also serves any other kind of case whose pack has its step.
    kind = auditing.KIND

    @extend_schema(request=serializers.DropSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="dropped-requests")
    def drop(self, request: Request, pk: str) -> Response:
        """Drop a request from the audit, undecided (audit staff). It can be audited again."""
        return self.take_step(DROPPED, auditing.drop_request, serializers.DropSerializer)

    @extend_schema(request=serializers.ProduceSerializer, responses={201: DocumentSerializer})
    @action(detail=True, methods=["post"], url_path="lodged-documents", kind="")
    def produce(self, request: Request, pk: str) -> Response:
        """Produce a document from the evidence locker (coordinators)."""
        case, data = self.case_for_step("document_added"), validated(serializers.ProduceSerializer, request.data)
        data["receipt"] = get_object_or_404(own_lodgements(user_of(request)), pk=data["receipt"])
        document = auditing.produce_lodged(case, by=user_of(request), **data)
        return Response(DocumentSerializer(document).data, status.HTTP_201_CREATED)

    @extend_schema(request=serializers.ResponseSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="response", kind="")
    def respond(self, request: Request, pk: str) -> Response:
        """Submit the response (coordinators). This starts the time for a determination."""
        return self.take_step("responded", auditing.submit_response, serializers.ResponseSerializer)

    @extend_schema(responses=serializers.ResponseCheckSerializer)
    @action(detail=True, url_path="response-check")
    def response_check(self, request: Request, pk: str) -> Response:
        """What the response still lacks, on your own statements (coordinators). It never blocks a submission."""
        gaps = gaps_in(self.case_for_step("responded"))
        found = {"complete": not gaps, "gaps": gaps, "requests": support_in(self.case)}
        return Response(serializers.ResponseCheckSerializer(found).data)

    @extend_schema(responses=serializers.ResponseReceiptSerializer)
    @action(detail=True, kind="")  # any kind that times a response has a receipt
    def receipt(self, request: Request, pk: str) -> Response:
        """When the response came, whether in time, and each document's SHA-256. Not found until it is submitted."""
        return Response(serializers.ResponseReceiptSerializer(receipt_of(self.case, timezone.now())).data)

    @extend_schema(request=serializers.FactsSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"])
    def facts(self, request: Request, pk: str) -> Response:
        """Enter what the documentation tests need (audit staff). A fact left out is kept; null withdraws it."""
        return self.take_step("facts_entered", auditing.enter_facts, serializers.FactsSerializer)

    @extend_schema(responses=serializers.ReviewSerializer)
    @action(detail=True)
    def findings(self, request: Request, pk: str) -> Response:
        """The eight documentation tests for each request and its documents, and the recommendation (audit staff)."""
        require_role(user_of(request), *AUDIT_STAFF, to="read the review")
        return Response(review_of(self.case).as_json())

    @extend_schema(request=serializers.DraftSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"])
    def draft(self, request: Request, pk: str) -> Response:
        """Draft the determination, or replace the draft (audit staff)."""
        return self.take_step("determination_drafted", auditing.draft_determination, serializers.DraftSerializer)

    @extend_schema(responses=serializers.DraftLetterSerializer)
    @action(detail=True, url_path="draft-letter")
    def letter_of_draft(self, request: Request, pk: str) -> Response:
        """The letter that countersigning the waiting draft would issue now, and its consequence (audit staff)."""
        case, user = self.case, user_of(request)
        require_role(user, *AUDIT_STAFF, to="read a draft")
        if (draft := waiting_draft(case)) is None:
            raise Http404(f"No draft is waiting in case {case}.")
        letter = draft_letter(case, draft, review_of(case), by=user, now=timezone.now())
        return Response(serializers.DraftLetterSerializer(letter).data)

    @extend_schema(request=serializers.DraftReturnSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="draft-return")
    def return_draft(self, request: Request, pk: str) -> Response:
        """Return the draft unsigned, with a comment (audit leads)."""
        return self.take_step(RETURNED, auditing.return_draft, serializers.DraftReturnSerializer)

    @extend_schema(responses=serializers.DeterminationSerializer)
    @action(detail=True)
    def determination(self, request: Request, pk: str) -> Response:
        """The determination that was issued and not struck out, with the outcome for each request."""
        if (found := determination_of(case := self.case)) is None:
            raise Http404(f"Case {case} has no determination.")
        return Response(serializers.DeterminationSerializer(found).data)

    @extend_schema(request=serializers.CountersignatureSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"])
    def countersignature(self, request: Request, pk: str) -> Response:
        """Countersign the draft and issue the notice (an audit lead other than the drafter)."""
        return self.take_step("determined", auditing.countersign, serializers.CountersignatureSerializer)

    @extend_schema(request=serializers.RewordingSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="corrected-reasons")
    def reword(self, request: Request, pk: str) -> Response:
        """Correct the reason that the determination gives for one request (audit leads). It issues a new letter."""
        return self.take_step(CORRECTED, auditing.correct_reason, serializers.RewordingSerializer)

    @extend_schema(request=serializers.AdrRequestSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="adr-request", kind="")
    def adr_request(self, request: Request, pk: str) -> Response:
        """Ask for ADR (coordinators), or record a request that came by letter (staff)."""
        return self.take_step("adr_requested", auditing.request_adr, serializers.AdrRequestSerializer)

    @extend_schema(parameters=[serializers.AdrTimeSerializer], responses=serializers.AdrPreviewSerializer)
    @action(detail=True, url_path="adr-preview")
    def adr_preview(self, request: Request, pk: str) -> Response:
        """What each outcome would do to every suspension that it touches (ADR administrators)."""
        case = self.case_for_step("adr_resolved")
        query = validated(serializers.AdrTimeSerializer, request.query_params)
        effects = auditing.preview_adr_outcomes(case, by=user_of(request), **query)
        return Response(serializers.AdrPreviewSerializer(effects).data)

    @extend_schema(request=serializers.AdrOutcomeSerializer, responses=_RECORDED)
    @action(detail=True, methods=["post"], url_path="adr-outcome", kind="")
    def adr_outcome(self, request: Request, pk: str) -> Response:
        """Record how ADR ended (ADR administrators)."""
        return self.take_step("adr_resolved", auditing.record_adr_outcome, serializers.AdrOutcomeSerializer)
