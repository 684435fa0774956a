from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

from rules import words
from rules.checks._groups import MergedCheck
from rules.costs.working import Line, figure
from rules.dates import periods
from rules.screening.check import Topic
from rules.screening.fields import COORDINATOR, TRADING_DAY, Column, Output
from rules.screening.results import CannotJudge, Result, Row, Verdict

_DAY = timedelta(days=1)
_ENERGY = ("measured_demand", "supply")


def _last_day(row: Row) -> date:
    day: date = row.get("through", row["trading_day"])
    if day < row["trading_day"]:
        raise CannotJudge(f"Row {row.number} ends before it begins.")
    return day


class NetBuyers(MergedCheck):
    """Works out whether a portfolio is a net buyer's, and so cannot be a pivotal supplier. Give its Measured Demand and
    Supply for every day of twelve months, by the day or in longer runs. Each portfolio makes one result."""

    name = "net-buyers"
    title = "Net buyers"
    topic = Topic.MARKET_POWER
    section = "39.7.2.2(B)(a)(vi)"
    pack = "competitive_paths"
    grouped_by = ("portfolio",)
    columns = (
        Column("portfolio", "text", "The affiliate group, or a coordinator that has none", upper=True),
        replace(COORDINATOR, help="The Affiliate, if each has rows of its own"),
        Column("physical_resources", "boolean", "Whether it has any physical resources"),
        TRADING_DAY,
        Column("through", "date", "The last Trading Day, if the row adds up several", optional=True),
        Column("measured_demand", "number", "Measured Demand", unit="MWh"),
        Column("supply", "number", "Supply", unit="MWh"),
    )
    outputs = (
        Output("net_buyer", "boolean", "Whether the portfolio is a net buyer's", caiso="caiso_net_buyer"),
        Output("daily_net_demand", "number", "The daily average of Measured Demand less Supply", unit="MWh"),
    )

    def merged(self, whole: Row, rows: list[Row]) -> Result:
        last = whole["trading_day"] = max(map(_last_day, rows))
        physical = any(row["physical_resources"] for row in rows)
        working = [self._average(whole, rows, last)] if physical else []
        average = working[0].value if working else None
        fired = self.decide(whole, "position", physical_resources=physical, daily_net_demand=average)
        return self.result(
            whole, Verdict.COMPUTED, fired, *working, net_buyer=fired.gives["net_buyer"], daily_net_demand=average
        )

    def _average(self, whole: Row, rows: list[Row], last: date) -> Line:
        if not date.min.year < last.year < date.max.year:
            raise CannotJudge(f"{last} is not a usable date.")
        first = periods.add(last + _DAY, -self.pack_for(whole).parameter("net_buyer_months", int), "months")
        used = sorted((row for row in rows if _last_day(row) >= first), key=lambda row: row["trading_day"])
        for name in sorted({row.get("coordinator", "") for row in used}):
            _need_each_day([row for row in used if row.get("coordinator", "") == name], name or whole.id, first, last)
        demand, supply = (sum(Fraction(row[name]) for row in used) for name in _ENERGY)
        if demand < 0:
            raise CannotJudge("Measured Demand is negative, as settlement data signs it. Give it as a positive figure.")
        days = (last - first).days + 1
        label = f"Daily average from {words.day(first)} to {words.day(last)}"
        arithmetic = f"({figure(demand)} - {figure(supply)}) / {days} days"
        return Line(label, arithmetic, Fraction(demand - supply, days), self.section, "MWh")


def _need_each_day(rows: list[Row], whose: str, first: date, last: date) -> None:
    expected = first
    for row in rows:
        if row["trading_day"] < first:
            raise CannotJudge(f"Row {row.number} runs across the period's start. Split it at {words.day(first)}.")
        if row["trading_day"] < expected:
            raise CannotJudge(f"{whose} has more than one row for {words.day(row['trading_day'])}.")
        if row["trading_day"] > expected:
            break
        expected = _last_day(row) + _DAY
    if expected <= last:
        period = f"{words.day(first)} to {words.day(last)}"
        raise CannotJudge(f"{whose} has no row for {words.day(expected)}, in the period {period}.", *_ENERGY)
