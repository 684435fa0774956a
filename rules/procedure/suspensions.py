"""How long a case's suspension is, and when it ends. The pack's rules choose; this does the dates."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import partial

from rules import words
from rules.dates import pacific, periods
from rules.engine.fallback import declared
from rules.engine.pack import Pack, given
from rules.engine.schema import SuspensionTerms
from rules.engine.trace import FiredRule
from rules.procedure.caching import remembered, remembers
from rules.procedure.clocks import deadlines
from rules.procedure.history import Event, History
from rules.procedure.standing import standing

_TODAY = "today"
_NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True)
class OtherReading:
    parameter: str
    value: str
    ends: datetime | None


@dataclass(frozen=True)
class Suspension:
    days: int
    starts: datetime
    ends: datetime | None
    section: str
    escalated_by: tuple[str, ...]
    paused: tuple[datetime, datetime] | None
    steps: tuple[FiredRule, ...]
    lifted: bool = False
    other_reading: OtherReading | None = None

    def active_at(self, moment: datetime) -> bool:
        return is_in_force(self.starts, self.ends, moment)


def is_in_force(starts: datetime, ends: datetime | None, moment: datetime) -> bool:
    """Tell whether a suspension holds at the moment. It has no end while ADR is pending."""
    return starts <= moment and (ends is None or moment < ends)


def state_of(starts: datetime, ends: datetime | None, moment: datetime, *, lifted: bool) -> str:
    """Say whether a suspension is "in force", "lifted" or "ended" at the moment."""
    return "in force" if is_in_force(starts, ends, moment) else "lifted" if lifted else "ended"


@dataclass(frozen=True)
class _Verdict:
    """From `since` on, whether an earlier case counts against this one."""

    case: str
    since: datetime
    fired: FiredRule


def suspension(history: History, others: Iterable[History], as_of: datetime) -> Suspension | None:
    """Return the suspension that a case has imposed by `as_of`, even if it has ended, or None.

    `others` are the cases that might lengthen it.
    """
    terms = history.pack.procedure.suspension
    history = history.until(as_of)
    if terms is None or (notice := history.first(terms.starts)) is None:
        return None
    verdicts = list(_all_verdicts(as_of, history, terms, notice, others))
    result = _replay(history, terms, notice, verdicts)
    if (parameter := terms.other_reading) and any(parameter in fired.facts for fired in result.steps):
        value = next(v for v in history.pack.types[parameter].choices if v != history.pack.parameters[parameter])
        under_other = replace(history, pack=history.pack.with_parameters({parameter: value}))
        other = OtherReading(parameter, value, _replay(under_other, terms, notice, verdicts).ends)
        result = replace(result, other_reading=other)
    return result


def struck_out(history: History, others: Iterable[History], as_of: datetime) -> Suspension | None:
    """Return the latest suspension whose determination was struck out. It held until then."""
    strikes = _strikes(history, as_of)
    others = list(others) if strikes else ()
    for strike in reversed(strikes):
        if imposed := suspension(_before(history, strike), others, strike.at):
            because = f"The determination was struck out on {words.instant(strike.at)}, which lifts the suspension."
            imposed = replace(imposed, ends=min(imposed.ends or strike.at, strike.at), lifted=True, other_reading=None)
            return replace(imposed, steps=(_strike_rule(history, strike, because), _dates_rule(imposed)))
    return None


def _strikes(history: History, as_of: datetime) -> list[Event]:
    terms = history.pack.procedure.suspension
    return [event for event in history.events if terms and event.type == terms.struck_out_by and event.at <= as_of]


def _before(history: History, strike: Event) -> History:
    return replace(history, events=tuple(event for event in history.events if event.sequence < strike.sequence))


def _strike_rule(history: History, strike: Event, because: str) -> FiredRule:
    section = history.pack.procedure.events[strike.type].section
    return FiredRule("determination-struck-out", section, because, {"struck_out_at": strike.at}, {"counts": False})


def _all_verdicts(
    as_of: datetime, history: History, terms: SuspensionTerms, notice: Event, others: Iterable[History]
) -> Iterator[_Verdict]:
    """A case that has come to rest gives every later one the same verdict, so a replay judges it once."""
    pack = history.pack
    asker = history.coordinator, pack.source.text, *pack.parameters.values()
    timeless = _TODAY not in pack.decisions[terms.counts].uses
    for other in others:
        judge = partial(_verdicts_until, as_of, history, terms, notice, other)
        if timeless and remembers(other) and other.id != history.id and _at_rest(other, notice.at):
            for verdict in remembered(other, (asker, other.resource == history.resource), judge):
                yield _Verdict(verdict.case, notice.at, verdict.fired)
        else:
            yield from judge()


def _at_rest(history: History, moment: datetime) -> bool:
    """Whether its standing is the same from then on: no event is to come, no clock runs, and no rule asks the date."""

    def last_change() -> datetime:
        if not history.events or _TODAY in history.pack.decisions[history.pack.procedure.status].uses:
            return _NEVER
        ended = history.until(_NEVER)
        runs = (run for deadline in deadlines(ended, _NEVER).values() for run in deadline.runs or [deadline])
        expiries = (run.expires for run in runs if run.is_counting and not run.done)
        return max([*(event.at for event in (*history.events, *ended.events)), *expiries])

    return remembered(history, "last change", last_change) < moment


def _verdicts_until(
    as_of: datetime, history: History, terms: SuspensionTerms, notice: Event, other: History
) -> list[_Verdict]:
    """A determination that is struck out after this case's notice counted against it until then."""
    strike = next((event for event in _strikes(other, as_of) if event.order > notice.order), None)
    if strike is None:
        return _verdicts(history, terms, notice, other.until(as_of))
    verdicts = _verdicts(history, terms, notice, _before(other, strike).until(strike.at))
    because = f"Case {other.id}: its determination was struck out on {words.instant(strike.at)}, so it does not count."
    return [*verdicts, _Verdict(other.id, strike.at, _strike_rule(other, strike, because))] if verdicts else []


