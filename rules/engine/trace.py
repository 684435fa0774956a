"""Why a result came out as it did, in plain English."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from rules.engine.values import Facts, Value, ValueType, plain
from rules.errors import Refusal

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True, slots=True)
class FiredRule:
    """One rule that held, with the facts that it used and the values that it gives."""

    rule: str
    section: str
    because: str
    facts: Facts = field(default_factory=dict)
    gives: Mapping[str, Value] = field(default_factory=dict)
    reading: str | None = None

    def as_json(self) -> dict[str, Any]:
        return {
            "rule": self.rule,
            "section": self.section,
            "because": self.because,
            "facts": {name: plain(value) for name, value in self.facts.items()},
            "reading": self.reading,
        }

    def refusal(self, **context: object) -> Refusal:
        return Refusal(self.rule, self.section, self.because, context)


def sentence(template: str, types: Mapping[str, ValueType]) -> Callable[[Facts], str]:
    """Puts values into the template. Not str.format, which would let a pack reach into attributes."""
    first, *rest = PLACEHOLDER.split(template)
    parts = [(name, types[name].say, after) for name, after in zip(rest[::2], rest[1::2], strict=True)]

    def say(values: Facts) -> str:
        text = first
        for name, say_value, after in parts:
            text += say_value(values.get(name)) + after
        return text

    return say
