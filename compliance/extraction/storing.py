"""A text's pages and a suggestion as JSON that can be stored and read back."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import TypeAdapter

from compliance.extraction.suggesting.results import Suggestion
from compliance.extraction.text import Page

_PAGES = TypeAdapter(tuple[Page, ...])
_SUGGESTION = TypeAdapter(Suggestion)


def pages_to_json(pages: tuple[Page, ...]) -> Any:
    return _PAGES.dump_python(pages, mode="json", exclude_defaults=True)


def pages_from_json(stored: Any) -> tuple[Page, ...]:
    return _PAGES.validate_python(stored)


def suggestion_to_json(suggestion: Suggestion) -> Any:
    return _SUGGESTION.dump_python(suggestion, mode="json", exclude_defaults=True)


def suggestion_from_json(stored: Any) -> Suggestion:
    suggestion = _SUGGESTION.validate_python(stored)
    pairs = zip(suggestion.candidates, stored.get("candidates", ()), strict=True)
    return replace(suggestion, candidates=tuple(replace(each, value=_value(raw["value"])) for each, raw in pairs))


def _value(written: str) -> date | Decimal:
    """Left to itself, pydantic takes a price of 0 for January 1, 1970."""
    return date.fromisoformat(written) if re.match(r"\d{4}-", written) else Decimal(written)
