from datetime import datetime

from django.db.models import Q
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from audits.cases.models import Case, Event
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors import lookups
from audits.cases.selectors.documents import STATE_AFTER
from audits.cases.selectors.histories import assessment_of, pack_of
from audits.cases.services.document_mending import obstacle
from audits.cases.views.viewer import Viewer
from compliance.accounts.models import User
from compliance.evidence.api.previews import AttachmentQuery, PlaceQuery
from compliance.evidence.descriptions import Description
from compliance.evidence.models import Document
from compliance.evidence.readers.shown import Place
from compliance.evidence.services import previews, serving
from compliance.web.views import user_of
from rules.engine.standard import DOCUMENT_DESCRIBED, DOCUMENT_TAKEN_BACK, DOCUMENT_WITHDRAWN
from rules.procedure.standing import order_refusals

_MENDS = (
    (DOCUMENT_DESCRIBED, "case-document-describe", "Correct its description"),
    (DOCUMENT_WITHDRAWN, "case-document-replace", "Replace it"),
    (DOCUMENT_WITHDRAWN, "case-document-withdraw", "Withdraw it"),
    (DOCUMENT_TAKEN_BACK, "case-document-take-back", "Take it back"),
)


def document(request: HttpRequest, pk: int, document_id: int) -> FileResponse:
    case, found = _exhibit(request, pk, document_id)
    return previews.download(found, of=case, by=user_of(request), place=AttachmentQuery.place_on_page(request.GET))


def document_page(request: HttpRequest, pk: int, document_id: int) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    case = lookups.case_for(user, pk)
    produced, pack = lookups.document_to_open(case, document_id), pack_of(case)
    events = lookups.events_for(user, case).filter(type__in=STATE_AFTER).defer("assessment", "details")
    about_it = events.filter(Q(particulars__document=document_id) | Q(exhibit__document=document_id))
    shown = {
        "case": case,
        "produced": produced,
        "document": produced.document,
        "linked": sorted(produced.requests),
        "viewer": Viewer(request, case, produced.document),
        "fuel_documents": proceeding_of(case).fuel_documents,
        "mends": [
            (label, reverse(url_name, args=[case.pk, document_id]))
            for step, url_name, label in _mends_open(case, user, now)
            if not obstacle(case, produced, step)
        ],
        "history": [(pack.procedure.events[event.type].label, event, _described(event)) for event in about_it],
    }
    return render(request, "cases/document.html", shown)


def _mends_open(case: Case, user: User, now: datetime) -> list[tuple[str, str, str]]:
    """The ways to mend a document that the case now allows this user, each with its event, page and label."""
    pack = pack_of(case)
    mine = [mend for mend in _MENDS if (spec := pack.procedure.events.get(mend[0])) and user.role in spec.by]
    facts = assessment_of(case, now).standing.facts if mine else {}
    return [mend for mend in mine if not order_refusals(pack, mend[0], facts)]


def _described(event: Event) -> Description | None:
    return Description.from_json(event.particulars["description"]) if "description" in event.particulars else None


def picture(request: HttpRequest, pk: int, document_id: int) -> HttpResponse:
    case, found = _exhibit(request, pk, document_id)
    return picture_response(found, of=case, by=user_of(request), place=PlaceQuery.place_on_page(request.GET))


def picture_response(found: Document, *, of: Case, by: User, place: Place) -> HttpResponse:
    """Answer with a part of the document as a PNG, or raise Http404 if it cannot be drawn."""
    if (png := previews.picture_of(found, of=of, by=by, place=place)) is None:
        raise Http404("This document cannot be shown as a picture.")
    return HttpResponse(png, content_type="image/png", headers=serving.INERT)


def _exhibit(request: HttpRequest, pk: int, document_id: int) -> tuple[Case, Document]:
    case = lookups.case_for(user_of(request), pk)
    return case, lookups.document_to_open(case, document_id).document
