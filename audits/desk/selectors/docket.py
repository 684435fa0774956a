"""What is before the ADR administrators."""

from datetime import datetime
from operator import attrgetter

from django.db.models import (
    DurationField,
    ExpressionWrapper,
    F,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Value,
)
from django.db.models.functions import TruncDate

from audits.cases.models import Case, Deadline, Event
from audits.cases.selectors.lookups import cases_for
from audits.cases.selectors.next_actions import roles_to_act, still_open
from audits.desk.selectors import lookups, outcomes
from compliance.accounts.models import Role, User
from rules.dates import pacific

_RECENT = 10


def _before_adr() -> Q:
    """In a status from which only an ADR administrator can take the case on."""
    found = Q(pk__in=[])
    for kind, procedure in outcomes.procedures().items():
        theirs = [name for name in procedure.statuses if roles_to_act(procedure, name) == {Role.ADR_ADMINISTRATOR}]
        found |= Q(kind=kind, status__in=theirs)
    return found


def disputes(user: User, now: datetime) -> QuerySet[Case]:
    """Return the cases in ADR, longest waiting first, with `since`, when the right to ADR was used, and `waited`."""
    used = Deadline.objects.filter(case=OuterRef("pk"), optional=True, done__isnull=False).order_by("-done")
    cases = still_open(lookups.named_cases(user, now)).filter(_before_adr())
    cases = cases.prefetch_related("suspension").annotate(since=Subquery(used.values("done")[:1]))
    waited = ExpressionWrapper(Value(pacific.day_of(now)) - TruncDate("since"), DurationField())
    return cases.annotate(waited=waited).order_by("since", "pk")


def windows(user: User, now: datetime) -> QuerySet[Case]:
    """Return the open cases that are not in ADR, most urgent first."""
    return lookups.queue(user, now).exclude(_before_adr())


def recent_outcomes(user: User, now: datetime) -> list[Event]:
    """Return the latest outcomes that ADR administrators recorded in the cases that the user may see."""
    visible, entries = cases_for(user, now).values("pk"), list[Event]()
    for decision in (each for each in outcomes.decisions() if Role.ADR_ADMINISTRATOR in each.spec.by):
        found = decision.entries().filter(case__in=visible).defer("assessment", "details")
        found = found.select_related("case__coordinator", "case__resource", "case__suspension")
        # Only a correction has a time other than its own, so an index finds the latest of the rest.
        entries += found.filter(type=decision.event).order_by("-at", "-pk")[:_RECENT]
        entries += found.filter(type__in=decision.corrections).order_by(F("took_effect").desc(), "-pk")[:_RECENT]
    return sorted(entries, key=attrgetter("took_effect", "pk"), reverse=True)[:_RECENT]
