"""Which daily prices have stopped arriving. Requests are still priced on the last one, so no error shows it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.conf import settings

from audits.thresholds.choices import Market
from audits.thresholds.selectors.elections import has_hydro_bid
from audits.thresholds.selectors.lookups import Moment, is_marked
from compliance.master_file.models import CostData
from compliance.prices import selectors as prices
from compliance.rulebook.selectors import current_calendar
from rules import words


@dataclass(frozen=True)
class Stale:
    """`latest` is the last day that has a price, and `expected` a later one that should have."""

    kind: str
    region: str
    latest: date
    expected: date

    @property
    def title(self) -> str:
        return f"Gas prices of {self.region}" if self.region else "Greenhouse gas prices"

    @property
    def detail(self) -> str:
        expected, latest = words.day(self.expected), words.day(self.latest)
        return f"None is stored for {expected}, so requests are priced on that of {latest}."


def stale_prices(in_force: Iterable[CostData], day: date, now: datetime) -> list[Stale]:
    """Return each daily price that this cost data uses and that lacks the last Business Day up to `day`.

    A price that was never stored is missing, not stale. Nor is a day stale that staff have marked as having no index.
    """
    regions, emits = set(), False
    for costs in in_force:
        data = costs.resource_data
        emits |= bool(data.ghg_emission_rate)
        if data.is_gas or has_hydro_bid(data, day):
            regions.add(costs.fuel_region)
    expected = _expected(day)
    stale = [each for region in sorted(regions - {""}) for each in _gas(region, day, expected, Moment(now))]
    if emits and (allowance := prices.ghg_price_on(day)) and allowance.day < expected:
        stale.append(Stale("ghg-prices", "", allowance.day, expected))
    return stale


def _expected(day: date) -> date:
    calendar = current_calendar()
    expected = calendar.on_or_before(day)
    for _ in range(settings.PRICE_GRACE_DAYS):
        expected = calendar.on_or_before(expected - timedelta(days=1))
    return expected


def _gas(region: str, day: date, expected: date, moment: Moment) -> Iterator[Stale]:
    rows = [row for market in Market.values if (row := prices.fuel_price_on(region, day, None, market))]
    latest = min((row.day for row in rows), default=expected)
    while latest < expected and is_marked(region, expected, moment):
        expected = current_calendar().on_or_before(expected - timedelta(days=1))
    if latest < expected:
        yield Stale("fuel-prices", region, latest, expected)
