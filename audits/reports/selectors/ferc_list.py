"""The values that one month's informational filing with FERC must hold (39.7.1.3.2.2)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import histories_of
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.rulebook.selectors import kinds_in_force
from rules import words
from rules.dates import pacific, periods
from rules.engine.pack import Pack
from rules.engine.schema import Clock
from rules.procedure import history
from rules.procedure.standing import standing

SECTION = "39.7.1.3.2"
NOT_LISTED = (
    "The filing must also hold any custom operations and maintenance adder negotiated under Section 39.7.1.1.2. "
    "Unless it was renegotiated here, the service has no record of it, so add it before you file. A calculated "
    "Opportunity Cost is listed only once it has been approved here."
)
# A step that only accepts something does not repeat it, so the list gives what was last put forward.
_PUT_FORWARD = ("proposal", "methodology", "values", "value")


@dataclass(frozen=True)
class Value:
    """A value that was established. `state` is that of the deadline for filing it."""

    case: Case
    kind: str
    step: str
    section: str
    established: date
    terms: str
    due: date
    state: str
    filed: date | None
    docket: str

    @property
    def filing(self) -> str:
        if self.filed:
            return f"Filed{' late' * (self.state == 'late')} on {words.day(self.filed)}, {self.docket}"
        return f"{'Overdue since' if self.state == 'missed' else 'Due by'} {words.day(self.due)}"


@dataclass(frozen=True)
class FercList:
    """`complete` is false until the month has ended."""

    month: date
    due: date | None
    complete: bool
    values: list[Value]
    not_listed: str = NOT_LISTED


def for_month(user: User, month: date, now: datetime) -> FercList:
    """List the values established in the Pacific month that begins on `month`. Each starts a filing's clock."""
    require_role(user, *AUDIT_STAFF, to="see the list for FERC")
    last = periods.month_end(month)
    starts, ends = pacific.start_of(month), pacific.end_of(last)
    packs = [pack for pack in kinds_in_force(min(last, pacific.day_of(now))) if _clocks(pack)]
    active = Event.objects.filter(at__gte=starts, at__lt=ends).values("case")
    cases = Case.objects.filter(kind__in=[pack.name for pack in packs], pk__in=active)
    pasts = histories_of(cases.select_related("coordinator", "resource"))
    values = [value for case, past in pasts.items() for value in _values(case, past, now)]
    values = [value for value in values if month <= value.established <= last]
    dues = [
        periods.add(last, pack.parameter(clock.length, int), clock.unit)
        for pack in packs
        for clock in _clocks(pack).values()
        if clock.unit != "business_days"
    ]
    due = min([*dues, *(value.due for value in values)], default=None)
    return FercList(month, due, ends <= now, sorted(values, key=lambda value: (value.established, value.case.pk)))


def _clocks(pack: Pack) -> dict[str, Clock]:
    return {name: clock for name, clock in pack.procedure.clocks.items() if clock.section.startswith(SECTION)}


def _values(case: Case, past: history.History, now: datetime) -> Iterator[Value]:
    events, deadlines = past.until(now).events, standing(past, now).deadlines
    for name, clock in _clocks(past.pack).items():
        for place, event in enumerate(events):
            if not event.is_any(clock.starts):
                continue
            run = [run for run in deadlines[name].runs or [deadlines[name]] if run.started <= event.at][-1]
            filing = next((e for e in events if e.at == run.done and e.is_any(clock.met_by)), None)
            spec = past.pack.procedure.events[event.type]
            terms = _said(past.pack, event, event.fields)
            if any(trigger.having for trigger in clock.starts if trigger.event == event.type):
                earlier = (_said(past.pack, each, _PUT_FORWARD) for each in reversed(events[:place]))
                terms = [*next(filter(None, earlier), []), *terms]
            yield Value(
                case=case,
                kind=past.pack.file.title,
                step=spec.label,
                section=spec.section,
                established=pacific.day_of(event.at),
                terms="\n".join(terms),
                due=run.due,
                state=run.state,
                filed=pacific.day_of(run.done) if run.done else None,
                docket=str(filing.fields.get("docket") or "") if filing else "",
            )


def _said(pack: Pack, event: history.Event, names: Iterable[str]) -> list[str]:
    lines = []
    for name, spec in pack.procedure.events[event.type].fields.items():
        if name in names and (value := event.fields.get(name)) is not None:
            shown = words.name(str(value)) if spec.choices else str(value)
            shown = words.money(value) if isinstance(value, Decimal) and spec.type == "money" else shown
            shown = words.day(value) if isinstance(value, date) and spec.type == "date" else shown
            lines.append(f"{spec.label or words.sentence_case(words.name(name))}: {shown}")
    return lines
