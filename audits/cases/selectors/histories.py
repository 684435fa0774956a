"""Stored cases as the rules library sees them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from operator import attrgetter
from typing import Any

from audits.cases.models import Case, Event
from compliance.rulebook.selectors import stored_calendar, stored_pack
from rules.engine.pack import Pack
from rules.engine.schema import EventType
from rules.engine.standard import PACK_CHANGED
from rules.procedure import history
from rules.procedure.assessment import Assessment, assess
from rules.procedure.casefile import read_fields
from rules.procedure.history import History


def pack_of(case: Case) -> Pack:
    """Return the rules that the case now follows."""
    return _pack(case.moved_to or _opened_under(case))


def histories_of(cases: Iterable[Case]) -> dict[Case, History]:
    """Load each case's history, with one query for all their events."""
    cases = list(cases)
    events = defaultdict(list)
    for event in Event.objects.filter(case__in=cases).defer("details", "assessment"):
        events[event.case_id].append(event)
    return {case: _history(case, events[case.pk]) for case in cases}


def history_of(case: Case) -> History:
    """Load the case's events and rules as a history."""
    return histories_of([case])[case]


def proposers(case: Case, past: History, proposal: str) -> set[int]:
    """Return the ids of the users who took the step `proposal`, unless their entry has been mended since."""
    counted = [event.sequence for event in past.mended(past.events) if event.type == proposal]
    return set(case.events.filter(pk__in=counted).values_list("actor", flat=True)) if counted else set()


def suspended_siblings(case: Case) -> dict[Case, History]:
    """Return the coordinator's other cases that can escalate this one, or be escalated by it."""
    cases = Case.objects.filter(coordinator=case.coordinator_id, kind=case.kind, suspension__isnull=False)
    return histories_of(cases.exclude(pk=case.pk).order_by("pk"))


def with_other_cases(
    data: Mapping[str, object], spec: EventType, kind: str, resource_id: int | None, case_id: int | None, at: datetime
) -> Mapping[str, object]:
    """Return `data`, with each date taken `from_other_cases` raised to the latest in the resource's other cases."""
    wanted = {name: field.from_other_cases for name, field in spec.fields.items() if field.from_other_cases}
    if not wanted:
        return data
    others = histories_of(case for case in Case.objects.filter(kind=kind, resource=resource_id) if case.pk != case_id)
    # A mistake that has been mended since does not count, even for a step dated before that.
    known = [past.as_mended().until(at).facts() for past in others.values()]
    found: dict[str, object] = dict(read_fields(spec, data))
    for name, facts in wanted.items():
        days = [found.get(name), *(each.get(fact) for each in known for fact in facts)]
        found[name] = max((day for day in days if isinstance(day, date)), default=None)
    return found


def assess_history(case: Case, history: History, as_of: datetime) -> Assessment:
    """Assess a history of the case, with the other cases that can escalate its suspension."""
    terms = history.pack.procedure.suspension
    others = suspended_siblings(case).values() if terms and history.first(terms.starts) else ()
    return assess(history, others, as_of)


def assessment_of(case: Case, as_of: datetime) -> Assessment:
    """Assess the case at a moment, from its stored events."""
    return assess_history(case, history_of(case), as_of)


def _history(case: Case, events: Sequence[Event]) -> History:
    """The pack is read from the events, since `case` may have been loaded before the latest move."""
    pack, changes = _pack(_opened_under(case)), {}
    for event in sorted(events, key=attrgetter("pk")):
        if event.type == PACK_CHANGED and event.particulars:
            changes[event.pk] = history.PackChange(pack, pack := _pack(event.particulars))
    entries = []
    for e in events:
        calendar, fields = stored_calendar(e.calendar_id), read_fields(pack.procedure.events[e.type], e.data)
        entries.append(history.Event(e.type, e.at, calendar, fields, e.pk, pack_change=changes.get(e.pk)))
    return History(case.reference, str(case.coordinator_id), str(case.resource_id or ""), pack, tuple(entries))


def _opened_under(case: Case) -> dict[str, Any]:
    return {"pack": case.pack_id, "parameters": case.parameters}


def _pack(named: Mapping[str, Any]) -> Pack:
    return stored_pack(named["pack"]).with_parameters(named["parameters"])
