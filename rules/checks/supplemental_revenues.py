from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from rules import words
from rules.checks._columns import BID, DEFAULT_BID, INTERVAL_START, LMP
from rules.checks._groups import agreed, need_in_each, repeats
from rules.costs.working import Line, dollars, exact, figure, rounded
from rules.dates import pacific
from rules.engine.pack import given
from rules.files.source import PlacedError
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column, Output, Setting
from rules.screening.results import CannotJudge, Result, Row, Verdict

_PURPOSES = ("non_competitive_constraint", "ancillary_or_ruc", "minimum_dispatchable_level", "delta_dispatch", "other")
_CONDITIONS = ("purpose", "eligible_capacity", "csp_offer", "declined_cpm")
_FIGURES = ("energy_mwh", "bid", "lmp", "default_energy_bid")
_PERIOD_START = Output("period_start", "date", "The first day of the 30-day period")


class SupplementalRevenues(GroupCheck):
    """Works out what each Exceptional Dispatch accrues toward its 30-day limit. Give every Exceptional Dispatch of a
    resource, beginning with one that started a period. Section 43A is absent from our texts, so the limit in dollars
    and what is Eligible Capacity are inputs."""

    name = "supplemental-revenues"
    title = "Exceptional Dispatch supplemental revenues"
    topic = Topic.MARKET_POWER
    section = "39.10"
    pack = "supplemental_revenues"
    dated_by = "interval_start"
    grouped_by = ("resource",)
    columns = (
        COORDINATOR,
        replace(RESOURCE, optional=False),
        INTERVAL_START,
        Column("purpose", "choice", "Why it was dispatched: 39.10(1) to (4), or another reason", choices=_PURPOSES),
        Column("eligible_capacity", "boolean", "Whether the capacity dispatched is Eligible Capacity"),
        Column("csp_offer", "boolean", "Whether it has an offer in the Competitive Solicitation Process"),
        Column("declined_cpm", "boolean", "Whether it declined an Exceptional Dispatch CPM designation"),
        Column("energy_mwh", "number", "The Energy provided under Exceptional Dispatch", unit="MWh", minimum=0),
        BID,
        DEFAULT_BID,
        replace(LMP, help="The FMM or RTD LMP"),
        Column("revenue_limit", "money", "What it would get for the period at the CPM Soft Offer Cap", minimum=0),
    )
    settings = (
        Setting("negative_revenue", "choice", "What becomes of a negative result", choices=("counted", "zero")),
    )
    outputs = (
        Output("revenue", "money", "The supplemental revenue", caiso="caiso_revenue"),
        Output("running_total", "money", "What has accrued in the period, with this dispatch"),
        _PERIOD_START,
    )
    totals = (
        Output("resource", "text", "The resource"),
        _PERIOD_START,
        Output("revenue_limit", "money", "The period's limit"),
        Output("revenue", "money", "What accrued; blank if the period was not judged"),
    )

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        self.need_whole(rows[0])
        need_in_each(rows, lambda _: ["interval_start"])
        for start, period in self._periods(rows).items():
            try:
                need_in_each(period, self.needs)
                for number, original in repeats(period, ("interval_start", *_CONDITIONS, *_FIGURES)).items():
                    if fired := self.unshown(original, repeated=True):
                        raise CannotJudge(f"Row {number} repeats row {original.number}. {fired[0].because}")
                limit = rounded(agreed(period, "revenue_limit", "of one period"))
                results = self._accrue(period, start, limit)
                figures = {"revenue_limit": limit, "revenue": results[-1].outputs["running_total"]}
            except (CannotJudge, PlacedError) as error:
                results, figures = [self.not_judged(row, error) for row in period], {}
            self.add_total(resource=rows[0]["resource"], period_start=start, **figures)
            yield from results

    def finish(self) -> None:
        self.total_lines.sort(key=lambda line: (line["resource"], line["period_start"]))

    def _periods(self, rows: list[Row]) -> dict[date, list[Row]]:
        found: dict[date, list[Row]] = {}
        start, days = date.min, 0
        for row in sorted(rows, key=lambda row: row["interval_start"]):
            day = pacific.day_of(row["interval_start"])
            if (day - start).days >= days:
                start, days = day, self.pack_for(row).parameter("period_days", int)
            found.setdefault(start, []).append(row)
        return found

    def _accrue(self, period: list[Row], start: date, limit: Decimal) -> list[Result]:
        results, total = [], Decimal(0)
        # Rows of one interval go by their own values, so that their order in the file does not matter.
        for row in sorted(period, key=lambda row: ([row[name] for name in ("interval_start", *_FIGURES)], row.id)):
            fired, working = list(self.findings(row, "bars", **row.pick(*_CONDITIONS))), []
            revenue = Decimal(0)
            if not fired:
                working = [_earned(row)]
                fired = [self.decide(row, "accrual", earned=rounded(working[0].value), room=limit - total)]
                revenue = given(fired[0], "revenue", Decimal)
            total += revenue
            said = f"Since {words.day(start)}, {dollars(total)} of {dollars(limit)} has accrued."
            outputs: dict[str, Any] = {"revenue": revenue, "running_total": total, "period_start": start}
            results.append(self.result(row, Verdict.COMPUTED, *working, *fired, said, **outputs))
        return results


def _earned(row: Row) -> Line:
    energy, bid, lmp, default = (exact(row[name]) for name in _FIGURES)
    higher = f"the higher of the bid, {dollars(bid)}, and the LMP, {dollars(lmp)}"
    arithmetic = f"({higher}, less {dollars(default)}) x {figure(energy)} MWh"
    return Line("Revenue before the limit", arithmetic, (max(bid, lmp) - default) * energy, "39.10.5")
