from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.automated_requests.locker import own_lodgements
from audits.cases.api import CaseSteps
from audits.cases.serializers import AssessedCaseSerializer, EventSerializer
from audits.reference_levels import services
from audits.reference_levels.review import review_of
from audits.reference_levels.serializers import (
    AdrOutcomeSerializer,
    AdrPreviewSerializer,
    AdrRequestSerializer,
    AdrTimeSerializer,
    CountersignatureSerializer,
    DraftSerializer,
    FactsSerializer,
    OpenAuditSerializer,
    ProduceSerializer,
    ResponseSerializer,
    ReviewSerializer,
)
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.evidence.api import DocumentSerializer
from compliance.web.api import validated
from compliance.web.views import user_of

_RECORDED = {201: EventSerializer}


@extend_schema(request=OpenAuditSerializer, responses={201: AssessedCaseSerializer})
@api_view(["POST"])
def open_audit(request: Request) -> Response:
    """Open an audit of one coordinator's requests for one resource (audit staff). It is then a case under /cases/."""
    services.check_may_open(user_of(request))
    case = services.open_audit(**validated(OpenAuditSerializer, request.data), by=user_of(request))
    return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)


class AuditSteps(CaseSteps):
    @extend_schema(request=ProduceSerializer, responses={201: DocumentSerializer})
    @action(detail=True, methods=["post"], url_path="lodged-documents")
    def produce(self, request: Request, pk: str) -> Response:
        """Produce a document from the evidence locker (coordinators)."""
        case, data = self.case_for_step("document_added"), validated(ProduceSerializer, request.data)
        data["receipt"] = get_object_or_404(own_lodgements(user_of(request)), pk=data["receipt"])
        document = services.produce_lodged(case, by=user_of(request), **data)
        return Response(DocumentSerializer(document).data, status.HTTP_201_CREATED)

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
