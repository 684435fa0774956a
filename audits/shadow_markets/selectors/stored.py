"""Reads the files of market days and results from the store."""

import hashlib
import json
from typing import Any

from audits.shadow_markets.models import Day, Outcome
from compliance.evidence.services.serving import open_stored
from compliance.evidence.storage.errors import StoreError
from rules.markets.day import MarketDay


def content(row: Day | Outcome) -> bytes:
    """Return a row's file, or raise StoreError if it is not the one that was sealed."""
    with open_stored(row) as file:
        found = file.read()
    if hashlib.sha256(found).hexdigest() != row.sha256:
        raise StoreError(f"The stored copy of {row.filename} has been changed. Ask the operator to run `verify`.")
    return found


def market_day(day: Day) -> MarketDay:
    """Return an uploaded day as the library's model."""
    return MarketDay.model_validate_json(content(day))


def answer(outcome: Outcome) -> dict[str, Any]:
    """Return a result as plain JSON, which a page reads several times faster than the library's models."""
    found: dict[str, Any] = json.loads(content(outcome))
    return found
