"""The routes of a case's documents."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from django.http import FileResponse, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.api.cases import CaseSteps
from audits.cases.models import Case
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors import documents, lookups
from audits.cases.selectors.documents import STATES, Produced
from audits.cases.services import document_mending, recording
from audits.cases.views.documents import picture_response
from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.evidence.api.documents import (
    DocumentSerializer,
    FuelUploadSerializer,
    PlainUploadSerializer,
    PriceLineSerializer,
)
from compliance.evidence.api.previews import AttachmentQuery, DocumentPreviewSerializer, PlaceQuery
from compliance.evidence.lines import MAX_LINES, PriceLine
from compliance.evidence.models import Document, DocumentKind
from compliance.evidence.services import previews, serving
from compliance.extraction.api import DocumentTextSerializer, text_response
from compliance.extraction.checking.documents import checks_of
from compliance.extraction.checking.serializers import StatedValueSerializer, with_places
from compliance.extraction.selectors import extraction_of
from compliance.extraction.text import Text
from compliance.web.api.fields import ID, IdField, TextField, validated
from compliance.web.api.pagination import OnRequest, Ranking
from compliance.web.limits import MAX_DOCUMENTS
from compliance.web.views import user_of
from rules.engine.standard import DOCUMENT_ADDED, DOCUMENT_DESCRIBED, DOCUMENT_TAKEN_BACK, DOCUMENT_WITHDRAWN

_ONE = f"documents/(?P<document_id>{ID})"
_LONGEST_HEADER = 2000
_SHORT_FORM = ("gas_day", "last_gas_day", "price", "hub", "volume", "basis")


class ProducedDocumentSerializer(DocumentSerializer):
    """A document as the case now describes it. The short fields repeat the first of its `lines`."""

    state = serializers.ChoiceField(list(STATES.items()), read_only=True)
    requests = serializers.ListField(child=IdField(), read_only=True, help_text="Those that the coordinator linked.")

    class Meta(DocumentSerializer.Meta):
        fields = [*DocumentSerializer.Meta.fields, "state", "requests"]

    def to_representation(self, instance: Any) -> dict[str, Any]:
        document = copy(instance.document)
        document.state, document.requests = instance.state, sorted(instance.requests)
        return super().to_representation(document)


class ReusableDocumentSerializer(serializers.Serializer[Any]):
    case = IdField(help_text="The latest case in which it is current.")
    document = ProducedDocumentSerializer()


class DocumentsQuery(serializers.Serializer[Any]):
    all = serializers.BooleanField(required=False, help_text="Also list those that were withdrawn or taken back.")


class DocumentReasonSerializer(serializers.Serializer[Any]):
    reason = TextField(help_text="Audit staff read this.")


class NewDescriptionSerializer(DocumentReasonSerializer, PriceLineSerializer):
    """A field left out stays as it is. `lines` replaces all the lines, and the short form changes the only one."""

    kind = serializers.ChoiceField(DocumentKind.choices, required=False)
    dated = serializers.DateField(required=False, allow_null=True)
    time_of_day = serializers.TimeField(required=False, allow_null=True)
    lines = PriceLineSerializer(many=True, required=False, max_length=MAX_LINES)  # type: ignore[call-arg]
    requests = serializers.ListField(child=IdField(), required=False, help_text="The requests that it supports.")


class NewDateSerializer(DocumentReasonSerializer):
    """For a case that is not about fuel."""

    dated = serializers.DateField(allow_null=True)


class ReplacementSerializer(DocumentReasonSerializer, FuelUploadSerializer):
    """One new file, described as in an upload."""


class PlainReplacementSerializer(DocumentReasonSerializer, PlainUploadSerializer):
    """For a case that is not about fuel."""


class ReuseSerializer(serializers.Serializer[Any]):
    documents = serializers.ListField(child=IdField(), min_length=1, max_length=MAX_DOCUMENTS)


class DocumentRoutes(CaseSteps):
    @extend_schema(parameters=[DocumentsQuery], responses=ProducedDocumentSerializer(many=True))
    @action(detail=True, parser_classes=[MultiPartParser], pagination_class=OnRequest)
    def documents(self, request: Request, pk: str) -> Response:
        """The case's current documents."""
        produced, query = documents.produced_in(self.case), DocumentsQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        listed = [each for each in produced if each.is_current or query.validated_data.get("all")]
        return self.page_of(listed, ProducedDocumentSerializer)

    @extend_schema(request=FuelUploadSerializer, responses={201: ProducedDocumentSerializer(many=True)})
    @documents.mapping.post
    def upload(self, request: Request, pk: str) -> Response:
        """Upload documents. This submits no response. A case that is not about fuel takes only `file` and `dated`.

        The same file twice is one document, with the lines of both. The header `Skipped` names, percent-encoded,
        whatever was left out of a zip or of `descriptions`.
        """
        case = self.case_for_step(DOCUMENT_ADDED)
        body = FuelUploadSerializer if proceeding_of(case).fuel_documents else PlainUploadSerializer
        sent = validated(body, request.data)
        response = _answer(case, recording.add_documents(case, sent["uploads"], by=user_of(request)))
        if sent["skipped"]:
            response["Skipped"] = ", ".join(quote(name, safe="/") for name in sent["skipped"])[:_LONGEST_HEADER]
        return response

    @extend_schema(
        operation_id="cases_documents_download",
        parameters=[AttachmentQuery],
        responses={(200, "application/octet-stream"): bytes},
    )
    @action(detail=True, url_path=_ONE)
    def document(self, request: Request, pk: str, document_id: str) -> FileResponse:
        """The file itself, or one of its attachments. One that was taken back is not found."""
        found, place = self._to_open(), AttachmentQuery.place(request.query_params)
        return previews.download(found, of=self.case, by=user_of(request), place=place)

    @extend_schema(responses=DocumentTextSerializer)
    @action(detail=True, url_path=f"{_ONE}/text")
    def document_text(self, request: Request, pk: str, document_id: str) -> Response:
        """The document's text, and the facts that are suggested from it."""
        return text_response(self._to_open(), of=self.case, by=user_of(request))

    @extend_schema(parameters=[PlaceQuery], responses=DocumentPreviewSerializer)
    @action(detail=True, url_path=f"{_ONE}/preview")
    def document_preview(self, request: Request, pk: str, document_id: str) -> Response:
        """A part of the document as its sender saw it, with what is left out and how to reach that."""
        found, place = self._to_open(), PlaceQuery.place(request.query_params)
        preview = previews.preview_of(found, of=self.case, by=user_of(request), place=place)
        return Response(DocumentPreviewSerializer(preview).data)

    @extend_schema(parameters=[PlaceQuery], responses={(200, "image/png"): bytes})
    @action(detail=True, url_path=f"{_ONE}/picture")
    def document_picture(self, request: Request, pk: str, document_id: str) -> HttpResponse:
        """Some pages of a PDF or an image, drawn afresh."""
        found, place = self._to_open(), PlaceQuery.place(request.query_params)
        return picture_response(found, of=self.case, by=user_of(request), place=place)

    @extend_schema(responses=StatedValueSerializer(many=True))
    @action(detail=True, url_path=f"{_ONE}/stated-values", pagination_class=None)
    def stated_values(self, request: Request, pk: str, document_id: str) -> Response:
        """Where the stated date, prices and gas days are in the document's text. This is an aid, and no finding."""
        found = self._to_open()
        text = read.text if (read := extraction_of(found)) else Text()
        serving.log_reading("Previewed", [found] if text.pages else [], of=self.case, by=user_of(request))
        checks: Any = [with_places(check, text) for check in checks_of(found, read)]
        return Response(StatedValueSerializer(checks, many=True).data)

    @extend_schema(request=NewDescriptionSerializer, responses={201: ProducedDocumentSerializer})
    @action(detail=True, methods=["post"], url_path=f"{_ONE}/describe")
    def describe(self, request: Request, pk: str, document_id: str) -> Response:
        """Correct what you said of a document, or link it to requests. A case not about fuel takes only `dated`."""
        case, old = self._to_mend(DOCUMENT_DESCRIBED)
        body = NewDescriptionSerializer if proceeding_of(case).fuel_documents else NewDateSerializer
        sent = validated(body, request.data)
        whole = {name: sent[name] for name in ("kind", "dated", "time_of_day") if name in sent}
        document_mending.describe_document(
            case,
            old.document.pk,
            replace(old.description, **whole, lines=_lines(old.description.lines, sent)),
            requests=sent.get("requests", old.requests),
            reason=sent["reason"],
            by=user_of(request),
        )
        return _one(case, old.document)

    @extend_schema(request=DocumentReasonSerializer, responses={201: ProducedDocumentSerializer})
    @action(detail=True, methods=["post"], url_path=f"{_ONE}/withdraw")
    def withdraw(self, request: Request, pk: str, document_id: str) -> Response:
        """Stop relying on a document. It stays on the record, and can still be opened."""
        return self._remove(DOCUMENT_WITHDRAWN, document_mending.withdraw_document)

    @extend_schema(request=DocumentReasonSerializer, responses={201: ProducedDocumentSerializer})
    @action(detail=True, methods=["post"], url_path=f"{_ONE}/take-back")
    def take_back(self, request: Request, pk: str, document_id: str) -> Response:
        """Take back a wrong file, until you respond. Nobody can then open it in this case."""
        return self._remove(DOCUMENT_TAKEN_BACK, document_mending.take_back_document)

    @extend_schema(request=ReplacementSerializer, responses={201: ProducedDocumentSerializer})
    @action(detail=True, methods=["post"], url_path=f"{_ONE}/replace", parser_classes=[MultiPartParser])
    def replace(self, request: Request, pk: str, document_id: str) -> Response:
        """Withdraw a document and upload another in one step. The answer is the new one."""
        case, old = self._to_mend(DOCUMENT_WITHDRAWN)
        body = ReplacementSerializer if proceeding_of(case).fuel_documents else PlainReplacementSerializer
        sent = validated(body, request.data)
        if len(sent["uploads"]) != 1:
            raise serializers.ValidationError({"file": "Send one file in place of the old one."})
        new = document_mending.replace_document(
            case, old.document.pk, sent["uploads"][0], reason=sent["reason"], by=user_of(request)
        )
        return _one(case, new)

    @extend_schema(responses=ReusableDocumentSerializer(many=True))
    @action(detail=True, url_path="reusable-documents", pagination_class=Ranking)
    def reusable(self, request: Request, pk: str) -> Response:
        """The documents of your other cases that this one does not have (coordinators)."""
        found = [{"case": other.pk, "document": each} for other, each in documents.reusable_in(self._to_reuse_in())]
        return self.page_of(found, ReusableDocumentSerializer)

    @extend_schema(request=ReuseSerializer, responses={201: ProducedDocumentSerializer(many=True)})
    @action(detail=True, methods=["post"], url_path="documents/reuse")
    def reuse(self, request: Request, pk: str) -> Response:
        """Produce documents from your other cases, with no second upload. Each keeps its id and its description."""
        case = self._to_reuse_in()
        chosen = validated(ReuseSerializer, request.data)["documents"]
        return _answer(case, document_mending.reuse_documents(case, chosen, by=user_of(request)))

    def _to_open(self) -> Document:
        return lookups.document_to_open(self.case, int(self.kwargs["document_id"])).document

    def _to_reuse_in(self) -> Case:
        case = self.case_for_step(DOCUMENT_ADDED)
        require_role(user_of(self.request), Role.COORDINATOR, to="use a document from another case")
        return case

    def _to_mend(self, step: str) -> tuple[Case, Produced]:
        case = self.case_for_step(step)
        return case, documents.find(case, int(self.kwargs["document_id"]))

    def _remove(self, step: str, service: Callable[..., None]) -> Response:
        case, old = self._to_mend(step)
        reason = validated(DocumentReasonSerializer, self.request.data)["reason"]
        service(case, old.document.pk, reason=reason, by=user_of(self.request))
        return _one(case, old.document)


def _lines(old: tuple[PriceLine, ...], sent: dict[str, Any]) -> tuple[PriceLine, ...]:
    short = {name: sent[name] for name in _SHORT_FORM if name in sent}
    if short and ("lines" in sent or len(old) > 1):
        raise serializers.ValidationError({"lines": "The short form is for one line. Give all the lines here instead."})
    if not short:
        return tuple(PriceLine(**line) for line in sent["lines"]) if "lines" in sent else old
    line = old[0] if old else PriceLine()
    if line.last_gas_day == line.gas_day:  # a single day moves as a whole
        short.setdefault("last_gas_day", None)
    return (replace(line, **short),)


def _answer(case: Case, added: Iterable[Document]) -> Response:
    produced = {each.document.pk: each for each in documents.produced_in(case)}
    found: Any = [produced[document.pk] for document in added]
    return Response(ProducedDocumentSerializer(found, many=True).data, status.HTTP_201_CREATED)


def _one(case: Case, document: Document) -> Response:
    found: Any = documents.find(case, document.pk)
    return Response(ProducedDocumentSerializer(found).data, status.HTTP_201_CREATED)
