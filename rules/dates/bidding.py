"""When a market takes Bids for a Trading Day (30.5.1(a))."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from rules.dates import pacific
from rules.engine.pack import Pack
from rules.files.source import PlacedError

_HOUR = timedelta(hours=1)


@dataclass(frozen=True)
class Window:
    opens: datetime
    closes: datetime
    first_hour: datetime
    lead: timedelta

    def applies_from(self, submitted_at: datetime) -> datetime:
        """The start of the first Trading Hour whose Bids were still open."""
        hours_closed = -((self.first_hour - self.lead - submitted_at) // _HOUR)
        return self.first_hour + max(hours_closed, 0) * _HOUR


def window(pack: Pack, market: str, trading_day: date) -> Window:
    """Return when a market opens and closes for a Trading Day's Bids."""
    if not date.min.year < trading_day.year < date.max.year:
        raise PlacedError(("trading_day",), f"{trading_day} is not a usable date.")
    eve, first_hour = trading_day - timedelta(days=1), pacific.start_of(trading_day)
    if market == "DAM":
        opens = pacific.start_of(trading_day - timedelta(days=pack.parameter("day_ahead_opens_days_before", int)))
        return Window(opens, pacific.at_time(eve, pack.parameter("day_ahead_closes", time)), first_hour, timedelta())
    lead = timedelta(minutes=pack.parameter("real_time_lead_minutes", int))
    opens = pacific.at_time(eve, pack.parameter("real_time_opens", time))
    return Window(opens, pacific.end_of(trading_day) - _HOUR - lead, first_hour, lead)
