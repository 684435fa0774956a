"""Clears a small day while its sender waits, and stores nothing."""

import json
from tempfile import TemporaryFile
from typing import Any

from audits.shadow_markets.services import process
from compliance.locks import unless_taken
from compliance.rulebook.selectors import library
from compliance.web.rates import TooOften
from rules.errors import InputError
from rules.markets.day import MarketDay

LOCK = "clear at once"
SHARE_OF_LIMITS = 0.15
SECONDS, SPARE_SECONDS = 20, 10  # for the search, and for starting, pricing and writing
_RETRY_SECONDS = 5


def clear(day: MarketDay, gap: float) -> dict[str, Any]:
    """Return a day's result as JSON data. Only one is cleared at a time, since it holds a thread of the web server."""
    if excess := day.excess(SHARE_OF_LIMITS):
        raise InputError(f"{excess}. The `clear` command takes larger days.")
    terms = {"day": day.model_dump_json(), "supported": [], "mitigate": False, "gap": str(gap), "seconds": SECONDS}
    with unless_taken(LOCK) as free, TemporaryFile() as answer:
        if not free:
            raise TooOften("one such request at a time, among all users", _RETRY_SECONDS)
        try:
            process.solve(process.job_of(terms, library(fresh=True)), answer, SECONDS + SPARE_SECONDS, lambda _: True)
        except process.OutOfTime as error:
            raise InputError(f"{error} This route allows only {SECONDS} seconds: use the `clear` command.") from error
        answer.seek(0)
        result: dict[str, Any] = json.load(answer)["run"]["result"]
    return result
