"""The penalty and the market adjustment for inaccurate meter data (37.11)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from rules import words
from rules.conduct.violations import NOTHING, Hour, MeterData, Sanction
from rules.costs.working import Line, dollars, exact, figure, rounded
from rules.dates import pacific
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.errors import InputError

PACK = "meter_data_penalties"
_NAMED = 5
_REPEATED_HOUR = 25


@dataclass(frozen=True)
class PricedHour:
    hour: Hour
    price: Decimal
    adjusts: bool
    step: FiredRule

    @property
    def value(self) -> Fraction:
        return abs(exact(self.hour.mwh)) * exact(self.price)


def hour_ending(start: datetime) -> int:
    """Return an hour's number as CAISO gives it. The hour that the autumn's long day repeats is 25."""
    local = start.astimezone(pacific.PACIFIC)
    return _REPEATED_HOUR if local.fold else local.hour + 1


def price_hours(data: MeterData, pack: Pack) -> list[PricedHour]:
    """Price each hour that is in error. An InputError names any that has no LMP."""
    hours = sorted((hour for hour in data.hours if hour.mwh), key=lambda hour: (hour.start, hour.node))
    if unpriced := [hour for hour in hours if hour.lmp is None]:
        more = f"; and {len(unpriced) - _NAMED:,} more" if len(unpriced) > _NAMED else ""
        raise InputError(f"There is no LMP for {'; '.join(map(_named, unpriced[:_NAMED]))}{more}.")
    rule_for = {owes: pack.decide("pricing", {"rerun": data.rerun, "owes_market": owes}) for owes in (True, False)}
    return [
        PricedHour(hour, max(hour.lmp, given(fired, "floor", Decimal)), given(fired, "adjusts", bool), fired)
        for hour in hours
        for fired in [rule_for[hour.mwh > 0]]
        if hour.lmp is not None
    ]


def penalty(data: MeterData, pack: Pack) -> Sanction:
    """Return the penalty and the market adjustment for inaccurate meter data, with their working."""
    last_day = pacific.day_of(max(hour.start for hour in data.hours))
    return replace(_penalty(data, pack), cautions=pack.cautions(last_day))


def _penalty(data: MeterData, pack: Pack) -> Sanction:
    share = pack.decide("share", {"found_by": data.found_by, "after_reissue": data.after_reissue})
    if not (rate := exact(given(share, "percent", Decimal)) / 100):
        return Sanction("none", NOTHING, pack.file.edition, [share])
    days: dict[date, list[PricedHour]] = {}
    for each in (hours := price_hours(data, pack)):
        days.setdefault(pacific.day_of(each.hour.start), []).append(each)
    largest = {
        "largest_penalty": rounded(max((rate * _value(day) for day in days.values()), default=0)),
        "largest_charge": rounded(max((rate * _value(day) + _owed(day) for day in days.values()), default=0)),
    }
    threshold = pack.decide("threshold", largest)
    trace = [share, *{each.step.rule: each.step for each in hours}.values(), threshold]
    working = [Line(f"Value, {words.day(day)}", _sum(each), _value(each), share.section) for day, each in days.items()]
    if not given(threshold, "imposed", bool):
        return Sanction("none", NOTHING, pack.file.edition, trace, working)
    amount, adjustment = rounded(rate * _value(hours)), rounded(_owed(hours))
    working.append(Line("Penalty", f"{figure(rate * 100)}% of {dollars(_value(hours))}", exact(amount), share.section))
    if owing := [each for each in hours if each.adjusts]:
        working.append(Line("Market adjustment", _sum(owing), exact(adjustment), owing[0].step.section))
    return Sanction("penalty", amount, pack.file.edition, trace, working, adjustment)


def _value(hours: Sequence[PricedHour]) -> Fraction:
    return sum((each.value for each in hours), Fraction())


def _owed(hours: Sequence[PricedHour]) -> Fraction:
    return _value([each for each in hours if each.adjusts])


def _sum(hours: Sequence[PricedHour]) -> str:
    count = len({each.hour.start for each in hours})
    mwh = sum(abs(exact(each.hour.mwh)) for each in hours)
    raised = sum(each.price != each.hour.lmp for each in hours)
    floor = f" ({raised:,} raised to the floor)" if raised else ""
    return f"{figure(mwh)} MWh in {count:,} hour{'s' * (count != 1)}, each at its own price{floor}"


def _named(hour: Hour) -> str:
    when = f"hour ending {hour_ending(hour.start)} of {words.day(pacific.day_of(hour.start))}"
    return f"{hour.node} in {when}" if hour.node else when
