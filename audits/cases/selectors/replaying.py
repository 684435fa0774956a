"""Cases read from their events alone, trusting no projection. For `verify` and `rebuild`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Model, Q, QuerySet

from audits.cases.models import Case, Deadline, Event, Span, Suspension
from audits.cases.selectors.histories import histories_of
from audits.cases.services import projections
from compliance.accounts.models import AUDIT_STAFF
from compliance.ledger.verification import CHUNK, chunks
from compliance.rulebook.models import PackVersion
from compliance.rulebook.selectors import stored_pack
from rules.engine.standard import PACK_CHANGED
from rules.engine.values import plain
from rules.errors import InputError
from rules.procedure import replay
from rules.procedure.alarms import alarms
from rules.procedure.assessment import Assessment
from rules.procedure.caching import remembering
from rules.procedure.history import History

FAULTS = (*replay.FAULTS, ObjectDoesNotExist)
_EVENT_FIELDS = (
    *("id", "case_id", "type", "recorded_at", "actor_id", "role", "alarm"),
    *("particulars", "details", "assessment"),
)
_CASES_AT_ONCE = 100

Row = dict[str, Any]


@dataclass(frozen=True)
class Past:
    """`events` are in the order of recording. `siblings` are the cases that may have escalated this one."""

    case: Case
    history: History
    siblings: Sequence[History]
    events: list[Row]
    deadlines: list[Deadline]
    suspension: Suspension | None
    spans: Sequence[Span] = ()

    def assessed(self, event: Row, as_of: datetime | None = None) -> Assessment:
        return replay.assessment_at(self.history, self.siblings, event["id"], as_of or event["recorded_at"])

    @property
    def assignee_id(self) -> int | None:
        first = self.events[0]
        assigned = [event["details"]["assignee"] for event in self.events if event["type"] == "assigned"]
        assignee: int | None = [first["actor_id"] if first["role"] in AUDIT_STAFF else None, *assigned][-1]
        return assignee

    @property
    def moved_to(self) -> Row:
        return next((event["particulars"] for event in reversed(self.events) if event["type"] == PACK_CHANGED), {})

    def projection_differences(self, last: Assessment, now: datetime) -> list[str]:
        """Say where the stored projections differ from what the events give.

        `last` is the assessment at the last event. A sweep may since have projected a later turn of the clocks.
        """
        if not (found := list(self._differences(last))):
            return []
        turns = {deadline.expires for deadline in last.standing.runs}
        turns |= {alarm.stale_at for alarm in alarms(last) if alarm.stale_at}
        later = (self.assessed(self.events[-1], moment) for moment in turns if last.as_of < moment <= now)
        return found if all(any(self._differences(assessment)) for assessment in later) else []

    def _differences(self, assessment: Assessment) -> Iterator[str]:
        case, rung = self.case, {event["alarm"] for event in self.events}
        recorded = {"assignee_id": self.assignee_id, "moved_to": self.moved_to}
        for name, value in (projections.case_fields(assessment, rung) | recorded).items():
            if getattr(case, name) != value:
                yield f"its {name.removesuffix('_id')} is stored as {getattr(case, name)}, but its events give {value}"
        stored = {(row.name, row.run): row for row in self.deadlines}
        given = {(row.name, row.run): row for row in projections.deadline_rows(case, assessment)}
        for name, run in sorted(stored.keys() | given.keys()):
            what = f"its {name} deadline" + (f" (run {run})" if run else "")
            yield from _row_differences(what, stored.get((name, run)), given.get((name, run)))
        yield from _row_differences("its suspension", self.suspension, projections.suspension_row(case, assessment))
        for number, pair in enumerate(zip_longest(self.spans, projections.span_rows(case, self.deadlines)), 1):
            yield from _row_differences(f"its span {number}", *pair)


def pasts(cases: QuerySet[Case]) -> Iterator[tuple[Case, Past | Exception]]:
    """Yield each case with its past, or with the error that stops it from being read.

    Memory holds a few cases at a time, and the suspended ones of one coordinator.
    """
    suspending = _suspending()

    @lru_cache(1)
    def suspended(coordinator: int, kind: str) -> list[History]:
        if kind not in suspending:
            return []
        events = Event.objects.filter(suspending[kind], case__coordinator=coordinator, case__kind=kind)
        found = _histories(list(Case.objects.filter(pk__in=events.values("case")).order_by("pk")))
        return [history for history in found.values() if isinstance(history, History)]

    for chunk in chunks(cases.order_by("coordinator_id", "kind", "pk").iterator(CHUNK), _CASES_AT_ONCE):
        events, deadlines, spans = defaultdict(list), defaultdict(list), defaultdict(list)
        for event in Event.objects.filter(case__in=chunk).order_by("pk").values(*_EVENT_FIELDS):
            events[event["case_id"]].append(dict(event))
        for deadline in Deadline.objects.filter(case__in=chunk):
            deadlines[deadline.case_id].append(deadline)
        for span in Span.objects.filter(case__in=chunk):
            spans[span.case_id].append(span)
        held = Suspension.objects.in_bulk([case.pk for case in chunk])
        for case, history in _histories(chunk).items():
            if isinstance(history, Exception) or not history.events:
                yield case, history if isinstance(history, Exception) else InputError("it has no events")
            else:
                siblings = suspended(case.coordinator_id, case.kind)
                projected = deadlines[case.pk], held.get(case.pk), spans[case.pk]
                yield case, Past(case, history, siblings, events[case.pk], *projected)


def _histories(cases: list[Case]) -> dict[Case, History | Exception]:
    try:
        return {case: remembering(history) for case, history in histories_of(cases).items()}
    except FAULTS as error:
        if len(cases) == 1:
            return {cases[0]: error}
        return {case: _histories([case])[case] for case in cases}


def _suspending() -> dict[str, Q]:
    """For each kind of case, the events that can start a suspension under any version of its pack."""
    found: dict[str, Q] = defaultdict(Q)
    for digest in PackVersion.objects.values_list("pk", flat=True):
        with suppress(*FAULTS):  # a pack that does not load is named with each of its cases
            pack = stored_pack(digest)
            if (procedure := pack.file.procedure) and procedure.suspension:
                starts = procedure.suspension.starts
                corrections = [name for name, spec in procedure.events.items() if spec.corrects == starts.event]
                having = {name: plain(value) for name, value in starts.having.items()}
                found[pack.name] |= Q(type=starts.event, data__contains=having) | Q(type__in=corrections)
    return found


def _row_differences(what: str, stored: Model | None, given: Model | None) -> Iterator[str]:
    if stored is None or given is None:
        if stored is not given:
            yield f"{what} is {'missing' if given else 'stored, but its events give none'}"
        return
    for field in given._meta.concrete_fields:
        was, value = getattr(stored, field.attname), getattr(given, field.attname)
        if was != value and field.name != "id":
            yield f"{what} has {field.name} stored as {was}, but its events give {value}"
