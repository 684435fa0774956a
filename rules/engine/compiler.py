"""Turns a decision's rules into a durable-rules ruleset, refusing whatever the engine would get wrong."""

import math
from collections.abc import Iterator, Mapping
from itertools import chain, product

from rules import words
from rules.engine import adapter
from rules.engine.adapter import Operator, Test
from rules.engine.decision import CompiledDecision, CompiledRule, known_field, value_field
from rules.engine.schema import Decision, Rule
from rules.engine.trace import PLACEHOLDER, sentence
from rules.engine.values import Value, ValueType
from rules.files.source import Place, PlacedError, noting, raise_all

COMPARISONS: dict[str, Operator] = {
    "equals": "$eq",
    "not": "$neq",
    "above": "$gt",
    "at_least": "$gte",
    "below": "$lt",
    "at_most": "$lte",
}
_UNORDERED = {"boolean", "choice"}

Alternatives = list[list[Test]]
Types = Mapping[str, ValueType]


def check_placeholders(text: str, types: Types, place: Place) -> list[str]:
    """Return the names that a text has in braces, and refuse any that is no fact or parameter."""
    raise_all(list(unknown_placeholders(text, types, place)))
    return PLACEHOLDER.findall(text)


def unknown_placeholders(text: str, types: Types, place: Place) -> Iterator[PlacedError]:
    """Yield a fault for each name in braces that is no fact or parameter."""
    for name in PLACEHOLDER.findall(text):
        if name not in types:
            yield PlacedError(place, f"{{{name}}} is not a fact or a parameter{words.guess(name, types)}")


def compile_decision(decision: Decision, types: Types, readings: Mapping[str, str], place: Place) -> CompiledDecision:
    """Compile a decision's rules for the engine, or raise a PlacedError that holds every fault."""
    branches: Alternatives = []
    rule_of_branch: list[int] = []
    rules = []
    faults: list[PlacedError] = []
    for index, rule in enumerate(decision.rules):
        here = (*place, "rules", index)
        own: Alternatives = []
        for when in rule.when:
            with noting(faults):
                own += branches_of(when, types, (*here, "when"))
        branches += own
        rule_of_branch += [index] * len(own)
        with noting(faults):
            rules.append(_compile_rule(rule, _names(own), decision, types, readings, here))
    raise_all(faults)
    tested = _names(branches)
    if len(branches) > adapter.MAX_BRANCHES:
        raise _too_many_branches((*place, "rules"), len(branches))
    if 2 * len(tested) > adapter.MAX_FIELDS:
        raise PlacedError(place, f"tests {len(tested)} facts; the engine is safe with {adapter.MAX_FIELDS // 2}")
    return CompiledDecision(decision, rules, branches, rule_of_branch, types)


def _compile_rule(
    rule: Rule, tested: tuple[str, ...], decision: Decision, types: Types, readings: Mapping[str, str], place: Place
) -> CompiledRule:
    constants, references = {}, {}
    faults: list[PlacedError] = []
    for name, raw in rule.then.items():
        here = (*place, "then", name)
        with noting(faults):
            if name not in decision.gives:
                meant = words.guess(name, decision.gives)
                raise PlacedError(here, f"is not among the values that this decision `gives`{meant}")
            if _is_reference(raw, decision.gives[name], types, here):
                references[name] = raw
            else:
                constants[name] = _constant(raw, decision.gives[name], types, here)
    for name, output in decision.gives.items():
        if name not in rule.then and not output.optional and rule.then.keys() <= decision.gives.keys():
            faults.append(PlacedError((*place, "then"), f"does not give {name}"))
    with noting(faults):
        said = check_placeholders(rule.because, types, (*place, "because"))
    raise_all(faults)
    uses = tuple(dict.fromkeys([*tested, *references.values(), *said]))
    reading = readings.get(rule.reading) if rule.reading else None
    return CompiledRule(rule, uses, constants, references, sentence(rule.because, types), reading)


