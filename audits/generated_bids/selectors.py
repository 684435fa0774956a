"""A resource's Generated Bids, from its stored cost data, prices and dispatches."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from audits.thresholds.choices import Market
from audits.thresholds.selectors import pricing
from compliance.master_file.selectors import cost_data_on, dispatches_between
from compliance.prices.selectors import charges_on, lmps_between
from compliance.registry.models import Resource
from compliance.rulebook.selectors import current_calendar, pack_in_force
from rules.costs.inputs import Dispatch, LevelsFile, Prices, ResourceData
from rules.costs.levels import Levels
from rules.dates import pacific
from rules.generated_bids.building import build
from rules.generated_bids.inputs import PACK, Obligation
from rules.generated_bids.results import GeneratedBid


def generated_bid_for(
    resource: Resource,
    day: date,
    market: str,
    obligation: Obligation,
    *,
    at: datetime,
    intertie: str = "",
    off_peak: bool = False,
) -> GeneratedBid:
    """Build the day's bids on the levels in effect at `at`. The caller decides who may see them.

    With an `intertie`, an import's dispatches take that node's stored LMPs in place of their own.
    """
    current_calendar().is_business_day(day)  # names a year that is out of range
    pack, costs = pack_in_force(PACK, day), cost_data_on(resource, day)
    data = costs.resource_data if costs else ResourceData(fuel="other")  # an import needs none
    prices: dict[str, Any] = {"gmc": charges.gmc} if (charges := charges_on(day)) else {}
    unpriced = 0
    if obligation.option == "lmp":
        first = day - timedelta(days=pack.parameter("import_lmp_days", int))
        prices["dispatches"], unpriced = _dispatches(resource, market, first, day, intertie.upper())
    file = LevelsFile(trading_day=day, market=Market(market).value, prices=Prices(**prices), resource=data)

    def levels() -> Levels:
        return pricing.price(resource, day, market, at=at, off_peak=off_peak).levels

    bid = build(file, obligation, pack, levels)
    if unpriced:
        said = f"No LMP is stored at {intertie.upper()} for {unpriced:,} of the dispatches, so they are left out."
        return replace(bid, cautions=[*bid.cautions, said])
    return bid


def _dispatches(resource: Resource, market: str, first: date, day: date, node: str) -> tuple[list[Dispatch], int]:
    """The dispatches that have a price, and the number that have none."""
    start, end = pacific.start_of(first), pacific.start_of(day)
    rows = dispatches_between(resource, market, start, end)
    lmps = {each.start: each.price for each in lmps_between(node, start, end, market=market)} if node else {}
    priced = [
        Dispatch(day=pacific.day_of(row.start), lmp=lmp, mwh=row.mwh, segment=row.segment)
        for row in rows
        if (lmp := lmps.get(row.start) if node else row.lmp) is not None
    ]
    return priced, len(rows) - len(priced)
