"""The record of one coordinator or one resource."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from audits.cases.models import Case
from audits.cases.selectors.histories import histories_of
from audits.reports.selectors import figures
from audits.reports.selectors.definitions import AUDIT
from audits.reports.selectors.scope import Scope
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinator_on, coordinators_for
from compliance.rulebook.selectors import current_calendar, pack_in_force
from rules.dates import pacific
from rules.engine.standard import OPENED
from rules.engine.trace import FiredRule
from rules.procedure.assessment import assess
from rules.procedure.history import Event, History
from rules.procedure.suspensions import Suspension

# After every stored event of the same instant.
_LAST = 2**63


@dataclass(frozen=True)
class NextFailure:
    """The suspension that a failure would bring now. With no `resource`, it is that of any resource not named."""

    coordinator: Coordinator
    resource: Resource | None
    days: int
    ends: datetime | None
    section: str
    earlier_failures: list[Case]
    trace: tuple[FiredRule, ...]


@dataclass(frozen=True)
class Record:
    sections: list[figures.Section]
    next_failure: list[NextFailure]


def record_of(scope: Scope) -> Record:
    """Return the figures of the scope's coordinator or resource, and what its next failure would bring.

    A resource's next failure would be that of the coordinator that has it today, so a former one is not told of it.
    """
    user, coordinator = scope.user, scope.coordinator
    if scope.resource:
        coordinator = coordinator_on(scope.resource, pacific.day_of(scope.now))
    if coordinator is None or user.is_administrator or not coordinators_for(user).filter(pk=coordinator.pk).exists():
        return Record(figures.of_party(scope), [])
    return Record(figures.of_party(scope), next_failure(coordinator, scope.resource, scope.now))


def next_failure(coordinator: Coordinator, resource: Resource | None, now: datetime) -> list[NextFailure]:
    """Ask the rules about an audit that is opened and failed at this moment. Nothing is recorded.

    With no resource, there is an answer for each one that the rules treat differently, and one for the rest.
    """
    pack, calendar = pack_in_force(AUDIT, pacific.day_of(now)), current_calendar()
    if (terms := pack.procedure.suspension) is None:
        return []
    failure = Event(terms.starts.event, now, calendar, terms.starts.having, _LAST)
    events = Event(OPENED, now, calendar, {}, _LAST - 1), failure
    failed = Case.objects.filter(coordinator=coordinator, kind=AUDIT, suspension__isnull=False)
    pasts = histories_of(failed.select_related("resource").order_by("pk"))

    def imposed(on: Resource | None, others: Iterable[History]) -> Suspension | None:
        imagined = History("", str(coordinator.pk), str(on.pk) if on else "", pack, events)
        return assess(imagined, others, now).suspension

    def counted(on: Resource | None, others: Iterable[History]) -> tuple[str, ...]:
        return found.escalated_by if (found := imposed(on, others)) else ()

    asked = [resource]
    if resource is None:
        by_resource = defaultdict(list)
        for case, past in pasts.items():
            by_resource[case.resource].append(past)
        asked = [*(each for each, own in by_resource.items() if counted(each, own) != counted(None, own)), None]
    cases, answers = {case.reference: case for case in pasts}, []
    for each in asked:
        if found := imposed(each, pasts.values()):
            earlier = [cases[reference] for reference in found.escalated_by]
            answers.append(NextFailure(coordinator, each, found.days, found.ends, found.section, earlier, found.steps))
    return answers
