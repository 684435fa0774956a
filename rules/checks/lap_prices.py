from rules.checks._bids import MARKET
from rules.checks._market_power import INTERVAL_START, MergedCheck, megawatts
from rules.checks._prices import NODE
from rules.costs.working import Line, dollars, exact, fact, figure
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
        step = self.decide(whole, "comparison", lap_type=whole["lap_type"], caiso_lap_price=theirs, gap=gap)
        verdict = Verdict(str(step.gives["verdict"]))
        zeros = [row.number for weight, row in zip(weights, rows, strict=True) if weight and not row["lmp"]]
        if zeros and verdict in (Verdict.DIFFERENCE, Verdict.LEAD):
            raise CannotJudge(
                f"CAISO's price is not the weighted average, but the LMP is zero in {rows_named(zeros)}, as OASIS "
                "writes it for a node that it did not price.",
                "lmp",
            )
        return self.result(
            whole, verdict, step, average, basis, section=basis.section, lap_price=average.value, load_mw=load
        )
