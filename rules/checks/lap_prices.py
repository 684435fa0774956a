from collections import defaultdict
from collections.abc import Hashable, Mapping
from datetime import date
from typing import Any

from rules import words
from rules.checks._columns import INTERVAL_START, MARKET, NODE, megawatts
from rules.checks._groups import MergedCheck
from rules.costs.working import Line, dollars, exact, fact, figure
from rules.dates import pacific
from rules.library import Library
from rules.screening.check import Topic
from rules.screening.fields import Column, Output
from rules.screening.results import CannotJudge, Result, Row, Verdict, rows_named

_UNIT = "$/MWh"
_MARKETS = {name: "DAM" for name, market in MARKET.synonyms.items() if market == "DAM"} | {"RTPD": "FMM"}


class LapPrices(MergedCheck):
    """Works out the load-weighted average of the LMPs in a Load Aggregation Point. Give a row for each of its nodes.
    A LAP makes one result for each market and interval. Section 30.5.3.2 is absent from our texts, so the Demand that
    is left out is an input."""

    name = "lap-prices"
    title = "Load-weighted LAP prices"
    topic = Topic.PRICES
    section = "27.2.2"
    pack = "lap_prices"
    dated_by = "interval_start"
    grouped_by = ("lap", "market", "interval_start")
    shared = ("lap_type", "caiso_lap_price")
    columns = (
        Column("lap", "text", "The Load Aggregation Point", upper=True),
        Column(
            "lap_type",
            "choice",
            "Whether it is a Default or a Custom LAP",
            choices=("default", "custom"),
            synonyms={"DLAP": "default", "default LAP": "default", "CLAP": "custom", "custom LAP": "custom"},
        ),
        Column("market", "choice", "The market", choices=("DAM", "FMM", "RTD"), synonyms=_MARKETS),
        INTERVAL_START,
        NODE,
        Column("lmp", "money", "The LMP at the node", unit=_UNIT),
        megawatts("demand_mw", "The node's Demand: scheduled by the IFM, or in real time metered or distributed"),
        megawatts("excluded_mw", "The part that 27.2.1 and 30.5.3.2 leave out; a blank is none", optional=True),
        # The pack compares it, since a gap is not always a difference.
        Column("caiso_lap_price", "money", "CAISO's own price, on any of the rows", unit=_UNIT, optional=True),
    )
    outputs = (
        Output("lap_price", "number", "The load-weighted average of the LMPs", unit=_UNIT),
        Output("load_mw", "number", "The sum of the weights", unit="MW"),
    )

    def __init__(self, library: Library, settings: Mapping[str, str] | None = None) -> None:
        super().__init__(library, settings)
        self._listed: dict[str, dict[str, tuple[date, date]]] = defaultdict(dict)  # each node's first and last day

    def group_of(self, row: Row) -> Hashable:
        group = super().group_of(row)
        if "node" in row:
            nodes, day = self._listed[row["lap"]], pacific.day_of(row["interval_start"])
            first, last = nodes.get(row["node"], (day, day))
            nodes[row["node"]] = min(first, day), max(last, day)
        return group

    def merged(self, whole: Row, rows: list[Row]) -> Result:
        if len({row["node"] for row in rows}) < len(rows):
            raise CannotJudge("A node has more than one row for this LAP and interval.")
        weights = [exact(row["demand_mw"]) - exact(row.get("excluded_mw")) for row in rows]
        if min(weights) < 0:
            raise CannotJudge(f"Row {rows[weights.index(min(weights))].number} leaves out more than its Demand.")
        if not (load := exact(sum(weights))):
            raise CannotJudge("The LAP has no Demand in this interval, so there are no weights.")
        cost = exact(sum(weight * exact(row["lmp"]) for weight, row in zip(weights, rows, strict=True)))
        arithmetic = f"{dollars(cost)}, the sum of each node's MW x LMP, / {figure(load)} MW"
        average = Line("Weighted average", arithmetic, cost / load, self.section)
        theirs = whole.get("caiso_lap_price")
        gap = None if theirs is None else fact(abs(average.value - exact(theirs)))
        basis = self.decide(whole, "weights", market=whole["market"], lap_type=whole["lap_type"])
        fired = self.decide(whole, "comparison", lap_type=whole["lap_type"], caiso_lap_price=theirs, gap=gap)
        verdict = Verdict(str(fired.gives["verdict"]))
        zeros = [row.number for weight, row in zip(weights, rows, strict=True) if weight and not row["lmp"]]
        if zeros and verdict in (Verdict.DIFFERENCE, Verdict.LEAD):
            raise CannotJudge(
                f"CAISO's price is not the weighted average, but the LMP is zero in {rows_named(zeros)}, as OASIS "
                "writes it for a node that it did not price.",
                "lmp",
            )
        absent, remarks = self._absent(whole, rows)
        if absent and (unshown := self.unshown(whole, nodes_absent=absent, gap=gap)):
            return self.result(whole, Verdict.NOT_JUDGED, *remarks, *unshown, missing=["node"])
        outputs: dict[str, Any] = {"lap_price": average.value, "load_mw": load}
        return self.result(whole, verdict, fired, average, basis, *remarks, section=basis.section, **outputs)

    def _absent(self, whole: Row, rows: list[Row]) -> tuple[int, list[str]]:
        """How many of the day's nodes have no row, and a remark that names any node of the LAP that has none."""
        listed, day = self._listed[whole["lap"]], pacific.day_of(whole["interval_start"])
        if not (absent := sorted(listed.keys() - {row["node"] for row in rows})):
            return 0, []
        due = [node for node in absent if listed[node][0] <= day <= listed[node][1]]
        names = words.first_few(due or absent)
        where = "in other intervals" if due else "only on earlier or later days"
        return len(due), [f"There is no row for {names}, which the table lists in this LAP {where}."]
