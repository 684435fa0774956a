"""The second factor: an authenticator app (TOTP), with recovery codes. allauth stores and checks them.

A session remembers which authenticator it was opened with. So one that began with a password alone gains nothing when
the real user enrols elsewhere, and a reset ends the sessions on a lost device.
"""

import time
from datetime import datetime

from allauth.mfa.models import Authenticator
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.http import HttpRequest
from django.urls import reverse

from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.accounts.services import tokens
from compliance.ledger.services import Topic, log
from compliance.notices.services import notify
from rules import words
from rules.errors import InputError

PROVED, _PROVED_AT = "second-factor", "second-factor-at"
_FRESH_SECONDS = 300
RESET_WARNING = (
    "First make sure, by some means other than mail, that it is they who ask. Their authenticator, recovery codes "
    "and API tokens stop working, and they are signed out. Staff set up a new one at their next sign-in."
)


def held_by(field: str) -> Exists:
    """Return a subquery for whether the user in `field` has an authenticator."""
    return Exists(Authenticator.objects.filter(user=OuterRef(field), type=Authenticator.Type.TOTP))


def authenticator_of(user: User) -> int | None:
    """Return the id of the user's authenticator, or None."""
    found = Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).values_list("pk", flat=True).first()
    return int(found) if found else None


def remember(request: HttpRequest, user: User) -> None:
    """Note in the session which authenticator opened it.

    Call it only when the user has just given a code, or has no authenticator.
    """
    if authenticator := authenticator_of(user):
        request.session.update({PROVED: authenticator, _PROVED_AT: time.time()})
    else:
        request.session.pop(PROVED, None)


def proved_just_now(request: HttpRequest) -> bool:
    """Tell whether the session gave a code in the last few minutes."""
    return bool(time.time() - request.session.get(_PROVED_AT, 0) < _FRESH_SECONDS)


@transaction.atomic
def reset(user: User, *, by: User | None, now: datetime) -> None:
    """Remove the user's second factor.

    `by` is None for the operator. The tokens go too, since whoever has the lost device could have made one.
    """
    if by:
        require_role(by, Role.ADMINISTRATOR, to="reset a second factor")
    if by == user:
        raise PermissionDenied("Another administrator, or the operator, must reset your own second factor.")
    if not Authenticator.objects.filter(user=user).delete()[0]:
        raise InputError(f"{user.username} has no second factor.")
    tokens.revoke(tokens.tokens_of(user), by=by)
    record_change(user, "Reset the second factor", by=by, now=now)


@transaction.atomic
def record_change(user: User, done: str, *, by: User | None, now: datetime) -> None:
    """Log a change to how the user signs in, and mail them in case it was not their doing."""
    text = f"{done} of {user.username}"
    body = f"{by or 'The operator'} {text[0].lower()}{text[1:]} at {words.instant(now)}."
    body += " If you did not expect this, tell an administrator."
    addresses = [user.email] if user.email else []
    notify([], addresses, subject="Your sign-in has changed", body=body, path=reverse("account"), now=now)
    log(Topic.ACCESS, text, by=by, now=now)
