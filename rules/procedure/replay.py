"""Whether a stored decision comes out the same when it is made again."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from functools import lru_cache
from typing import Any

from rules.costs.commitment import commitment_level, methodology
from rules.costs.day import PricingDay
from rules.costs.energy import energy_level
from rules.costs.inputs import LevelsFile
from rules.costs.results import Level
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.errors import InputError, RulesError
from rules.files.source import Source
from rules.library import Library
from rules.procedure.assessment import Assessment, assess
from rules.procedure.caching import RememberingPack, remembered
from rules.procedure.history import History

Stored = Mapping[str, Any]
# What replaying a damaged or forged record can raise. It is then a difference, not a crash.
FAULTS = (RulesError, LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError)


def known_at(history: History, sequence: int) -> History:
    """Return the case as it was once the event with this sequence had been recorded."""
    if _sequences(history)[-1] <= sequence:
        return history
    return history.under_earlier_pack(lambda event: event.sequence > sequence).recorded_by(sequence)


def assessment_at(history: History, others: Iterable[History], sequence: int, as_of: datetime) -> Assessment:
    """Assess a case on what had been recorded up to that event, in this case and in the others."""
    begun = (other for other in others if other.id != history.id and _sequences(other)[0] <= sequence)
    known = (known_at(other, sequence) for other in begun)
    return assess(known_at(history, sequence), (other for other in known if other.events), as_of)


def assessment_differences(assessment: Assessment, stored: Stored) -> Iterator[str]:
    """Yield each way in which a stored assessment differs from the one made again.

    Results and the rules behind them are compared. Wording is not, since a later release may improve it.
    """
    again = assessment.results_as_json()
    for name, deadline in stored.get("deadlines", {}).items():
        if "runs" not in deadline and name in again["deadlines"] and _restarts(assessment, name):
            again["deadlines"][name].pop("runs")  # 0.1.0 stored only the latest run of such a clock
    for part in sorted(stored.keys() - {"trace", "id", "pack", "cautions"} | {"status", "deadlines", "suspension"}):
        if again.get(part) != stored.get(part):
            yield f"its {part} replays as {again.get(part)}, not {stored.get(part)}"
    if (rules := sorted(fired.rule for fired in assessment.trace)) != _rules(stored.get("trace", ())):
        yield f"it replays under other rules: {', '.join(rules)}"


def unreplayable(error: Exception) -> str:
    """Word an error that a replay raised as a difference."""
    return f"it cannot be replayed: {error if isinstance(error, RulesError) else repr(error)}"


class Replayer:
    """Makes decisions again under one set of packs. It remembers the latest, since records repeat themselves."""

    def __init__(self, packs: Iterable[Pack], calendar: Calendar) -> None:
        self.library, self._calendar = Library(map(RememberingPack, packs)), calendar
        self._rules = {
            (rule.id, rule.section): (pack, name)
            for pack in self.library.packs
            for name, decision in pack.file.decisions.items()
            for rule in decision.rules
        }
        self._fired = lru_cache(4096)(self._decide)
        self._day, self.level = lru_cache(8)(self._read_day), lru_cache(64)(self._level)

    def step(self, stored: Stored) -> FiredRule:
        """Fire a stored rule again on its own facts, or raise an InputError if it does not hold on them."""
        return self._fired(stored["rule"], stored["section"], tuple(stored["facts"].items()))

    def replay_within(self, stored: object) -> None:
        """Replay each fired rule of these packs, wherever in `stored` it is."""
        if isinstance(stored, dict):
            if "facts" in stored and (stored.get("rule"), stored.get("section")) in self._rules:
                self.step(stored)
                return
            stored = list(stored.values())
        if isinstance(stored, list):
            for item in stored:
                self.replay_within(item)

    def _decide(self, rule: str, section: str, recorded: tuple[tuple[str, Any], ...]) -> FiredRule:
        if (rule, section) not in self._rules:
            raise InputError(f"the rule {rule} of section {section} is in none of the packs recorded")
        (pack, decision), facts = self._rules[rule, section], dict(recorded)
        settings = {name: facts.pop(name) for name in pack.parameters.keys() & facts.keys()}
        as_set = pack.with_parameters(settings)
        for name in settings:  # an operator may choose a reading, but no one may set the tariff's own numbers
            if as_set.parameters[name] != pack.parameters[name] and not pack.file.parameters[name].reading:
                raise InputError(f"the rule {rule} was given {name} as {settings[name]}, which its pack does not say")
        # A fired rule keeps only its own facts. Others are stood in for, and a rule that uses one is passed over.
        compiled = pack.decisions[decision]
        absent = {name for name in compiled.uses if name not in facts and name not in pack.parameters}
        stand_ins = {name: pack.types[name].traits.example for name in absent}
        held = [fired for fired in as_set.findings(decision, stand_ins | facts) if absent.isdisjoint(fired.facts)]
        for fired in held if compiled.decision.match == "all" else held[:1]:
            if fired.rule == rule:
                return fired
        raise InputError(f"the rule {rule} does not hold on the facts recorded")

    def _read_day(self, inputs: str) -> PricingDay:
        return PricingDay.of(Source("inputs.json", inputs).parse(LevelsFile), self.library, self._calendar)

    def _level(self, inputs: str, bid_type: str, segment: int, configuration: str) -> Level:
        """`inputs` is the text of a `levels` file. Its other levels are not priced, which saves most of the time."""
        return level_on(self._day(inputs), bid_type, segment, configuration)


def level_on(day: PricingDay, bid_type: str, segment: int, configuration: str) -> Level:
    """Price one of a resource's levels."""
    if bid_type == "energy":
        return energy_level(day, day.stages[configuration], segment)
    return commitment_level(day, day.stages[configuration], bid_type, segment, methodology(day, bid_type))


def _sequences(history: History) -> list[int]:
    return remembered(history, "sequences", lambda: sorted(event.sequence for event in history.events) or [0])


def _restarts(assessment: Assessment, clock: str) -> bool:
    return bool(assessment.history.pack.procedure.clocks[clock].restarts)


def _rules(trace: Iterable[Stored]) -> list[str]:
    return sorted(str(fired.get("rule")) for fired in trace)
