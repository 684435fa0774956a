from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from rules.checks._columns import CONSTRAINT, DESIGNATION, INTERVAL_START, megawatts
from rules.checks._groups import MergedCheck, agreed, need_in_each, repeats
from rules.costs.working import figure
from rules.engine.trace import FiredRule
from rules.screening.check import Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column, Output, Setting
from rules.screening.results import CannotJudge, Doubt, Result, Row, Verdict, rows_named

_ZERO, _UNLIMITED = Decimal(0), Decimal("Infinity")
_NO_COUNTER_FLOW = Doubt(
    "designation",
    "No row gives counter-flow, so the table may lack those resources or sign its shift factors otherwise.",
)


@dataclass
class _Portfolio:
    """Each quantity is counter-flow: MW scaled by the shift factor."""

    name: str
    net_buyer: bool
    available: Decimal = _ZERO
    withholdable: Decimal = _ZERO
    minimum: Decimal = _ZERO
    dispatched: Decimal = _ZERO
    trace: list[FiredRule] = field(default_factory=list)

    def __str__(self) -> str:
        return (
            f"Counter-flow of {self.name}{', a net buyer' * self.net_buyer}: {figure(self.available)} MW available, "
            f"{figure(self.withholdable)} MW that can be withheld, {figure(self.dispatched)} MW dispatched."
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
        names = super().needs(row)
        if row.get("kind") == "internal":
            names.append("available_mw")
            if row["market"] != "DAM":
                names += ["start_up_minutes", "pmin"] if row.get("off_line") else ["previous_mw", "ramp_rate"]
                names.append("lowest_mw")
        return names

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
        portfolios = sorted(
            self._portfolios(rows, blank_ramp),
            key=lambda each: (-each.withholdable, each.minimum - each.available, each.name),
        )
        count = self.pack_for(whole).parameter("pivotal_portfolios", int)
        pivotal = [each for each in portfolios if each.withholdable and not each.net_buyer][:count]
        fringe = sum((each.available for each in portfolios if each not in pivotal), _ZERO)
        kept = sum((each.minimum for each in pivotal), _ZERO)
        demand = sum((each.dispatched for each in portfolios), _ZERO)
        gas = whole.get("gas_designation", False)
        fired = self.decide(
            whole, "designation", market=whole["market"], gas_designation=gas, supply=fringe + kept, demand=demand
        )
        names = ", ".join(each.name for each in pivotal) or "none"
        return self.result(
            whole,
            Verdict.COMPUTED,
            fired,
            f"Potentially pivotal: {names}. They cannot withhold {figure(kept)} MW; the rest have {figure(fringe)} MW.",
            *map(str, portfolios),
            *(fired for each in portfolios for fired in each.trace),
            doubts=[] if portfolios else [_NO_COUNTER_FLOW],
            designation=fired.gives["designation"],
            pivotal_suppliers=names,
            fringe_supply=fringe,
            pivotal_supply=kept,
            demand=demand,
        )

    def _portfolios(self, rows: list[Row], blank_ramp: Decimal) -> list[_Portfolio]:
        physical = Counter(row["resource"] for row in rows if row["kind"] != "virtual")
        if twice := [name for name, count in physical.items() if count > 1]:
            raise CannotJudge(f"The resource {min(twice)} is listed more than once.")
        groups = {
            name: agreed((row for row in rows if row["coordinator"] == name), "affiliate_group", f"of {name}") or name
            for name in sorted({row["coordinator"] for row in rows})
        }
        counted = ("internal", "virtual") if rows[0]["market"] == "DAM" else ("internal",)
        held: dict[str, list[Row]] = {}
        for row in sorted(rows, key=lambda row: row["resource"]):
            if row["kind"] in counted and row["shift_factor"] < 0:
                # A Resource Control Agreement moves resources, and no Virtual Supply Award ((B)(a)(vii)).
                controller = (row["kind"] == "internal" and row.get("controlled_by")) or row["coordinator"]
                held.setdefault(groups.get(controller, controller), []).append(row)
        portfolios = [_Portfolio(name, agreed(held[name], "net_buyer", f"of {name}")) for name in sorted(held)]
        for portfolio in portfolios:
            for row in held[portfolio.name]:
                self._add(portfolio, row, blank_ramp)
        return portfolios

    def _add(self, portfolio: _Portfolio, row: Row, blank_ramp: Decimal) -> None:
        # Charging delivers no Power, so its counter-flow is zero and never less (39.7.2.2(B)(a)(i)).
        dispatched = max(row["scheduled_mw"], _ZERO)
        highest = dispatched if row["kind"] == "virtual" else row["available_mw"]
        if row["market"] == "DAM":
            minimum, withholdable = _ZERO, highest
        elif row["lowest_mw"] > highest:
            raise CannotJudge(f"For {row['resource']}, lowest_mw is above available_mw.")
        elif row.get("off_line"):
            fired = self.decide(row, "short_start", **row.pick("resource", "market", "start_up_minutes"))
            portfolio.trace.append(fired)
            minimum = _ZERO
            highest, withholdable = self._once_started(row, blank_ramp) if fired.gives["counts"] else (_ZERO, _ZERO)
        elif "off_line" not in row and row["previous_mw"] == 0 < row["lowest_mw"]:
            raise CannotJudge(f"{row['resource']} was at 0 MW, below its bid. Say whether it was off-line.", "off_line")
        else:
            reach = self._reach(row, row["ramp_rate"])
            highest = max(min(highest, row["previous_mw"] + reach), _ZERO)
            minimum = min(highest, max(row["lowest_mw"], row.get("pmin", _ZERO), row["previous_mw"] - reach))
            withholdable = highest - minimum
        scale = -row["shift_factor"]
        portfolio.available += scale * highest
        portfolio.withholdable += scale * withholdable
        portfolio.minimum += scale * minimum
        portfolio.dispatched += scale * dispatched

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
