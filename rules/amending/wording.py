"""A pack's values and conditions in words."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from pydantic import BaseModel

from rules import words
from rules.engine.schema import PackFile, Trigger
from rules.engine.trace import PLACEHOLDER
from rules.engine.values import ValueType
from rules.engine.vocabulary import case_facts

_COMPARISONS = {"equals": "", "not": "not ", "at_least": "at least ", "at_most": "at most "}
_IN_TIME = {"above": "after ", "below": "before ", "at_least": "no earlier than ", "at_most": "no later than "}


def heading(name: str) -> str:
    """Turn a name such as `adr_pending` or a rule's id into a heading."""
    return words.sentence_case(words.name(name.replace("-", "_")))


def plainly(value: Any) -> str:
    """Put any value of a pack into words. This serves those that have no wording of their own."""
    match value:
        case bool():
            return "yes" if value else "no"
        case BaseModel():
            return plainly(value.model_dump(exclude_defaults=True))
        case Mapping():
            nested = (Mapping, list, tuple)
            return ", ".join(
                f"{words.name(str(key))} ({plainly(item)})"
                if isinstance(item, nested)
                else f"{words.name(str(key))}: {plainly(item)}"
                for key, item in value.items()
            )
        case list() | tuple():
            between = "; " if any(isinstance(item, Mapping) for item in value) else ", "
            return between.join(map(plainly, value)) or "none"
    return "none" if value is None else words.name(str(value))


def dated(value: Any) -> str:
    """Put a value of an example into words, with a date or an instant as people write it."""
    with suppress(ValueError, OverflowError):
        if isinstance(value, str) and re.match(r"\d{4}-\d\d-\d\d", value):
            return (
                words.instant(datetime.fromisoformat(value)) if "T" in value else words.day(date.fromisoformat(value))
            )
    return plainly(value)


def within(path: Iterable[str]) -> str:
    """Name a place in an example, such as "case A, suspension, days"."""
    parts = ("rules that hold" if part == "fires" else part for part in path)
    return ", ".join(f"case {part}" if part.isupper() else words.name(part) for part in parts)


def kind(declared: ValueType) -> str:
    """Describe a type in words, such as "a date, if known"."""
    said = declared.traits.described
    return f"{said}, if known" if declared.optional else said


class Wording:
    """Puts one pack's values and conditions into words. A draft may name things that do not exist."""

    def __init__(self, file: PackFile) -> None:
        self.file = file
        self.events = file.procedure.events if file.procedure else {}
        self.types = {**(case_facts(file.procedure) if file.procedure else {}), **file.facts, **file.parameters}

    def value(self, raw: Any, declared: ValueType | None) -> str:
        with suppress(ValueError, ArithmeticError):
            if declared:
                declared.encode(value := declared.read(raw))  # 1e999999 is not to be written out
                return declared.say(value)
        return plainly(raw)

    def operand(self, raw: Any, declared: ValueType | None) -> str:
        """Say a constant, a fact, or a parameter with its value."""
        if not isinstance(raw, str) or raw not in self.types or (declared and raw in declared.choices):
            return self.value(raw, declared)
        if parameter := self.file.parameters.get(raw):
            return f"{self.value(parameter.value, parameter)} ({words.name(raw)})"
        return words.name(raw)

    def values(self, given: Mapping[str, Any], types: Mapping[str, ValueType]) -> str:
        return "; ".join(f"{words.name(name)} is {self.operand(raw, types.get(name))}" for name, raw in given.items())

    def conditions(self, alternatives: Iterable[Mapping[str, Any]]) -> str:
        each = (" and ".join(self._condition(*pair) for pair in when.items()) or "always" for when in alternatives)
        return "; or if ".join(each)

    def sentence(self, template: str) -> str:
        """Fill each parameter into a rule's explanation, and put each fact in brackets."""

        def filled(name: str) -> str:
            parameter = self.file.parameters.get(name)
            return self.value(parameter.value, parameter) if parameter else f"[{words.name(name)}]"

        return PLACEHOLDER.sub(lambda found: filled(found[1]), template)

    def step(self, name: str) -> str:
        return f"“{self.events[name].label}”" if name in self.events else words.name(name)

    def triggers(self, triggers: Iterable[Trigger]) -> str:
        return " or ".join(
            self.step(each.event) + (f" where {self.values(each.having, {})}" if each.having else "")
            for each in triggers
        )

    def decision(self, name: str) -> str:
        return f"“{self.file.decisions[name].title}”" if name in self.file.decisions else words.name(name)

    def _condition(self, name: str, condition: Any) -> str:
        if name in self.events and isinstance(condition, bool):
            return f"{self.step(name)} is {'' if condition else 'not '}recorded"
        if name == "action" and self.events and isinstance(condition, str):
            return f"the step is {self.step(condition)}"
        return f"{words.name(name)} is {self._test(condition, self.types.get(name))}"

    def _test(self, condition: Any, declared: ValueType | None) -> str:
        if isinstance(condition, list) and condition:
            either = "either " if len(condition) > 1 else ""
            return either + words.either([self._test(item, declared) for item in condition])
        if not isinstance(condition, dict):
            return self.operand(condition, declared)
        comparisons = _COMPARISONS | (_IN_TIME if declared and declared.type in {"date", "instant", "time"} else {})
        return " and ".join(
            comparisons.get(word, f"{word} ") + self.operand(item, declared)
            for word, operand in condition.items()
            for item in (operand if isinstance(operand, list) else [operand])
        )
