"""Where one case stands at a moment, and whether a step may be taken then."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from rules import words
from rules.dates import pacific
from rules.engine import vocabulary
from rules.engine.pack import Pack, given
from rules.engine.schema import TOOK_EFFECT
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.errors import RoleRefusal
from rules.files.source import PlacedError
from rules.procedure.caching import remembered
from rules.procedure.clocks import Deadline, deadlines
from rules.procedure.history import Event, History


@dataclass(frozen=True)
class Standing:
    status: str
    status_step: FiredRule
    deadlines: dict[str, Deadline]
    facts: Facts

    @property
    def runs(self) -> list[Deadline]:
        """Every run of every clock."""
        return [run for deadline in self.deadlines.values() for run in deadline.runs or [deadline]]


def standing(history: History, as_of: datetime) -> Standing:
    """Return a case's status, deadlines and facts at a moment."""
    history = history.until(as_of)
    return remembered(history, as_of.astimezone(UTC), lambda: _standing(history, as_of))


def _standing(history: History, as_of: datetime) -> Standing:
    procedure = history.pack.procedure
    facts = {**history.facts(), "today": pacific.day_of(as_of)}
    started = deadlines(history, as_of)
    for name, clock in procedure.clocks.items():
        facts[f"{name}_clock"] = started[name].state if name in started else "not_started"
        facts[f"{name}_due"] = started[name].due if name in started else None
        if clock.promised:
            facts[f"{name}_promised"] = started[name].promised if name in started else None
        if clock.repeats:
            facts.update(_run_dates(name, started[name].runs if name in started else ()))
    fired = history.pack.decide(procedure.status, facts)
    facts["status"] = status = given(fired, "status", str)
    return Standing(status, fired, started, facts)


def _run_dates(name: str, runs: Sequence[Deadline]) -> Facts:
    coming = min((run.due for run in runs if run.state == "open"), default=None)
    missed = max((run.due for run in runs if run.state in {"missed", "late", "lapsed"}), default=None)
    dates = zip(vocabulary.RUN_DATES, (coming, missed, runs[-1].due if runs else None), strict=True)
    return {f"{name}_{each}": day for each, day in dates}


def check_role(pack: Pack, action: str, role: str) -> None:
    """Raise a RoleRefusal unless the pack lets this role take the step named `action`."""
    for name in vocabulary.parts_of(vocabulary.AUTHORITY, pack.decisions):
        if fired := pack.findings(name, {"action": action, "role": role}):
            raise RoleRefusal(fired[0].rule, fired[0].section, fired[0].because)


def order_refusals(pack: Pack, action: str, facts: Facts) -> list[FiredRule]:
    """Return the rules that forbid a step on these facts.

    The pack's own timing rules come first, because they give the more telling reason.
    """
    decisions = filter(None, [pack.procedure.timing, *vocabulary.parts_of(vocabulary.ORDER, pack.decisions)])
    return [fired for name in decisions for fired in pack.findings(name, {**facts, "action": action})]


def check_order(history: History, event: Event) -> None:
    """Raise a Refusal unless the case allowed `event` at the time it took effect.

    For a correction, the corrected entry must have been allowed too. Who may take the step is for `check_role`.
    """
    before = history.as_known_to(event)
    if refusals := order_refusals(history.pack, event.type, standing(before, event.at).facts):
        raise refusals[0].refusal()
    if corrects := history.pack.procedure.events[event.type].corrects:
        mistake = next(other for other in reversed(before.events) if other.type == corrects)
        if right := history.put_right(mistake, event):
            if right.at > event.at:
                raise PlacedError((TOOK_EFFECT,), f"{words.instant(right.at)} is in the future.")
            check_order(replace(before, events=tuple(other for other in before.events if other != mistake)), right)


def check_step(history: History, event: Event, facts: Facts) -> None:
    """Enforce the event's `checks`. They see the case with the step taken, and the `facts` of the caller."""
    known = {**standing(history.as_known_to(event).plus(event), event.at).facts, **facts}
    for check in history.pack.procedure.events[event.type].checks:
        history.pack.enforce(check, known)