def branches_of(when: Mapping[str, object], types: Types, place: Place) -> Alternatives:
    """Expand a rule's conditions into lists of tests, of which any one list must hold in full.

    The engine's `$or` misses matches, so each combination of alternatives becomes a rule of its own.
    """
    parts = []
    faults: list[PlacedError] = []
    for name, condition in when.items():
        with noting(faults):
            parts.append(_alternatives(name, condition, types, (*place, name)))
    raise_all(faults)
    if (count := math.prod(map(len, parts))) > adapter.MAX_BRANCHES:
        raise _too_many_branches(place, count)
    branches = [list(chain.from_iterable(combination)) for combination in product(*parts)]
    if any(len(branch) > adapter.MAX_TESTS for branch in branches):
        raise PlacedError(place, f"has too many conditions; the engine is safe with {adapter.MAX_TESTS // 2}")
    return branches


def _alternatives(name: str, condition: object, types: Types, place: Place) -> Alternatives:
    if name not in types:
        raise PlacedError(place, f"is not a fact or a parameter{words.guess(name, types)}")
    if condition in ([], {}):
        raise PlacedError(place, "is empty")
    if isinstance(condition, list):
        return [branch for item in condition for branch in _alternatives(name, item, types, place)]
    if condition in ("known", "unknown"):
        if not types[name].optional:
            raise PlacedError(place, "is never unknown: only an optional fact can be")
        return [[Test(known_field(name), "$eq", int(condition == "known"))]]
    tests = _is_known(name, types)
    for word, operand in (condition if isinstance(condition, dict) else {"equals": condition}).items():
        if operand == []:
            raise PlacedError(place, "is empty")
        for item in operand if word == "not" and isinstance(operand, list) else [operand]:
            tests += _comparison(name, word, item, types, place)
    return [tests]


def _comparison(name: str, word: str, operand: object, types: Types, place: Place) -> list[Test]:
    kind = types[name]
    if word not in COMPARISONS:
        meant = words.guess(word, COMPARISONS)
        raise PlacedError(place, f"'{word}' is not a comparison; use {words.either(COMPARISONS)}{meant}")
    operator = COMPARISONS[word]
    if kind.type == "text" or (kind.type in _UNORDERED and operator not in {"$eq", "$neq"}):
        raise PlacedError(place, f"a {kind.type} value cannot be compared with '{word}'")
    if _is_reference(operand, kind, types, place):
        other = str(operand)
        return [*_is_known(other, types), Test(value_field(name), operator, value_field(other))]
    return [Test(value_field(name), operator, kind.encode(_constant(operand, kind, types, place)))]


def _is_known(name: str, types: Types) -> list[Test]:
    return [Test(known_field(name), "$eq", 1)] if types[name].optional else []


def _is_reference(raw: object, kind: ValueType, types: Types, place: Place) -> bool:
    if not isinstance(raw, str) or raw not in types or raw in kind.choices or kind.type == "text":
        return False
    if (types[raw].family, types[raw].choices) != (kind.family, kind.choices):
        raise PlacedError(place, f"{raw} is not of the same type ({kind.type})")
    return True


def _constant(raw: object, kind: ValueType, types: Types, place: Place) -> Value:
    try:
        value = kind.read(raw)
        kind.encode(value)
    except ValueError as error:
        alike = (name for name, other in types.items() if other.family == kind.family)
        raise PlacedError(place, f"{error}{words.guess(raw, kind.choices or alike)}") from error
    return value


def _names(branches: Alternatives) -> tuple[str, ...]:
    fields = (field for branch in branches for test in branch for field in (test.field, test.operand))
    return tuple(dict.fromkeys(field[2:] for field in fields if isinstance(field, str)))


def _too_many_branches(place: Place, count: int) -> PlacedError:
    return PlacedError(
        place, f"expands to {count} alternatives; the engine is safe with {adapter.MAX_BRANCHES}. Split the decision."
    )
