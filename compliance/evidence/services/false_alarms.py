"""Releases a file that the scanner wrongly calls infected. It takes two people, each with a reason."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Max, Min, QuerySet

from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.evidence.models import ReleaseApproval, Scan
from compliance.ledger.services import Topic, log, seal
from rules.errors import InputError

ROLES = (Role.AUDIT_LEAD, Role.ADMINISTRATOR)
APPROVAL_DAYS = 7


@dataclass(frozen=True)
class InfectedFile:
    """Its name and its sender are left out, since it may be in a locker or a run that staff cannot see."""

    sha256: str
    size: int
    virus: str
    approvals: list[ReleaseApproval]


def require_releaser(user: User) -> None:
    """Raise PermissionDenied unless the user's role may see and release quarantined files."""
    require_role(user, *ROLES, to="see or release quarantined files")


def infected_files(user: User, now: datetime) -> list[InfectedFile]:
    """Return the files that are quarantined as infected, latest first, each with the approvals that still count."""
    require_releaser(user)
    approvals = list(_counting(now))
    files = Scan.objects.filter(state=Scan.State.INFECTED).values_list("sha256", "detail")
    return [
        InfectedFile(sha256, size, virus, [each for each in approvals if (each.sha256, each.virus) == (sha256, virus)])
        for sha256, virus, size in files.annotate(Max("size")).alias(first=Min("pk")).order_by("-first")
    ]


@transaction.atomic
def approve_release(sha256: str, reason: str, *, by: User, now: datetime) -> ReleaseApproval:
    """Record one person's approval of a file's release. The second person's releases every copy of the file."""
    require_releaser(by)
    if not reason.strip():
        raise InputError("Say why this is a false alarm.")
    infected = Scan.objects.filter(sha256=sha256.lower(), state=Scan.State.INFECTED)
    if not (scans := list(infected.order_by("pk").select_for_update())):  # so that two approvals take turns
        raise InputError("No file with this SHA-256 is quarantined as infected.")
    sha256, virus = scans[0].sha256, scans[0].detail
    earlier = list(_counting(now).filter(sha256=sha256, virus=virus))
    if any(each.approved_by == by for each in earlier):
        raise InputError("You have already approved its release. Another audit lead or administrator must do so too.")
    approval = ReleaseApproval.objects.create(
        sha256=sha256, virus=virus, reason=reason.strip(), approved_by=by, approved_at=now, released=bool(earlier)
    )
    seal(approval)
    text = f"Approved the release of a file that is reported as {virus}"
    if earlier:
        infected.update(state=Scan.State.RELEASED)
        text = f"Released a file that is reported as {virus}, with the approval of {earlier[0].approved_by}"
    reasons = {each.approved_by.username: each.reason for each in (*earlier, approval)}
    log(Topic.EVIDENCE, text, by=by, details={"sha256": sha256, "virus": virus, "reasons": reasons}, now=now)
    return approval


def _counting(now: datetime) -> QuerySet[ReleaseApproval]:
    """An approval lapses, and also ends with its giver's role."""
    recent = ReleaseApproval.objects.filter(approved_at__gt=now - timedelta(days=APPROVAL_DAYS))
    return recent.filter(approved_by__is_active=True, approved_by__role__in=ROLES).select_related("approved_by")
