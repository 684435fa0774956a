from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from audits.cases import selectors
from audits.cases.models import Case
from compliance.evidence import previews
from compliance.evidence.api import download
from compliance.evidence.models import Document
from compliance.web.views import user_of


def document(request: HttpRequest, pk: int, document_id: int) -> FileResponse:
    return download(_exhibit(request, pk, document_id)[1])


def document_page(request: HttpRequest, pk: int, document_id: int) -> HttpResponse:
    case, found = _exhibit(request, pk, document_id)
    return render(
        request, "cases/document.html", {"case": case, "document": found, "preview": previews.preview_of(found)}
    )


def picture(request: HttpRequest, pk: int, document_id: int) -> HttpResponse:
    if (png := previews.picture_of(_exhibit(request, pk, document_id)[1])) is None:
        raise Http404("This document cannot be shown as a picture.")
    return HttpResponse(png, content_type="image/png", headers={"Cache-Control": "private, no-store"})


def _exhibit(request: HttpRequest, pk: int, document_id: int) -> tuple[Case, Document]:
    case = get_object_or_404(selectors.cases_for(user_of(request), timezone.now()), pk=pk)
    return case, get_object_or_404(selectors.documents_of(case), pk=document_id)
