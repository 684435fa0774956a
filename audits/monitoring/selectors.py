"""Where the nightly verification stands."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import QuerySet

from audits.monitoring.models import Verification
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.ledger.models import Checkpoint

WATCHERS = (Role.AUDIT_LEAD, Role.ADMINISTRATOR)
OVERDUE_AFTER = timedelta(hours=36)


@dataclass(frozen=True)
class Standing:
    """`waited` is the time since the latest verification ended, or if there is none since the first checkpoint."""

    latest: Verification | None
    waited: timedelta

    @property
    def is_overdue(self) -> bool:
        return self.waited > OVERDUE_AFTER


def standing(now: datetime) -> Standing:
    """Return the latest verification, and how long the record has waited for the next."""
    if latest := Verification.objects.first():
        return Standing(latest, max(now - latest.finished_at, timedelta()))
    signed = Checkpoint.objects.values_list("document__content__at", flat=True).first()
    try:
        return Standing(None, max(now - datetime.fromisoformat(signed), timedelta()) if signed else timedelta())
    except (TypeError, ValueError):  # a forged checkpoint must not take the first screens down
        return Standing(None, timedelta.max)


def verifications_for(user: User) -> QuerySet[Verification]:
    """Return the nightly verifications, if the user's role may see them."""
    require_role(user, *WATCHERS, to="see the nightly verification")
    return Verification.objects.all()
