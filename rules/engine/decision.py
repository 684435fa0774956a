"""A compiled decision: facts in, the rules that hold out. Every decision runs through here, so it is kept lean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from rules.engine.adapter import Ruleset, Test
from rules.engine.schema import Decision, Rule
from rules.engine.trace import FiredRule
from rules.engine.values import Facts, Value, ValueType
from rules.errors import EngineError
from rules.files.source import PlacedError


def value_field(name: str) -> str:
    """Return the name of the engine's field that holds a fact's value."""
    return f"v_{name}"


def known_field(name: str) -> str:
    """Return the name of the engine's field that says whether a fact is known.

    Every comparison with null is false in the engine, so "unknown" is a field of its own.
    """
    return f"k_{name}"


@dataclass(frozen=True, slots=True)
class CompiledRule:
    rule: Rule
    uses: tuple[str, ...]
    constants: Mapping[str, Value]
    references: Mapping[str, str]
    say: Callable[[Facts], str]
    reading: str | None

    def step(self, values: Facts) -> FiredRule:
        """Return this rule as it fired on these values."""
        rule, gives = self.rule, dict(self.constants)
        for output, name in self.references.items():
            if (value := values[name]) is None:
                raise EngineError(f"The rule {rule.id} gives {name}, which is unknown.")
            gives[output] = value
        facts = {name: values[name] for name in self.uses}
        return FiredRule(rule.id, rule.section, self.say(values), facts, gives, self.reading)


class CompiledDecision:
    def __init__(
        self,
        decision: Decision,
        rules: Sequence[CompiledRule],
        branches: Sequence[Sequence[Test]],
        rule_of_branch: Sequence[int],
        types: Mapping[str, ValueType],
    ) -> None:
        self.decision, self.rules, self.branches, self.rule_of_branch = decision, rules, branches, rule_of_branch
        self.ruleset = Ruleset(branches, rule_of_branch)
        self.tested = tuple(dict.fromkeys(field[2:] for field in self.ruleset.fields))
        self.uses = tuple(dict.fromkeys(name for rule in rules for name in rule.uses))
        self._readers = [(name, types[name].native, types[name].choices, types[name]) for name in self.uses]
        self._encoders = [
            (name, types[name].encoder if field == value_field(name) else _is_known)
            for field in self.ruleset.fields
            for name in [field[2:]]
        ]

    def findings(self, facts: Facts, parameters: Mapping[str, Value]) -> list[FiredRule]:
        """Return every rule that holds, in the pack's order."""
        values = self.read(facts, parameters)
        return [self.rules[index].step(values) for index in self.ruleset.matches(self.encode(values))]

    def read(self, facts: Facts, parameters: Mapping[str, Value]) -> Facts:
        values: dict[str, Value | None] = {}
        for name, native, choices, kind in self._readers:
            raw = parameters[name] if name in parameters else facts.get(name)
            if type(raw) is native or raw in choices or (raw is None and kind.optional):
                values[name] = raw
            elif raw is None:
                raise PlacedError((name,), "is needed to decide, and was not given")
            else:
                try:
                    values[name] = kind.read(raw)
                except ValueError as error:
                    raise PlacedError((name,), str(error)) from error
        return values

    def encode(self, values: Facts) -> tuple[int, ...]:
        """Turn the values into the engine's integers, in the order of the ruleset's fields."""
        encoded = []
        for name, encoder in self._encoders:
            value = values[name]
            try:
                encoded.append(0 if value is None else encoder(value))
            except ValueError as error:
                raise PlacedError((name,), str(error)) from error
        return tuple(encoded)


def _is_known(value: Value) -> int:
    return 1
