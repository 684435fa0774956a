from collections.abc import Collection

from django.core.exceptions import PermissionDenied
from django.db import models
from django.db.models import Exists, OuterRef, QuerySet, Value, When
from django.http import Http404

from audits.market_checks.models import Finding, Review, Run
from compliance.accounts.access import own_records, require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from rules.errors import InputError
from rules.screening.catalogue import all_checks, check_named
from rules.screening.check import Check, Topic
from rules.screening.results import FINDINGS

OPEN = "open"
STATES = [(OPEN, "To review"), *Review.Decision.choices]
MOST_AT_ONCE = 500


def require_screener(user: User) -> None:
    """Refuse anyone but audit staff or a coordinator."""
    require_role(user, *AUDIT_STAFF, Role.COORDINATOR, to="use the market checks")


def require_reviewer(user: User) -> None:
    """Refuse anyone but audit staff."""
    require_role(user, *AUDIT_STAFF, to="review a finding")


def checks_for(user: User) -> list[type[Check]]:
    """Return the checks that the user may run. A coordinator has only the bid checks."""
    require_screener(user)
    return [check for check in all_checks() if user.is_audit_staff or check.topic is Topic.BIDS]


def check_for(user: User, name: str) -> type[Check]:
    """Return the check of that name, or refuse if the user may not run it."""
    require_screener(user)
    check = check_named(name)
    if not (user.is_audit_staff or check.topic is Topic.BIDS):
        raise PermissionDenied("A coordinator may run the bid checks only.")
    return check


def check_at(user: User, name: str) -> type[Check]:
    """Return the check that an address names, or raise Http404."""
    try:
        return check_for(user, name)
    except InputError as error:
        raise Http404(str(error)) from error


def runs_for(user: User) -> QuerySet[Run]:
    """Return the runs that the user may see: the staff's for staff, and its own for a coordinator."""
    require_screener(user)
    runs = Run.objects.filter(coordinator=None) if user.is_audit_staff else Run.objects.filter(own_records(user))
    return runs.select_related("outcome", "coordinator", "started_by")


def findings_for(user: User) -> QuerySet[Finding]:
    """Return the findings of the user's runs, each with a `state`, which is empty if it needs no review."""
    reviews = Review.objects.filter(finding=OuterRef("pk"))
    state = models.Case(
        When(run__in=Run.objects.filter(description__what_if=True).values("pk"), then=Value("")),
        When(Exists(reviews.exclude(case=None)), then=Value(Review.Decision.CASE_OPENED)),
        When(Exists(reviews), then=Value(Review.Decision.DISMISSED)),
        When(rank__lt=len(FINDINGS) if user.is_audit_staff else 0, then=Value(OPEN)),
        default=Value(""),
    )
    findings = Finding.objects.filter(run__in=runs_for(user).values("pk")).annotate(state=state)  # type: ignore[no-redef]
    return findings.prefetch_related("reviews__case", "reviews__decided_by")


def findings_to_review(user: User, ids: Collection[int]) -> list[Finding]:
    """Return the chosen findings, for audit staff. Refuse none, too many, or one that they cannot see."""
    require_reviewer(user)
    if not 0 < len(ids) <= MOST_AT_ONCE:
        raise InputError(f"Choose from 1 to {MOST_AT_ONCE} findings.")
    found = list(findings_for(user).filter(pk__in=ids).prefetch_related("run"))
    if unknown := set(ids) - {finding.pk for finding in found}:
        raise Http404(f"There is no finding {min(unknown)}.")
    if what_if := next((finding for finding in found if finding.run.what_if), None):
        raise InputError(f"{what_if} is a what-if under a proposal. It is no finding, and cannot become a case.")
    return found
