from collections.abc import Hashable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from rules.checks._columns import CONSTRAINT, DESIGNATION, INTERVAL_START, megawatts
from rules.checks._counter_flow import Capacity, CounterFlow, day_ahead_capacity, is_off_line, supply_columns
from rules.checks._groups import MergedCheck, need_in_each, repeats
from rules.screening.check import Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column, Output, Setting
from rules.screening.results import CannotJudge, Doubt, Result, Row, Verdict, rows_named

_ZERO, _UNLIMITED = Decimal(0), Decimal("Infinity")
_NO_COUNTER_FLOW = Doubt(
    "designation",
    "No row gives counter-flow, so the table may lack those resources or sign its shift factors otherwise.",
)


class PivotalSuppliers(MergedCheck):
    """Runs the three-pivotal-supplier test. Give one row for each resource and Virtual Supply Award on a binding
    constraint; the rows of one constraint, market, interval and scenario make one result. Affiliates and control
    (4.5.1.1.12, 4.5.1.1.13) are inputs, and so is capacity after derates and awards. The check net-buyers works out
    who is a net buyer."""

    name = "pivotal-suppliers"
    title = "Three-pivotal-supplier test"
    topic = Topic.MARKET_POWER
    section = "39.7.2.2"
    pack = "competitive_paths"
    dated_by = "interval_start"
    grouped_by = ("constraint", "market", "interval_start")
    shared = ("gas_designation",)
    columns = (
        CONSTRAINT,
        Column(
            "market",
            "choice",
            "The market run",
            choices=("DAM", "HASP", "FMM", "RTD"),
            synonyms={"IFM": "DAM", "RTPD": "FMM"},
        ),
        INTERVAL_START,
        Column(
            "scenario",
            "choice",
            "In real time, the base case or one for Uncertainty Awards; a blank is the base",
            choices=("base", "upward", "downward"),
            optional=True,
        ),
        replace(RESOURCE, optional=False, help="The Resource ID, or a virtual award's node"),
        Column(
            "kind",
            "choice",
            "External supply does not count, nor does a virtual award at an intertie: give both as external",
            choices=("internal", "virtual", "external"),
        ),
        replace(COORDINATOR, optional=False),
        Column("affiliate_group", "text", "A name that the coordinator's Affiliates share", optional=True, upper=True),
        Column(
            "controlled_by",
            "text",
            "Under a Resource Control Agreement: the affiliate group in control, or the coordinator if it has none",
            optional=True,
            upper=True,
        ),
        Column("net_buyer", "boolean", "Whether the portfolio that controls it is a net buyer's"),
        Column("shift_factor", "number", "Negative if its output runs against the market flow on the constraint"),
        Column("scheduled_mw", "number", "Its dispatch in this run, or the virtual award", unit="MW"),
        megawatts("available_mw", "Internal supply: the top of its bid, after derates and awards", optional=True),
        Column("lowest_mw", "number", "Real time: the bottom of its bid, after awards", unit="MW", optional=True),
        Column("previous_mw", "number", "Real time: its last Dispatch Operating Point", unit="MW", optional=True),
        Column("ramp_rate", "number", "Real time: its Ramp Rate", unit="MW/minute", minimum=0, optional=True),
        Column(
            "off_line",
            "boolean",
            "Real time: yes if off-line in the last 15-minute interval; a blank is no",
            optional=True,
        ),
        Column("start_up_minutes", "number", "If off-line: its Start-Up Time", minimum=0, optional=True),
        megawatts("pmin", "Real time: its PMin, which an off-line unit needs", optional=True),
        Column("gas_designation", "boolean", "Yes if deemed non-competitive under 39.7.2.2(A)", optional=True),
    )
    settings = (
        Setting(
            "off_line_capacity",
            "choice",
            "What an off-line unit adds to the fringe",
            choices=("pmin_and_ramp", "ramp_only"),
        ),
    )
    outputs = (
        DESIGNATION,
        Output("pivotal_suppliers", "text", "The potentially pivotal portfolios, largest first"),
        Output("fringe_supply", "number", "Counter-flow available from all the others", unit="MW"),
        Output("pivotal_supply", "number", "Counter-flow that the pivotal portfolios cannot withhold", unit="MW"),
        Output("demand", "number", "The demand for counter-flow", unit="MW"),
    )

    def group_of(self, row: Row) -> Hashable:
        return super().group_of(row), row.get("scenario", "base")

    def heading(self, member: Row) -> dict[str, Any]:
        heading, scenario = super().heading(member), member.get("scenario", "base")
        return heading if scenario == "base" else heading | {"id": f"{heading['id']} {scenario}", "scenario": scenario}

    def needs(self, row: Row) -> list[str]:
        return [*super().needs(row), *supply_columns(row)]

    def merged(self, whole: Row, rows: list[Row]) -> Result:
        """Supply grows with an off-line unit's Ramp Rate, so a blank one matters only if its two extremes disagree."""
        most = self._assess(whole, rows, _UNLIMITED)
        virtual = [row for row in rows if row["kind"] == "virtual"]
        if copies := repeats(virtual, [column.name for column in self.columns]):
            most.working.append(f"A virtual award is given again in {rows_named(list(copies))}, and counted each time.")
        if not (blank := [row.number for row in rows if row.get("off_line") and "ramp_rate" not in row]):
            return most
        least, lack = self._assess(whole, rows, _ZERO), f"No ramp_rate was given in {rows_named(blank)}"
        if least.outputs["designation"] != most.outputs["designation"]:
            raise CannotJudge(f"{lack}, and the designation depends on how fast an off-line unit ramps.", "ramp_rate")
        if least.outputs != most.outputs:
            most.working.insert(1, f"{lack}. The figures assume no limit, and any rate gives the same designation.")
        return most

    def _assess(self, whole: Row, rows: list[Row], blank_ramp: Decimal) -> Result:
        count = self.pack_for(whole).parameter("pivotal_portfolios", int)
        flow = CounterFlow(rows, lambda row: self._capacity(row, blank_ramp), count, spare_net_buyers=True)
        facts = {"market": whole["market"], "gas_designation": whole.get("gas_designation", False)}
        fired = self.decide(whole, "designation", **facts, supply=flow.fringe + flow.kept, demand=flow.dispatched)
        return self.result(
            whole,
            Verdict.COMPUTED,
            fired,
            str(flow),
            *map(str, flow.portfolios),
            *(fired for each in flow.portfolios for fired in each.trace),
            doubts=[] if flow.portfolios else [_NO_COUNTER_FLOW],
            designation=fired.gives["designation"],
            pivotal_suppliers=flow.names,
            fringe_supply=flow.fringe,
            pivotal_supply=flow.kept,
            demand=flow.dispatched,
        )

    def _capacity(self, row: Row, blank_ramp: Decimal) -> Capacity:
        if row["market"] == "DAM":
            return day_ahead_capacity(row)
        if is_off_line(row):
            fired = self.decide(row, "short_start", **row.pick("resource", "market", "start_up_minutes"))
            highest, withholdable = self._once_started(row, blank_ramp) if fired.gives["counts"] else (_ZERO, _ZERO)
            return Capacity(highest, _ZERO, withholdable, [fired])
        reach = self._reach(row, row["ramp_rate"])
        highest = max(min(row["available_mw"], row["previous_mw"] + reach), _ZERO)
        minimum = min(highest, max(row["lowest_mw"], row.get("pmin", _ZERO), row["previous_mw"] - reach))
        return Capacity(highest, minimum, highest - minimum)

    def _once_started(self, row: Row, blank_ramp: Decimal) -> tuple[Decimal, Decimal]:
        """An off-line unit's available capacity under (B)(b)(vi), and what it can withhold under (B)(b)(iii)."""
        reading, pmin = self.pack_for(row).parameters.get("off_line_capacity"), row["pmin"]
        if reading == "ramp_only":
            need_in_each([row], lambda _: ["ramp_rate"])
        # A pack without the parameter does not hold such a unit to its Ramp Rate.
        reach = self._reach(row, row.get("ramp_rate", blank_ramp)) if reading else _UNLIMITED
        top = min(row["available_mw"], pmin + reach)
        withholdable = min(top, max(top - row["lowest_mw"], _ZERO) + pmin)
        return min(top, reach) if reading == "ramp_only" else top, withholdable

    def _reach(self, row: Row, ramp_rate: Decimal) -> Decimal:
        interval = "rtd_interval_minutes" if row["market"] == "RTD" else "fmm_interval_minutes"
        return ramp_rate * self.pack_for(row).parameter(interval, int)
