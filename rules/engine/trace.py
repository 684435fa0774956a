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
    """One rule whose conditions held. A list of them is the trace behind a result.

    `rule` is its id, `section` the part of the tariff that it states, and `because` its explanation in plain English.
    `facts` are the values that it used, and `gives` those that it concludes. `reading` is what we take the tariff to
    mean, if the rule rests on a reading.
    """

    rule: str
    section: str
    because: str
    facts: Facts = field(default_factory=dict)
    gives: Mapping[str, Value] = field(default_factory=dict)
    reading: str | None = None

    def as_json(self) -> dict[str, Any]:
        """Return the rule as an entry of a stored trace. What it `gives` is left out."""
        return {
            "rule": self.rule,
            "section": self.section,
            "because": self.because,
            "facts": {name: plain(value) for name, value in self.facts.items()},
            "reading": self.reading,
        }

    def refusal(self, **context: object) -> Refusal:
        """Return the Refusal to raise when this rule forbids something."""
        return Refusal(self.rule, self.section, self.because, context)


def sentence(template: str, types: Mapping[str, ValueType]) -> Callable[[Facts], str]:
    """Return a function that puts values into the template.

    This is not str.format, which would let a pack reach into attributes.
    """
    first, *rest = PLACEHOLDER.split(template)
    parts = [(name, types[name].say, after) for name, after in zip(rest[::2], rest[1::2], strict=True)]

    def say(values: Facts) -> str:
        text = first
        for name, say_value, after in parts:
            text += say_value(values.get(name)) + after
        return text

    return say
