from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from audits.correspondence.selectors import letters_for
from compliance.evidence import store
from compliance.web.views import user_of


def letter(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(letters_for(user_of(request), timezone.now()), pk=pk)
    return FileResponse(store.open_file(found.sha256), as_attachment=True, filename=found.filename)
