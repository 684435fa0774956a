"""What a Market Participant's earlier violations add up to. They are added in the order of their dates."""

import unicodedata
from bisect import bisect_right
from collections import Counter, defaultdict
from datetime import date
from decimal import Decimal
from operator import itemgetter

from rules.conduct.violations import NOTHING, Violation
from rules.dates import periods

_NAMED = 5
_Dated = list[tuple[date, str]]


class Ladders:
    def __init__(self) -> None:
        self._of_rule: dict[str, _Dated] = defaultdict(list)
        self._unit_penalties: dict[tuple[str, str], _Dated] = defaultdict(list)
        self._unit_months: dict[tuple[str, str, date], _Dated] = defaultdict(list)
        self._unit_days: Counter[tuple[str, str, date]] = Counter()
        self._warnings: Counter[tuple[str, str, date]] = Counter()
        # Towards the limit for a day, before tripling and after it.
        self.limited: dict[date, Decimal] = defaultdict(lambda: NOTHING)
        self.levied: dict[date, Decimal] = defaultdict(lambda: NOTHING)

    def add(self, violation: Violation, kind: str | None) -> None:
        entry, unit, month = (violation.day, violation.id), _unit(violation), _month(violation)
        self._of_rule[violation.rule].append(entry)
        self._unit_months[month].append(entry)
        self._unit_days[*unit, violation.day] += 1
        self._warnings[month] += kind in {"warning", "penalty"}  # a penalty set by FERC may have taken its place
        if kind == "penalty":
            self._unit_penalties[unit].append(entry)

    def facts(self, violation: Violation, months: int) -> dict[str, int]:
        """Return the counts of earlier violations that the pack's rules test."""
        of_rule, penalties = self._of_rule[violation.rule], self._unit_penalties[_unit(violation)]
        return {
            "earlier": len(of_rule) - _first_within(of_rule, violation.day, months),
            "unit_penalties": len(penalties) - _first_within(penalties, violation.day, months),
            "unit_failures_today": self._unit_days[*_unit(violation), violation.day],
            "unit_failures_this_month": len(self._unit_months[_month(violation)]),
            "unit_warnings_this_month": self._warnings[_month(violation)],
        }

    def behind(self, violation: Violation, fact: str, count: int) -> list[str]:
        """Return the ids of the latest few violations that one of the `facts` counted."""
        entries = {
            "earlier": self._of_rule[violation.rule],
            "unit_penalties": self._unit_penalties[_unit(violation)],
        }.get(fact, self._unit_months[_month(violation)])
        return [id for _, id in entries[len(entries) - min(count, _NAMED) :]]


def _first_within(entries: _Dated, day: date, months: int) -> int:
    return bisect_right(entries, periods.add(day, -months, "months"), key=itemgetter(0))


def _unit(violation: Violation) -> tuple[str, str]:
    return violation.rule, same_name(violation.resource)


def _month(violation: Violation) -> tuple[str, str, date]:
    return *_unit(violation), violation.day.replace(day=1)


def same_name(name: str) -> str:
    """Return a name in the form in which it is compared.

    Capitals, commas, full stops and spacing do not make another participant or unit.
    """
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace(",", " ").replace(".", "").split())
