from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial

from rules import words
from rules.checks._columns import LMP, megawatts
from rules.checks._commitment_caps import COMPONENTS, Span, limited, through_minimum_run, within
from rules.checks._counter_flow import ZERO, Capacity, CounterFlow, day_ahead_capacity, is_off_line, supply_columns
from rules.checks._groups import agreed, need_in_each
from rules.checks.pivotal_suppliers import PivotalSuppliers
from rules.costs.working import Line, exact, figure
from rules.dates import pacific
from rules.engine.trace import FiredRule
from rules.files.source import PlacedError
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import Column, Output, Setting
from rules.screening.results import CannotJudge, Result, Row, Verdict

WHAT_IF = "This is a what-if under a 2018 proposal that is not in the tariff. It shows no violation."
_TYPES = ("generator", "pumped_storage", "demand_response", "participating_load", "non_generator")
_LONGEST_RUN_HOURS = 8784
_CHANGED = {
    "net_buyer": {"optional": True, "help": "Not used, since a net buyer can be pivotal"},
    "pmin": {"help": "Its lower operating limit, for an off-line unit in real time and for a Minimum Load Bid"},
}


def _flag(name: str, text: str) -> Column:
    return Column(name, "boolean", f"{text}; a blank is no", optional=True)


def _bid_columns(component: str) -> Iterator[Column]:
    name = words.name(component)
    for column, text in (
        (f"{component}_bid", f"Its {name} bid, if that is to be capped and mitigated"),
        (f"proxy_{component}_cost", f"Its proxy {name} cost, with no multiplier or opportunity cost"),
        (f"{component}_opportunity_cost", "Added after the multiplier; a blank is none"),
        (f"{component}_reference", "A negotiated or adjusted reference level, in place of those two"),
    ):
        yield Column(column, "money", text, minimum=0, optional=True)


@dataclass(frozen=True)
class Tested:
    """The test of one constraint in one interval. `flow` and `demand` are None if its suppliers were not tested."""

    designation: str
    working: list[FiredRule | Line | str]
    minimum_online: bool
    unloaded: Decimal
    flow: CounterFlow | None = None
    demand: Decimal | None = None

    @property
    def index(self) -> Fraction | None:
        if not self.flow or not self.demand or self.demand < 0:
            return None
        return exact(self.flow.fringe + self.flow.kept) / exact(self.demand)