def _turning_points(history: History, since: datetime) -> set[datetime]:
    """Only a step that a person takes can change a suspension; reminders and the like cannot."""
    events = history.pack.procedure.events
    return {since, *(event.at for event in history.events if event.at > since and events[event.type].by)}


def _verdicts(history: History, terms: SuspensionTerms, notice: Event, other: History) -> list[_Verdict]:
    if other.id == history.id or (other.coordinator, other.pack.name) != (history.coordinator, history.pack.name):
        return []
    earlier = other.first(terms.starts)
    if earlier is None or earlier.order >= notice.order:
        return []
    verdicts: list[_Verdict] = []
    for moment in sorted(_turning_points(other, notice.at)):
        facts = declared(history.pack, standing(other, moment).facts)
        fired = history.pack.decide(terms.counts, {**facts, "same_resource": other.resource == history.resource})
        if not verdicts or verdicts[-1].fired.rule != fired.rule:
            verdicts.append(_Verdict(other.id, moment, replace(fired, because=f"Case {other.id}: {fired.because}")))
    return verdicts


def _replay(history: History, terms: SuspensionTerms, notice: Event, verdicts: list[_Verdict]) -> Suspension:
    """Apply each change from the moment it happened, so that what held before it is never rewritten."""
    first, *later = sorted(_turning_points(history, notice.at) | {verdict.since for verdict in verdicts})
    result = _as_known_at(first, history, terms, notice, verdicts)
    for moment in later:
        known = _as_known_at(moment, history, terms, notice, verdicts)
        if not result.active_at(moment):
            known = replace(known, ends=result.ends)
        elif known.ends is not None:
            known = replace(known, ends=max(known.ends, moment))
        result = known
    return replace(result, steps=(*result.steps, _dates_rule(result)))


def _as_known_at(
    moment: datetime, history: History, terms: SuspensionTerms, notice: Event, verdicts: list[_Verdict]
) -> Suspension:
    pack: Pack = history.pack
    latest = {verdict.case: verdict.fired for verdict in verdicts if verdict.since <= moment}
    counted = tuple(case for case, fired in latest.items() if given(fired, "counts", bool))
    facts = {**standing(history, moment).facts, "standing_earlier_failures": len(counted)}
    length, end = pack.decide(terms.length, facts), pack.decide(terms.end, facts)
    days = given(length, "days", int)
    noticed = pacific.wall_clock(notice.at)
    wall = datetime.combine(periods.add(noticed.date(), days, "days"), noticed.time())
    paused = None
    if "paused_from" in end.gives:
        paused = given(end, "paused_from", datetime), given(end, "paused_until", datetime)
        wall += max(pacific.wall_clock(paused[1]) - pacific.wall_clock(paused[0]), timedelta())
    ends = pacific.from_wall_clock(wall)
    if "not_before" in end.gives:
        ends = max(ends, given(end, "not_before", datetime))
    if "lifted_at" in end.gives:
        ends = given(end, "lifted_at", datetime)
    open_ended = end.gives.get("open_ended") is True
    trace = (*latest.values(), length, end)
    return Suspension(
        days, notice.at, None if open_ended else ends, length.section, counted, paused, trace, "lifted_at" in end.gives
    )


def _dates_rule(result: Suspension) -> FiredRule:
    until = f"until {words.instant(result.ends)}" if result.ends else "with no end date yet"
    return FiredRule(
        rule="suspension-dates",
        section=result.section,
        because=f"The suspension holds from {words.instant(result.starts)} {until}.",
        facts={"days": result.days, "starts": result.starts, "ends": result.ends},
    )
