"""API tokens. Each is stored hashed, expires, and has a scope that narrows its user's role."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from compliance.accounts.models import ApiToken, Scope, User
from compliance.ledger.services import Topic, log
from rules import words
from rules.files.source import PlacedError

LONGEST_DAYS = 365


def tokens_of(user: User) -> QuerySet[ApiToken]:
    """Return the user's tokens, latest first, expired ones included."""
    found: QuerySet[ApiToken] = ApiToken.objects.filter(user=user).order_by("-created")
    return found


@transaction.atomic
def issue(
    user: User,
    *,
    name: str,
    scope: str = Scope.WRITE,
    days: int = LONGEST_DAYS,
    not_after: datetime | None = None,
    by: User | None,
) -> tuple[ApiToken, str]:
    """Make a token, and return it with its secret, which cannot be read again."""
    if not 1 <= days <= LONGEST_DAYS:
        raise PlacedError(("days",), f"A token lasts from 1 to {LONGEST_DAYS} days.")
    token, secret = ApiToken.objects.create(user, expiry=timedelta(days=days), name=name, scope=scope)
    if not_after and token.expiry > not_after:
        token.expiry = not_after
        token.save(update_fields=["expiry"])
    until = words.instant(token.expiry)
    log(Topic.ACCESS, f"Made {_described(token)}: {Scope(scope).label.lower()}, until {until}", by=by)
    return token, secret


@transaction.atomic
def revoke(tokens: QuerySet[ApiToken], *, by: User | None) -> None:
    """Delete the tokens, and log each that had not expired."""
    for token in tokens.select_related("user"):
        text, live = f"Revoked {_described(token)}", token.expiry > timezone.now()
        token.delete()
        if live:
            log(Topic.ACCESS, text, by=by)


def _described(token: ApiToken) -> str:
    return f"the token “{token.name}” ({token.token_key[:8]}) of {token.user.username}"
