"""The cut-off for manual requests (30.11.4.2), which also opens the same-day review (30.11.1.3)."""

from datetime import date, datetime, time, timedelta

from audits.thresholds.choices import Market
from compliance.rulebook.selectors import current_calendar, pack_in_force
from rules.dates import pacific

PACK = "manual_requests"


def market_day(trading_day: date, market: str) -> date:
    """Return the day on which the market runs for that Trading Day."""
    current_calendar().is_business_day(trading_day)  # names a year out of range before arithmetic overflows
    lead = pack_in_force(PACK, trading_day).parameter("day_ahead_lead_days", int) if market == Market.DAM else 0
    return trading_day - timedelta(days=lead)


def cut_off(trading_day: date, market: str) -> datetime:
    """Return when manual requests are due: on the market's day, or on the last Business Day before it."""
    day = current_calendar().on_or_before(market_day(trading_day, market))
    return pacific.at_time(day, pack_in_force(PACK, trading_day).parameter("cut_off_time", time))
