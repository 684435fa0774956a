"""Whether a request is filed too early for any document to support it. The audit pack's own tests say."""

from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any

from rules import words
from rules.audit import documentation
from rules.audit.documentation import Claim, Document, Finding
from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack

# The other tests depend on what a document says, not on when it was made.
_TESTS_OF_TIME = ("existed_in_time", "procurement_period")


@dataclass(frozen=True)
class TooEarly:
    """`findings` are the tests failed by a quote made at filing, and by one made on `supportable_from`."""

    supportable_from: date
    findings: tuple[Finding, ...]

    @property
    def because(self) -> str:
        day, (at_filing, *_) = words.day(self.supportable_from), self.findings
        return (
            "No document could support this request in an audit. A quote made at the moment of filing would not count. "
            f"{at_filing.step.because} A later one would not have existed at the request. "
            f"A request filed on or after {day} could be supported."
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "code": "too_early_to_support",
            "section": self.findings[0].step.section,
            "because": self.because,
            "supportable_from": self.supportable_from.isoformat(),
            "trace": [tested.step.as_json() for tested in self.findings],
        }


@lru_cache(maxsize=256)
def too_early(pack: Pack, calendar: Calendar, market: str, trading_day: date, filed_on: date) -> TooEarly | None:
    """Return why no document could support a request filed on this day, or None if one could.

    It tries a quote made at the moment of filing. If that fails, it tries filing on each day up to the Trading Day.
    """

    def failures(filed: date, quoted: date) -> list[Finding]:
        claim = Claim(market, trading_day, pacific.start_of(filed), Decimal(0))
        quote = Document(0, "quote", dated=quoted, time_of_day=time.min, gas_day=trading_day)
        tests = documentation.review_document(pack, calendar, claim, quote).findings
        return [tested for tested in tests if tested.test in _TESTS_OF_TIME and tested.result == "fail"]

    if not (at_filing := failures(filed_on, filed_on)):
        return None
    later = (filed_on + timedelta(days=n + 1) for n in range((trading_day - filed_on).days))
    first = next((day for day in later if not failures(day, day)), None)
    return None if first is None else TooEarly(first, (*at_filing, *failures(filed_on, first)))
