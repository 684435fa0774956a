"""A level as pages, the API and stored decisions hold it."""

from typing import Any

from rules import words
from rules.costs.results import Level

_UNITS = {"start_up": "a start", "minimum_load": "an hour", "transition": "a transition", "energy": "a MWh"}


def level_json(level: Level) -> dict[str, Any]:
    """Return a level as JSON, with its title and its unit."""
    return {
        "title": words.sentence_case(level.title),
        "bid_type": level.bid_type,
        "segment": level.segment,
        "configuration": level.configuration,
        "per": _UNITS[level.bid_type],
        **level.as_json(),
    }
