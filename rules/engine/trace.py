"""Why a result came out as it did, in plain English."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rules.engine.values import Facts, Value, ValueType, plain
from rules.errors import Refusal

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Step:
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


def fill(template: str, values: Facts, types: Mapping[str, ValueType]) -> str:
    """Put values into a sentence. Not str.format, which would let a pack reach into attributes."""
    return PLACEHOLDER.sub(lambda found: types[found[1]].say(values.get(found[1])), template)
