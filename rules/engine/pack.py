"""A compiled rule pack, and asking it for a decision."""

import copy
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import TypeVar

from rules import words
from rules.engine import consistency, vocabulary
from rules.engine.compiler import compile_decision
from rules.engine.decision import CompiledDecision
from rules.engine.gaps import find_gap
from rules.engine.schema import PackFile, Procedure
from rules.engine.trace import FiredRule, sentence
from rules.engine.values import Facts, Value, ValueType
from rules.errors import EngineError, InputError, PackError
from rules.files.source import Place, PlacedError, Source, noting, placing, raise_all

T = TypeVar("T", bound=Value)


class Pack:
    """One version of a rule pack, checked and compiled, and ready to make decisions.

    Get one from a `Library`, or from a file with `Pack.load`. It has its `name` and `version`, the values of its
    `parameters`, the `types` of its facts and parameters, and in `file` everything that the YAML says.
    """

    def __init__(self, file: PackFile, source: Source) -> None:
        self.file = file
        self.source = source
        self.name = file.pack
        self.version = file.version
        faults: list[PlacedError] = []
        self.types = _types_of(file, faults)
        self.parameters: dict[str, Value] = {}
        for name, parameter in file.parameters.items():
            with noting(faults), placing(("parameters", name, "value")):
                self.parameters[name] = parameter.read_setting(parameter.value)
        decisions = file.decisions
        if file.procedure:
            with noting(faults):  # a faulty procedure implies no decisions, or each fault would be named twice
                consistency.check_procedure(file, file.procedure, self.types)
                decisions = {**decisions, **vocabulary.case_decisions(file.procedure)}
        faults += _faults_of_names(file)
        self.decisions: dict[str, CompiledDecision] = {}
        for name, decision in decisions.items():
            with noting(faults):
                self.decisions[name] = compile_decision(decision, self.types, file.readings, ("decisions", name))
        raise_all(faults)
        if file.procedure:
            consistency.check_status(file.procedure, self.decisions[file.procedure.status])
            consistency.check_privacy(file.procedure, self.decisions)

    @classmethod
    def load(cls, source: Source, *, stored: bool = False) -> "Pack":
        """Parse, check and compile a pack, or raise a PackError that names each line at fault.

        A `stored` pack has made decisions that must replay, so it is not refused for a gap in its rules.
        """
        try:
            pack = cls(source.parse(PackFile), source)
            if not stored:
                pack.check_gaps()
            return pack
        except PlacedError as error:
            raise PackError(source.locate(error)) from error
        except InputError as error:
            raise PackError(str(error)) from error

    def check_gaps(self) -> None:
        """Refuse a `match: first` decision for which there are facts that no rule covers."""
        for name, decision in self.file.decisions.items():
            if decision.match == "first" and (gap := find_gap(self, name)):
                raise PlacedError(("decisions", name), f"no rule covers the case in which {gap}")

    @property
    def procedure(self) -> Procedure:
        """The kind of case that the pack describes. Asking a pack that describes none is a PackError."""
        if self.file.procedure is None:
            raise PackError(f"The pack {self.name} does not describe a kind of case.")
        return self.file.procedure

    def covers(self, day: date) -> bool:
        """Say whether the day is within this version's effective dates."""
        return (self.file.effective.starts or day) <= day <= (self.file.effective.ends or day)

    def cautions(self, day: date, *names: str) -> list[str]:
        """Return what a result for `day` must say of the named amendments, or of all, that were in effect by then."""
        known = self.file.known_amendments
        chosen = (known[name] for name in names or known if name in known)
        return [f"{each.says} (Section {each.section})" for each in chosen if each.starts <= day]

    def with_parameters(self, overrides: Mapping[str, object]) -> "Pack":
        """Return the same rules under other parameter values. This pack does not change."""
        if not overrides:
            return self
        pack = copy.copy(self)
        pack.parameters = dict(self.parameters)
        for name, raw in overrides.items():
            if name not in self.parameters:
                raise PlacedError(("parameters", name), f"is not one of: {', '.join(self.parameters)}")
            with placing(("parameters", name)):
                pack.parameters[name] = self.file.parameters[name].read_setting(raw)
        return pack

    def parameter(self, name: str, kind: type[T]) -> T:
        """Return a parameter's value, or raise a PackError if it is missing or is not of this class."""
        value = self.parameters.get(name)
        if not isinstance(value, kind):
            raise PackError(f"{self.source.name}: the parameter {name} is missing or of the wrong type")
        return value

    def decide(self, name: str, facts: Facts) -> FiredRule:
        """Return the rule that settles a `one` or a `first` decision on these facts.

        It is an EngineError if no rule holds, or if several hold where only one may.
        """
        trace = self.findings(name, facts)
        if not trace or (len(trace) > 1 and self.decisions[name].decision.match != "first"):
            held = ", ".join(fired.rule for fired in trace) or "none"
            raise EngineError(f"{self.name}: the decision '{name}' needs exactly one rule to hold. Held: {held}.")
        return trace[0]

    def findings(self, name: str, facts: Facts) -> list[FiredRule]:
        """Return every rule of the decision that holds on these facts, in the pack's order."""
        if name not in self.decisions:
            raise PackError(f"{self.source.name}: there is no decision named {name}")
        if not facts.keys() <= self.types.keys():
            raise InputError(f"{self.name} has no fact named {', '.join(sorted(facts.keys() - self.types.keys()))}")
        return self.decisions[name].findings(facts, self.parameters)

    def enforce(self, name: str, facts: Facts) -> None:
        """Raise the first refusal of a decision whose rules each forbid something."""
        if fired := self.findings(name, facts):
            raise fired[0].refusal()

    def say(self, template: str, facts: Facts) -> str:
        """Fill facts and parameters into a template, in the words that a trace would use."""
        return sentence(template, self.types)({**facts, **self.parameters})


def given(step: FiredRule, name: str, kind: type[T]) -> T:
    """Return a value that a fired rule gives, checked to be of the type that the caller needs."""
    value = step.gives.get(name)
    if kind is Decimal and type(value) is int:
        value = Decimal(value)
    if not isinstance(value, kind):
        raise EngineError(f"The rule {step.rule} does not give {name} as {kind.__name__}.")
    return value


def _types_of(file: PackFile, faults: list[PlacedError]) -> dict[str, ValueType]:
    types = vocabulary.case_facts(file.procedure) if file.procedure else {}
    groups: dict[str, Mapping[str, ValueType]] = {"parameters": file.parameters, "facts": file.facts}
    for group, declared in groups.items():
        for name, kind in declared.items():
            if name in types:
                faults.append(PlacedError((group, name), "is already the name of a fact or a parameter"))
            types.setdefault(name, kind)
    return types


def _faults_of_names(file: PackFile) -> Iterator[PlacedError]:
    readings: dict[Place, str | None] = {("parameters", name): p.reading for name, p in file.parameters.items()}
    seen = set()
    for name, decision in file.decisions.items():
        if file.procedure and name in {vocabulary.AUTHORITY, vocabulary.ORDER}:
            yield PlacedError(("decisions", name), "is made from the procedure's events; choose another name")
        for index, rule in enumerate(decision.rules):
            place = ("decisions", name, "rules", index)
            if rule.id in seen:
                yield PlacedError((*place, "id"), f"another rule is already named {rule.id}")
            seen.add(rule.id)
            readings[place] = rule.reading
    for user, reading in readings.items():
        if reading and reading not in file.readings:
            meant = words.guess(reading, file.readings)
            yield PlacedError((*user, "reading"), f"'{reading}' is not among the pack's readings{meant}")
