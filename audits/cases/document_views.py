from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from audits.cases import selectors
from audits.cases.models import Case
from audits.cases.proceedings import proceeding_of
from compliance.evidence import previews, serving
from compliance.evidence.models import Document
from compliance.web.views import user_of


def document(request: HttpRequest, pk: int, document_id: int) -> FileResponse:
    case, found = _exhibit(request, pk, document_id)
    return serving.download(found, of=case, by=user_of(request))


def document_page(request: HttpRequest, pk: int, document_id: int) -> HttpResponse:
    case, found = _exhibit(request, pk, document_id)
    preview = previews.previews_of([found], of=case, by=user_of(request))[found]
    shown = {"case": case, "document": found, "preview": preview, "fuel_documents": proceeding_of(case).fuel_documents}
    return render(request, "cases/document.html", shown)


def picture(request: HttpRequest, pk: int, document_id: int) -> HttpResponse:
    case, found = _exhibit(request, pk, document_id)
    if (png := previews.picture_of(found, of=case, by=user_of(request))) is None:
        raise Http404("This document cannot be shown as a picture.")
    return HttpResponse(png, content_type="image/png", headers=serving.INERT)


def _exhibit(request: HttpRequest, pk: int, document_id: int) -> tuple[Case, Document]:
    case = get_object_or_404(selectors.cases_for(user_of(request), timezone.now()), pk=pk)
    return case, get_object_or_404(selectors.documents_of(case), pk=document_id)
