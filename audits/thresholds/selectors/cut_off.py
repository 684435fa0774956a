"""The cut-off for manual requests (30.11.4.2), which also opens the same-day review (30.11.1.3)."""

from datetime import date, datetime, time, timedelta

from audits.thresholds.choices import Market
from compliance.rulebook.selectors import current_calendar, pack_in_force
from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack

PACK = "manual_requests"


def market_day(trading_day: date, market: str) -> date:
    """Return the day on which the market runs for that Trading Day."""
    current_calendar().is_business_day(trading_day)  # names a year out of range before arithmetic overflows
    return _market_day(pack_in_force(PACK, trading_day), trading_day, market)


def cut_off(trading_day: date, market: str) -> datetime:
    """Return when manual requests are due: on the market's day, or on the last Business Day before it."""
    return cut_off_under(pack_in_force(PACK, trading_day), current_calendar(), trading_day, market)


def cut_off_under(pack: Pack, calendar: Calendar, trading_day: date, market: str) -> datetime:
    """Return the cut-off that this pack and calendar would give."""
    calendar.is_business_day(trading_day)  # names a year out of range before arithmetic overflows
    day = calendar.on_or_before(_market_day(pack, trading_day, market))
    return pacific.at_time(day, pack.parameter("cut_off_time", time))


def _market_day(pack: Pack, trading_day: date, market: str) -> date:
    return trading_day - timedelta(days=pack.parameter("day_ahead_lead_days", int) if market == Market.DAM else 0)