class CommitmentMitigation(GroupCheck):
    """A what-if: applies CAISO's 2018 proposal to cap and mitigate commitment costs, which is not in the tariff. Give
    one row for each resource and Virtual Supply Award on a constraint in an interval, as for pivotal-suppliers, with
    the constraint's flow and limit. A row that has bids and proxy costs also gets the bids that would go to the market.
    No result is a violation or a finding."""

    name = "commitment-mitigation"
    title = "Commitment cost mitigation (a proposal)"
    topic = Topic.MARKET_POWER
    section = "Proposal 5.2.1"
    pack = "commitment_mitigation"
    what_if = True
    dated_by = "interval_start"
    grouped_by = PivotalSuppliers.grouped_by
    columns = (
        *(
            replace(each, **_CHANGED.get(each.name, {}))  # type: ignore[arg-type]
            for each in PivotalSuppliers.columns
            if each.name not in PivotalSuppliers.shared
        ),
        Column("flow_mw", "number", "The constraint's flow in the prevailing direction, on any of its rows", unit="MW"),
        megawatts("limit_mw", "The constraint's limit, on any of its rows"),
        _flag("critical_earlier", "Yes if the constraint was critical in an earlier pass of the run"),
        _flag("minimum_online", "Yes for a minimum online constraint, which needs no flow or shift factor"),
        Column("resource_type", "choice", "Of internal supply; a blank is generator", choices=_TYPES, optional=True),
        Column(
            "interval_minutes",
            "integer",
            "The interval's length; a blank is an hour day-ahead, and 15 in real time",
            minimum=1,
            maximum=1440,
            optional=True,
        ),
        Column("horizon_start", "instant", "Real time: the run's first interval; a blank is this one", optional=True),
        Column("horizon_minutes", "number", "Real time: the run's horizon; a blank is 60", minimum=0, optional=True),
        Column("initial_mw", "number", "Real time, later intervals: its MW before the run", unit="MW", optional=True),
        _flag("must_run", "Real time: yes if it has a Self-Schedule or an Ancillary Services Award"),
        _flag("within_minimum_run", "Real time: yes if it has not yet met its minimum run time"),
        Column(
            "min_run_hours",
            "number",
            "Its minimum run time; a blank is one interval",
            minimum=0,
            maximum=_LONGEST_RUN_HOURS,
            optional=True,
        ),
        replace(LMP, optional=True, help="The LMP at the resource, for a Minimum Load Bid"),
        *(column for component in COMPONENTS for column in _bid_columns(component)),
    )
    settings = (
        Setting("proposal_starts", "date", "The day on which it is supposed to begin; with none, the first phase"),
        Setting("first_phase_months", "integer", "More supposes a delay, and 0 the later phase", minimum=0),
    )
    outputs = (
        Output("mitigated", "boolean", "Whether the resource fails on this constraint in this interval"),
        Output(
            "designation",
            "choice",
            "The constraint's designation",
            choices=("not_critical", "competitive", "non_competitive"),
        ),
        Output("supply_index", "number", "The residual supply index: supply over demand, if there is any demand"),
        Output("pivotal_suppliers", "text", "The potentially pivotal portfolios, largest first"),
        *(
            Output(f"mitigated_{component}_bid", "money", "The bid after its cap, and any failure in the horizon")
            for component in COMPONENTS
        ),
    )

    def group_of(self, row: Row) -> Hashable:
        """A group is a horizon, since a failure in one interval reaches the bids for others."""
        super().group_of(row)
        if row["market"] == "DAM":
            return "DAM", pacific.day_of(row["interval_start"])
        return row["market"], row.get("horizon_start", row["interval_start"]).astimezone(UTC)

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        together: dict[Hashable, list[Row]] = defaultdict(list)
        for row in rows:
            together[row["constraint"], self._span(row), row.get("scenario", "base")].append(row)
        results = [result for members in together.values() for result in self._judge_constraint(members)]
        # The intervals in which each resource failed, under True, and those in which that is not known, under None.
        spans: dict[tuple[str | None, bool | None], list[Span]] = defaultdict(list)
        for result in results:
            spans[result.row.get("resource"), result.outputs.get("mitigated")].append(self._span(result.row))
        for result in results:
            if result.verdict is Verdict.COMPUTED:
                name = result.row["resource"]
                self._add_bids(result, spans[name, True], spans[name, None] + spans[None, None])
            result.working.append(WHAT_IF)
            yield result

    def test(self, rows: list[Row]) -> Tested:
        """Test one constraint in one interval, given all of its rows."""
        first = rows[0]
        self.need_whole(first)
        names = ("flow_mw", "limit_mw", "minimum_online", "critical_earlier")
        whole = Row({name: agreed(rows, name) for name in names})
        minimum_online, loading, unloaded = whole.get("minimum_online", False), None, ZERO
        if not minimum_online:
            whole.need("flow_mw", "limit_mw")
            if whole["flow_mw"] < 0:
                raise CannotJudge("The flow is negative. Give it, and the shift factors, in the prevailing direction.")
            unloaded = whole["limit_mw"] - whole["flow_mw"]
            loading = 100 * exact(whole["flow_mw"]) / exact(whole["limit_mw"]) if whole["limit_mw"] else 100
        facts = {"minimum_online": minimum_online, "critical_earlier": whole.get("critical_earlier", False)}
        scope = self.decide(first, "scope", market=first["market"], loading_percent=loading, **facts)
        if designation := scope.gives.get("designation"):
            return Tested(str(designation), [scope], minimum_online, unloaded)
        need_in_each(rows, self.needs)
        count = self.pack_for(first).parameter("pivotal_commitment_portfolios", int)
        flow = CounterFlow(rows, self._capacity, count, spare_net_buyers=False)
        demand, sums = flow.dispatched - unloaded, f"{figure(flow.dispatched)} dispatched - {figure(unloaded)} unloaded"
        fired = self.decide(first, "designation", supply=flow.fringe + flow.kept, demand=demand)
        line = Line("Demand for counter-flow", sums, exact(demand), "Proposal E.6", "MW")
        working: list[FiredRule | Line | str] = [fired, scope, line, str(flow), *map(str, flow.pivotal)]
        return Tested(str(fired.gives["designation"]), working, minimum_online, unloaded, flow, demand)

    def resource_test(self, row: Row, tested: Tested) -> FiredRule:
        """Decide whether one of a constraint's rows fails. The rule gives `mitigated`."""
        row.need(*self._own_columns(minimum_online=tested.minimum_online))
        return self.decide(
            row,
            "resource_test",
            resource_type=row.get("resource_type", "generator") if row["kind"] == "internal" else row["kind"],
            designation=tested.designation,
            minimum_online=tested.minimum_online,
            counter_flow=row.get("shift_factor", ZERO) < 0,
            scheduled_mw=row.get("scheduled_mw", ZERO),
            unloaded_mw=tested.unloaded,
        )

    def needs(self, row: Row) -> list[str]:
        return [*self._own_columns(minimum_online=False), *supply_columns(row)]

    def _own_columns(self, *, minimum_online: bool) -> list[str]:
        return ["resource", "kind", *([] if minimum_online else ["coordinator", "shift_factor", "scheduled_mw"])]

    def _judge_constraint(self, rows: list[Row]) -> list[Result]:
        try:
            tested = self.test(rows)
        except (CannotJudge, PlacedError) as error:
            return [self.not_judged(row, error) for row in rows]
        return [self._judge_row(row, tested) for row in rows]

    def _judge_row(self, row: Row, tested: Tested) -> Result:
        try:
            fired = self.resource_test(row, tested)
            counted = tested.flow and row["kind"] == "internal" and row["shift_factor"] < 0
            own = self._capacity(row).trace if counted else ()
        except (CannotJudge, PlacedError) as error:
            return self.not_judged(row, error)
        return self.result(
            row,
            Verdict.COMPUTED,
            fired,
            *tested.working,
            *own,
            mitigated=fired.gives["mitigated"],
            designation=tested.designation,
            supply_index=tested.index,
            pivotal_suppliers=tested.flow and tested.flow.names,
        )

    def _add_bids(self, result: Result, failed: list[Span], unknown: list[Span]) -> None:
        row = result.row
        for component in (each for each in COMPONENTS if f"{each}_bid" in row):
            added = self._attempt_bid(row, component, failed, unknown)
            result.working += [line for line in added.working if line not in result.working]
            result.outputs |= added.outputs
            result.rules = list(dict.fromkeys([*result.rules, *added.rules]))
            result.missing = list(dict.fromkeys([*result.missing, *added.missing]))
            if added.verdict is Verdict.NOT_JUDGED:
                result.verdict = added.verdict

    def _attempt_bid(self, row: Row, component: str, failed: list[Span], unknown: list[Span]) -> Result:
        def reaches(spans: list[Span]) -> bool:
            if component != "minimum_load":
                return bool(spans)
            return within(through_minimum_run(spans, row.get("min_run_hours", ZERO)), self._span(row)[0])

        bid_if = partial(limited, self, row, component)
        try:
            bid = bid_if(failed=reaches(failed))
            if not reaches(failed) and reaches(unknown) and bid_if(failed=True).amount != bid.amount:
                raise CannotJudge(
                    f"The {words.name(component)} bid depends on a row of its horizon that is not judged."
                )
        except (CannotJudge, PlacedError) as error:
            return self.not_judged(row, error)
        result = self.result(row, Verdict.COMPUTED, *bid.working)
        result.outputs[f"mitigated_{component}_bid"] = bid.amount
        return result

    def _minutes(self, row: Row) -> int:
        usual = 60 if row["market"] == "DAM" else self.pack_for(row).parameter("commitment_interval_minutes", int)
        return int(row.get("interval_minutes", usual))

    def _span(self, row: Row) -> Span:
        start = row["interval_start"].astimezone(UTC)
        return start, start + timedelta(minutes=self._minutes(row))

    def _capacity(self, row: Row) -> Capacity:
        capacity = day_ahead_capacity(row) if row["market"] == "DAM" else self._in_real_time(row)
        # Pumped storage supplies counter-flow, but is left out of what can be withheld (E.2.2).
        return replace(capacity, withholdable=ZERO) if row.get("resource_type") == "pumped_storage" else capacity

    def _in_real_time(self, row: Row) -> Capacity:
        if is_off_line(row):
            horizon = row.get("horizon_minutes", self.pack_for(row).parameter("shortest_horizon_minutes", int))
            fired = self.decide(row, "start", horizon_minutes=horizon, **row.pick("resource", "start_up_minutes"))
            pmin = min(row["pmin"], row["available_mw"]) if fired.gives["counts"] else ZERO
            return Capacity(pmin, ZERO, pmin, [fired])
        start = self._span(row)[0]
        if (elapsed := (start - row.get("horizon_start", start)) // timedelta(minutes=1)) < 0:
            raise CannotJudge(f"For {row['resource']}, horizon_start is after interval_start.")
        # A supplier can withhold from the start of the run, while the fringe ramps from the interval before (E.4.2).
        initial = row["initial_mw"] if elapsed else row.get("initial_mw", row["previous_mw"])
        step, reach = row["ramp_rate"] * self._minutes(row), row["ramp_rate"] * (elapsed + self._minutes(row))
        lowest = max(row["lowest_mw"], row.get("pmin", ZERO))
        facts = {"held_on": bool(row.get("must_run") or row.get("within_minimum_run")), "lowest_mw": lowest}
        fired = self.decide(row, "shut_down", resource=row["resource"], lowest_reachable_mw=initial - reach, **facts)
        top = max(min(row["available_mw"], initial + reach), ZERO)
        minimum = ZERO if fired.gives["may_stop"] else min(top, max(lowest, initial - reach))
        return Capacity(max(min(row["available_mw"], row["previous_mw"] + step), ZERO), minimum, top - minimum, [fired])
