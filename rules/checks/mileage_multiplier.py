from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from datetime import datetime, timedelta
from decimal import Decimal

from rules import words
from rules.checks._columns import REGULATION, megawatts
from rules.checks._groups import need_in_each
from rules.costs.working import Line, exact, figure
from rules.dates import pacific
from rules.files.source import PlacedError
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import Column, Output
from rules.screening.results import CannotJudge, Result, Row

_FIGURES = ("mileage_mw", "procured_mw")


class MileageMultiplier(GroupCheck):
    """Works out the System Mileage Multiplier for each hour over a rolling week. Give the system's totals, in one row
    for each service and hour. A row gets the multiplier of the week that ends on its day. The first six days only feed
    later weeks, and have no result unless they carry CAISO's figure."""

    name = "mileage-multiplier"
    title = "System Mileage Multipliers"
    topic = Topic.PRICES
    section = "27.1.3"
    pack = "regulation_mileage"
    dated_by = "hour_start"
    merges = True
    columns = (
        REGULATION,
        Column("hour_start", "instant", "The start of the hour", aliases=("interval_start", "start")),
        megawatts("mileage_mw", "The Mileage provided by all resources with awards"),
        megawatts("procured_mw", "The Regulation capacity procured"),
    )
    outputs = (
        Output(
            "multiplier",
            "number",
            "The System Mileage Multiplier",
            caiso="caiso_multiplier",
            tolerance=Decimal("0.005"),  # a figure given to two places agrees
        ),
    )

    def group_of(self, row: Row) -> Hashable:
        row.need("service", "hour_start")
        clock = pacific.wall_clock(row["hour_start"])
        if clock.minute or clock.second:
            raise CannotJudge(f"{words.instant(row['hour_start'])} is not the start of an hour.")
        return row["service"], clock.hour

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        by_start = defaultdict(list)
        for row in rows:
            by_start[row["hour_start"]].append(row)
        first, last = pacific.day_of(min(by_start)), max(by_start)
        for row in rows:
            try:
                days = self.pack_for(row).parameter("week_days", int)
                early = (pacific.day_of(row["hour_start"]) - first).days < days - 1
                if not early or row["hour_start"] == last or "caiso_multiplier" in row:
                    yield self._week(row, days, by_start)
            except (CannotJudge, PlacedError) as error:
                yield self.not_judged(row, error)

    def _week(self, row: Row, days: int, by_start: Mapping[datetime, list[Row]]) -> Result:
        starts = _corresponding_hours(row["hour_start"], days)
        for start in starts:
            if start not in by_start:
                raise CannotJudge(f"Its week has no row for {words.instant(start)}.", *_FIGURES)
            if len(by_start[start]) > 1:
                raise CannotJudge(f"Its week has more than one row for {words.instant(start)}.")
        week = [by_start[start][0] for start in starts]
        need_in_each(week, lambda _: _FIGURES)
        mileage, procured = (exact(sum(each[name] for each in week)) for name in _FIGURES)
        fired = self.decide(row, "multiplier", procured_mw=procured)
        if not procured:
            return self.ruled(row, fired)
        label = f"From {words.day(pacific.day_of(starts[0]))}"
        arithmetic = f"{figure(mileage)} MW of Mileage / {figure(procured)} MW procured"
        line = Line(label, arithmetic, mileage / procured, fired.section, "times")
        return self.ruled(row, fired, line, multiplier=line.value)


def _corresponding_hours(last: datetime, days: int) -> list[datetime]:
    """When the clocks change, a day has the hour twice or not at all."""
    clock = pacific.wall_clock(last)
    if clock.toordinal() <= days:
        raise CannotJudge(f"{clock.date()} is not a usable date.")
    clocks = [(clock - timedelta(days=back)).replace(fold=fold) for back in range(days) for fold in (0, 1)]
    starts = {pacific.from_wall_clock(each) for each in clocks}
    return sorted(start for start in starts if pacific.wall_clock(start).hour == clock.hour)
