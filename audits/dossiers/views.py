import tempfile
from contextlib import ExitStack
from typing import get_args

from django.http import FileResponse, Http404, HttpRequest

from audits.cases.models import Case
from audits.cases.selectors.lookups import case_for
from audits.dossiers import services
from audits.dossiers.format import Copy
from compliance.accounts.models import User
from compliance.evidence.services.serving import INERT
from compliance.evidence.storage.errors import store_error
from compliance.web.views import user_of


def dossier(request: HttpRequest, pk: int) -> FileResponse:
    user = user_of(request)
    case = case_for(user, pk)
    copies: dict[str, Copy | None] = {"": None, **{copy: copy for copy in get_args(Copy)}}
    if (asked := request.GET.get("copy", "")) not in copies:
        raise Http404("There is no such copy of a dossier.")
    return download(case, user, copies[asked])


def download(case: Case, user: User, asked: Copy | None) -> FileResponse:
    """Answer with the dossier. It is spooled to disk first, so that a failure is an error and not half a zip."""
    copy = services.copy_for(user, asked)
    with ExitStack() as on_failure:
        try:
            spool = on_failure.enter_context(tempfile.TemporaryFile())
            services.write_dossier(case, copy, spool, by=user)
        except OSError as error:
            raise store_error(error) from error
        on_failure.pop_all()  # the response closes it
    spool.seek(0)
    name = services.filename(case, copy)
    return FileResponse(spool, as_attachment=True, filename=name, content_type="application/zip", headers=INERT)
