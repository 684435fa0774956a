from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, QueryDict
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import FormParser, JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from audits.manual_requests import selectors
from audits.manual_requests.filters import ManualRequestFilter
from audits.manual_requests.forms import VOLUME
from audits.manual_requests.models import ManualRequest
from audits.manual_requests.services import deciding, filing
from audits.thresholds.choices import BidType, Market
from audits.thresholds.serializers import LevelChangeSerializer
from compliance.accounts.access import acting_coordinator, require_role
from compliance.accounts.models import AUDIT_STAFF, Role
from compliance.evidence.api.documents import DocumentSerializer, UploadSerializer
from compliance.evidence.services.serving import download
from compliance.extraction.api import DocumentTextSerializer, text_response
from compliance.registry.selectors import resource_named
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import ID, PriceField, StatedBoolean, TextField, validated
from compliance.web.views import user_of


class ManualRequestSerializer(serializers.ModelSerializer[ManualRequest]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    bid_types = serializers.ListField(child=serializers.ChoiceField(BidType.choices))
    status = serializers.CharField(help_text="pending, accepted, denied or refused.")
    documents = DocumentSerializer(many=True)
    trace = StepSerializer(many=True)
    revised_levels = serializers.ListField(child=serializers.DictField())

    class Meta:
        model = ManualRequest
        fields = [
            "id", "coordinator", "resource", "bid_types", "status", "documents", "trace", "revised_levels", "market",
            "trading_day", "fuel_price", "volume", "includes_imbalance_penalties", "explanation", "submitted_at",
            "due_at", "region", "basis", "unit", "caiso_price", "decided_at", "reasons", "inputs", "pack", "calendar",
            "rule_set", "revised_under",
        ]  # fmt: skip


class ManualTermsSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField(help_text="Its resource ID.")
    coordinator = serializers.CharField(required=False, help_text="Its ID, if you act for more than one.")
    market = serializers.ChoiceField(Market.choices)
    trading_day = serializers.DateField()
    bid_types = serializers.ListField(child=serializers.ChoiceField(BidType.choices), min_length=1, max_length=9)
    fuel_price = PriceField(help_text="For gas, $/MMBtu without transport. Otherwise in the Master File's unit.")
    volume = PriceField(**VOLUME, help_text="MMBtu. It weights the price in a same-day update.")
    includes_imbalance_penalties = StatedBoolean()
    explanation = TextField(required=False)


class ManualFilingSerializer(ManualTermsSerializer, UploadSerializer):
    """The terms and the documents. Repeat `file` for several, and give `kind` once for all or once for each."""


class DenialSerializer(serializers.Serializer[Any]):
    reasons = TextField(help_text="The coordinator reads these.")


class ManualAcceptanceSerializer(DenialSerializer):
    volume = PriceField(**VOLUME, help_text="The MMBtu verified, if not what the coordinator gave.")


class ComparedPriceSerializer(serializers.Serializer[Any]):
    document = serializers.IntegerField(source="document.pk")
    gas_day = serializers.DateField(source="line.gas_day", allow_null=True)
    last_gas_day = serializers.DateField(source="line.last_gas_day", allow_null=True)
    price = serializers.DecimalField(None, None, source="line.price", allow_null=True, help_text="As stated.")
    basis = serializers.CharField(source="line.basis", help_text="commodity, delivered, or empty if not stated.")
    comparable_price = serializers.DecimalField(
        None, None, allow_null=True, help_text="On the request's basis, or null if that is not known."
    )
    result = serializers.CharField(help_text="pass, fail, needs_review or other_day.")
    because = serializers.CharField()


class ComparisonSerializer(serializers.Serializer[Any]):
    result = serializers.CharField(help_text="pass, fail or needs_review. It binds nobody.")
    because = serializers.CharField()
    transport = serializers.DecimalField(None, None, allow_null=True, help_text="Taken off a delivered gas price.")
    lines = ComparedPriceSerializer(many=True)


class ManualPreviewSerializer(serializers.Serializer[Any]):
    evidence = ComparisonSerializer()
    levels = LevelChangeSerializer(many=True, help_text="What acceptance would revise.")
    obstacle = serializers.CharField(help_text="Why it cannot be accepted now. Empty if it can.")
    acceptance = StepSerializer(source="acceptance.as_json", allow_null=True)
    denial = StepSerializer(source="denial.as_json")


class ManualRequestViewSet(viewsets.ReadOnlyModelViewSet[ManualRequest]):
    """Manual Reference Level Change Requests, latest first. `status=pending` gives the queue."""

    queryset = ManualRequest.objects.none()
    serializer_class = ManualRequestSerializer
    filterset_class = ManualRequestFilter
    lookup_value_regex = ID
    parser_classes = [MultiPartParser]

    def get_queryset(self) -> QuerySet[ManualRequest]:
        return selectors.requests_for(user_of(self.request)).prefetch_related("documents")

    @extend_schema(request=ManualFilingSerializer, responses={201: ManualRequestSerializer})
    def create(self, request: Request) -> Response:
        """File a request with its documents (coordinators). A refusal is answered 409, with its rule and section."""
        user = user_of(request)
        require_role(user, Role.COORDINATOR, to="file a manual request")
        terms, documents = QueryDict(mutable=True), QueryDict(mutable=True)
        about_documents = UploadSerializer().fields
        sent = request.data if isinstance(request.data, QueryDict) else QueryDict()  # an empty body is a dict
        for name, values in sent.lists():
            (documents if name in about_documents else terms).setlist(name, values)
        data = validated(ManualTermsSerializer, terms)
        uploads = validated(UploadSerializer, documents)["uploads"] if documents else []
        coordinator = acting_coordinator(user, data.pop("coordinator", None))
        resource = resource_named(data.pop("resource"))
        filed = filing.file_request(coordinator, resource, filing.Terms(**data), uploads, by=user)
        return Response(ManualRequestSerializer(filed).data, status.HTTP_201_CREATED)

    @extend_schema(responses=ManualPreviewSerializer)
    @action(detail=True)
    def preview(self, request: Request, pk: str) -> Response:
        """A pending request beside its evidence, and the levels that acceptance would revise (audit staff)."""
        return Response(ManualPreviewSerializer(deciding.preview(self.get_object(), by=user_of(request))).data)

    @extend_schema(request=ManualAcceptanceSerializer, responses=ManualRequestSerializer)
    @action(detail=True, methods=["post"], parser_classes=[JSONParser, FormParser, MultiPartParser])
    def accept(self, request: Request, pk: str) -> Response:
        """Accept the fuel cost, which revises the levels and their thresholds (audit staff)."""
        return self._decide(ManualRequest.Status.ACCEPTED, ManualAcceptanceSerializer)

    @extend_schema(request=DenialSerializer, responses=ManualRequestSerializer)
    @action(detail=True, methods=["post"], parser_classes=[JSONParser, FormParser, MultiPartParser])
    def deny(self, request: Request, pk: str) -> Response:
        """Deny the request (audit staff)."""
        return self._decide(ManualRequest.Status.DENIED, DenialSerializer)

    @extend_schema(
        operation_id="manual_requests_documents_download", responses={(200, "application/octet-stream"): bytes}
    )
    @action(detail=True, url_path=f"documents/(?P<document_id>{ID})")
    def document(self, request: Request, pk: str, document_id: str) -> FileResponse:
        """The file itself."""
        filed = self.get_object()
        return download(get_object_or_404(filed.documents, pk=document_id), of=filed, by=user_of(request))

    @extend_schema(responses=DocumentTextSerializer)
    @action(detail=True, url_path=f"documents/(?P<document_id>{ID})/text")
    def document_text(self, request: Request, pk: str, document_id: str) -> Response:
        """The document's text, and the facts that are suggested from it."""
        filed = self.get_object()
        return text_response(get_object_or_404(filed.documents, pk=document_id), of=filed, by=user_of(request))

    def _decide(self, outcome: str, body: type[serializers.Serializer[Any]]) -> Response:
        filed, user = self.get_object(), user_of(self.request)
        require_role(user, *AUDIT_STAFF, to="decide a manual request")
        decided = deciding.decide(filed, outcome=outcome, **validated(body, self.request.data), by=user)
        return Response(ManualRequestSerializer(decided).data)
