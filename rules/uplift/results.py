"""A day's costs and revenue by interval, and the payments that they net to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from rules import words
from rules.costs.working import rounded
from rules.dates import pacific
from rules.engine.trace import FiredRule
from rules.engine.values import plain

ZERO = Decimal(0)
COSTS = ("start_up", "minimum_load", "transition", "pumping", "energy", "awards")
PAYMENTS = {"day_ahead": ("IFM",), "real_time": ("RUC", "RTM")}
PAYMENT_NAMES = {"day_ahead": "day-ahead", "real_time": "RUC and real-time"}
_EXACT_PLACES = 18


def cents(amount: Decimal) -> Decimal:
    """Round to the cent. Twelfths do not end, so their last digits are dropped first, or they could decide a tie."""
    return rounded(rounded(amount, _EXACT_PLACES))


@dataclass(slots=True)
class Figures:
    """Eligible costs and revenue in dollars, unrounded. A positive `net` is a shortfall."""

    start_up: Decimal = ZERO
    minimum_load: Decimal = ZERO
    transition: Decimal = ZERO
    pumping: Decimal = ZERO
    energy: Decimal = ZERO
    awards: Decimal = ZERO
    revenue: Decimal = ZERO

    @classmethod
    def total(cls, parts: Sequence["Figures"]) -> "Figures":
        return cls(*(sum((getattr(part, name) for part in parts), ZERO) for name in (*COSTS, "revenue")))

    @property
    def net(self) -> Decimal:
        return sum((getattr(self, name) for name in COSTS), -self.revenue)

    def as_json(self, known: bool = True) -> dict[str, Any]:
        return {name: plain(cents(getattr(self, name))) if known else None for name in (*COSTS, "revenue", "net")}


@dataclass(frozen=True)
class Gap:
    """Something that the figures need and were not given. `markets` are those whose figures it leaves unknown."""

    missing: str
    said: str
    markets: tuple[str, ...]


@dataclass(frozen=True)
class Step:
    """A rule, and the spans of one market's day in which it held. One about the whole day has neither."""

    fired: FiredRule
    market: str = ""
    spans: Sequence[tuple[datetime, datetime]] = ()

    @property
    def where(self) -> str:
        return f"{self.market}, {say_spans(self.spans)}" if self.spans else ""

    @property
    def said(self) -> str:
        return f"{self.where}: {self.fired.because}" if self.spans else self.fired.because


@dataclass(slots=True)
class IntervalResult:
    start: datetime
    minutes: int
    market: str
    figures: Figures = field(default_factory=Figures)
    rules: dict[str, None] = field(default_factory=dict)  # an ordered set


@dataclass(frozen=True)
class Uplift:
    """One resource's Bid Cost Recovery for a day. A payment is None if a gap leaves it unknown."""

    trading_day: date
    payments: dict[str, Decimal | None]
    markets: dict[str, Figures]
    intervals: Sequence[IntervalResult]
    steps: Sequence[Step]
    gaps: Sequence[Gap]

    @property
    def total(self) -> Decimal | None:
        known = [amount for amount in self.payments.values() if amount is not None]
        return sum(known, ZERO) if len(known) == len(self.payments) else None

    @property
    def readings(self) -> list[str]:
        return list(dict.fromkeys(step.fired.reading for step in self.steps if step.fired.reading))

    def is_known(self, market: str) -> bool:
        return not any(market in gap.markets for gap in self.gaps)

    def sums(self) -> Iterable[str]:
        """Yield each market's sum in words."""
        for market, figures in self.markets.items():
            if self.is_known(market):
                shown = {name: words.money(cents(getattr(figures, name))) for name in (*COSTS, "revenue", "net")}
                costs = " + ".join(f"{words.name(name)} {shown[name]}" for name in COSTS if getattr(figures, name))
                yield f"{market}: {costs or 'no cost'} - revenue {shown['revenue']} = {shown['net']}"

    def as_json(self, intervals: bool = True) -> dict[str, Any]:
        known = {market: self.is_known(market) for market in self.markets}
        data: dict[str, Any] = {
            "trading_day": self.trading_day.isoformat(),
            "uplift": {name: plain(amount) for name, amount in self.payments.items()},
            "total": plain(self.total),
            "gaps": [gap.said for gap in self.gaps],
            "markets": [{"market": name, **each.as_json(known[name])} for name, each in self.markets.items()],
            "trace": [{**step.fired.as_json(), "where": step.where} for step in self.steps],
            "readings": self.readings,
        }
        if intervals:
            data["intervals"] = [
                {"start": pacific.iso(each.start), "minutes": each.minutes, "market": each.market}
                | each.figures.as_json(known[each.market])
                | {"rules": list(each.rules)}
                for each in self.intervals
            ]
        return data


def say_spans(spans: Sequence[tuple[datetime, datetime]]) -> str:
    """Write the first few spans of a day by the Pacific clock, with the zone, since an hour can repeat."""
    return words.first_few([_span(start, end) for start, end in spans], 6)


def _span(start: datetime, end: datetime) -> str:
    first, last = start.astimezone(pacific.PACIFIC), end.astimezone(pacific.PACIFIC)
    zone = "" if first.tzname() == last.tzname() else f" {first.tzname()}"
    until = "24:00" if last.date() > first.date() and not (last.hour or last.minute) else f"{last:%H:%M}"
    return f"{first:%H:%M}{zone} to {until} {last.tzname()}"


def say_interval(interval: IntervalResult) -> str:
    """Write an interval's time of day."""
    return _span(interval.start, interval.start + timedelta(minutes=interval.minutes))
