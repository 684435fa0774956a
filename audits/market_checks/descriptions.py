"""What a check says of itself, for the command, the API and the pages."""

from typing import Any

from rules import words
from rules.screening.check import Check
from rules.screening.fields import Field

_HOLDS = {"money": "dollars", "integer": "whole number", "boolean": "yes or no", "instant": "date and time"}


def holds(field: Field) -> str:
    """Say what a field holds: its choices, or its type or unit with any limits."""
    if field.choices:
        return words.either(field.choices)
    text = field.unit or _HOLDS.get(field.type, field.type)
    if field.minimum is not None and field.maximum is not None:
        return f"{text}, {field.minimum} to {field.maximum}"
    if field.minimum is not None:
        return f"{text}, from {field.minimum}"
    return text if field.maximum is None else f"{text}, up to {field.maximum}"


def describe(check: type[Check]) -> dict[str, Any]:
    """Return a check's title, columns, settings, outputs and totals, as JSON."""
    return {
        "name": check.name,
        "title": check.title,
        "topic": check.topic.value,
        "section": check.section,
        "description": check.description(),
        "what_if": check.what_if,
        "columns": [
            _field(each) | {"required": not each.optional, "aliases": list(each.aliases)}
            for each in check.all_columns()
        ],
        "settings": [_field(each) | {"default": each.default} for each in check.all_settings()],
        "outputs": [_field(each) for each in check.outputs],
        "totals": [_field(each) for each in check.totals],
    }


def _field(field: Field) -> dict[str, Any]:
    return {
        "name": field.name,
        "type": field.type,
        "holds": holds(field),
        "choices": list(field.choices),
        "help": field.help,
    }
