"""Forms that arrive after a sign-in has ended are held, so that nothing typed is lost.

Each form that we show to a user carries a signed stamp that names them. Only a stamped form is held, and only for that
user. So a stranger can store nothing, and another site cannot slip a form of its own past the CSRF check this way.
"""

import re
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.core import signing
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest

from compliance.accounts.models import UnsentForm, User
from compliance.evidence.services import staging

STAMP_FIELD = "form-stamp"
RESENT_FIELD = "form-resent"
MOST_FORMS = 5
_STAMP_LIFE = timedelta(days=30)
_SALT = "form-stamp"
_FULL_SIZE_FILES = 5
_SECRET = re.compile("password|secret", re.IGNORECASE)


def stamp(user: User, title: str) -> str:
    """Return the signed proof that a form with this title was shown to the user."""
    return signing.dumps([user.pk, title], salt=_SALT)


@transaction.atomic
def hold(request: HttpRequest, now: datetime) -> UnsentForm | None:
    """Keep the form that the request sent.

    Return None if we did not show it to an active user, or may keep none of it.
    """
    try:
        user_id, title = signing.loads(request.POST.get(STAMP_FIELD, ""), salt=_SALT, max_age=_STAMP_LIFE)
    except signing.BadSignature:
        return None
    user = User.objects.select_for_update(no_key=True).filter(pk=user_id, is_active=True).first()
    entries = [
        [_storable(name), _storable(value)]
        for name, values in request.POST.lists()
        if name not in (STAMP_FIELD, "csrfmiddlewaretoken") and not _SECRET.search(name)
        for value in values
    ]
    if user is None or not (entries or request.FILES):
        return None
    UnsentForm.objects.filter(held_at__lte=now - staging.LIFE).delete()
    for oldest in user.unsent_forms.all()[MOST_FORMS - 1 :]:
        discard(oldest)
    return user.unsent_forms.create(
        title=title, address=request.get_full_path(), entries=entries, files=_staged(request), held_at=now
    )


def waiting_for(user: User, now: datetime) -> QuerySet[UnsentForm]:
    """Return the user's held forms that have not expired."""
    return user.unsent_forms.filter(held_at__gt=now - staging.LIFE)


def discard(form: UnsentForm) -> None:
    """Delete a held form and its staged files."""
    for file in form.files:
        staging.discard(file["ticket"])
    form.delete()


def release(user: User, ids: list[str]) -> None:
    """Forget held forms that have been sent again.

    The files stay staged, since a form that came back with a mistake refers to them.
    """
    user.unsent_forms.filter(pk__in=[pk for pk in ids if re.fullmatch("[0-9]{1,18}", pk)]).delete()


def _staged(request: HttpRequest) -> list[dict[str, Any]]:
    files, room = [], _FULL_SIZE_FILES * settings.MAX_UPLOAD_BYTES
    for field, uploads in request.FILES.lists():
        for upload in uploads:
            size, ticket = upload.size or 0, ""
            if size <= min(room, settings.MAX_UPLOAD_BYTES):
                room, ticket = room - size, staging.stage(upload)
            files.append({"field": _storable(field), "name": upload.name, "ticket": ticket})
    return files


def _storable(text: str) -> str:
    return text.replace("\0", "")
