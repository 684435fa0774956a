"""The proposal on commitment cost mitigation, by its market check, on a run's own flows and shift factors."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import UTC, timedelta
from decimal import Decimal
from itertools import accumulate
from typing import Any

import numpy as np

from rules import words
from rules.checks._commitment_caps import Span, limited, through_minimum_run, within
from rules.checks.commitment_mitigation import CommitmentMitigation
from rules.costs.working import fact, rounded
from rules.dates import pacific
from rules.files.source import PlacedError
from rules.library import Library, shipped
from rules.markets.commitment_costs import CommitmentWhatIf, CriticalConstraint, LoweredCost, Phase
from rules.markets.day import MarketDay
from rules.markets.fields import at
from rules.markets.levels import units_in
from rules.markets.mitigation import UNDATED, Suppliers
from rules.markets.network import Grid
from rules.markets.reporting import SMALL_MW, trimmed
from rules.markets.resources import Resource, Unit
from rules.markets.result import Constraint, Result
from rules.screening.results import CannotJudge, Row, Verdict

_ZERO = Decimal(0)
_TYPES = {"demand_response": "demand_response", "participating_load": "participating_load"}
_EXEMPT = ("demand_response", "participating_load", "virtual", "import")


class CommitmentPass:
    """Caps a day's commitment costs, and mitigates them after a run on the capped bids. The day is one horizon."""

    def __init__(self, day: MarketDay, phase: Phase, library: Library | None = None) -> None:
        self.day, self.phase = day, phase
        self.check = CommitmentMitigation(library or shipped(), {"first_phase_months": "0"} if phase == "later" else {})
        midnight = pacific.start_of(day.trading_day) if day.trading_day else UNDATED
        first = (day.intervals[0].start or midnight).astimezone(UTC)
        self.edges = [first + timedelta(minutes=n) for n in accumulate((i.minutes for i in day.intervals), initial=0)]
        self.unjudged: dict[str, dict[str, None]] = defaultdict(dict)  # whom each reason concerns

    def capped(self) -> MarketDay:
        """Return the day with its bids held to their caps, as they are before any market run."""
        return CommitmentWhatIf(phase=self.phase, bids=tuple(self._lowered({}, {}))).applied_to(self.day)

    def after(self, result: Result) -> CommitmentWhatIf:
        """Test the critical constraints of a run on capped bids, and lower the bids that they call for."""
        self.unjudged.clear()
        grid, suppliers = Grid(self.day), Suppliers(self.day, result)  # no effectiveness threshold applies
        tests = [self._test(each, grid.shift_factors(each), suppliers) for each in self._critical(grid, result)]
        failed: dict[str, set[int]] = defaultdict(set)
        for test in tests:
            for name in test.failed:
                failed[name].add(test.interval)
        bids = tuple(self._lowered(failed, {(each.node, each.interval): each.price for each in result.lmps}))
        notes = tuple(f"{why}: {words.first_few(list(whom))}." for why, whom in self.unjudged.items())
        return CommitmentWhatIf(phase=self.phase, constraints=tuple(tests), bids=bids, not_judged=notes)

    def _span(self, interval: int) -> Span:
        return self.edges[interval - 1], self.edges[interval]

    def _critical(self, grid: Grid, result: Result) -> Iterator[Constraint]:
        """Each constraint that binds, and the most loaded case of each other branch that is critical."""
        network, nodes = self.day.network, {each.id: grid.node_index[each.node] for each in self.day.resources}
        share = float(self.check.pack_on(self.edges[0]).parameter("critical_percent", Decimal)) / 100
        injections = -grid.load
        for row in result.schedule:
            injections[row.interval - 1, nodes[row.resource]] += float(row.mw)
        for t in range(len(self.day.intervals) if network.branches else 0):
            binding = [each for each in result.constraints if each.interval == t + 1]
            yield from (each.model_copy(update={"flow_mw": max(each.flow_mw, each.limit_mw)}) for each in binding)
            flows, limits = grid.flows(t, injections[t]), grid.limits(t)
            loading = (abs(flows) + SMALL_MW) / np.maximum(limits, SMALL_MW)
            done = {grid.branch_index[each.branch] for each in binding}
            for branch in sorted(set(np.flatnonzero(loading.max(axis=1) >= share).tolist()) - done):
                case = int(loading[branch].argmax())
                flow = trimmed(abs(float(flows[branch, case])))
                yield Constraint(
                    branch=network.branches[branch].id,
                    contingency=network.contingencies[case - 1].id if case else "",
                    interval=t + 1,
                    direction="forward" if flows[branch, case] >= 0 else "reverse",
                    flow_mw=flow,
                    physical_flow_mw=flow,
                    limit_mw=trimmed(float(limits[branch, case])),
                    shadow_price=_ZERO,
                )

    def _test(self, constraint: Constraint, found: Mapping[str, float], suppliers: Suppliers) -> CriticalConstraint:
        interval, minutes = constraint.interval, [each.minutes for each in self.day.intervals]
        place: dict[str, Any] = constraint.model_dump(include={"branch", "contingency", "interval"})
        shared = {
            "constraint": constraint.branch,
            "market": "DAM" if self.day.market == "DAM" else "FMM",
            "interval_start": self.edges[interval - 1],
            "interval_minutes": minutes[interval - 1],
            "horizon_start": self.edges[0],
            "horizon_minutes": sum(minutes),
            "flow_mw": constraint.flow_mw,
            "limit_mw": constraint.limit_mw,
            "critical_earlier": True,  # so that rounding cannot undo the choice of it
        }
        # Others give no counter-flow, and the check needs at least one row.
        members = [each for each in self.day.resources if found[each.node] < 0] or [self.day.resources[0]]
        rows = [
            Row(shared | self._supplier(each, interval, fact(Decimal(found[each.node])), suppliers), number)
            for number, each in enumerate(members, 1)
        ]
        try:
            tested = self.check.test(rows)
        except (CannotJudge, PlacedError) as error:
            blank = [row["resource"] for row in rows if any(need not in row for need in self.check.needs(row))]
            missing = ", ".join(getattr(error, "missing", ()))
            why = f"Give {missing} for {words.first_few(blank)}." if blank else str(error)
            self.unjudged[f"{why} These constraints were not judged"][constraint.branch] = None
            return CriticalConstraint(**place, designation="not_judged", working=(why,))
        at_risk = rows if tested.designation == "non_competitive" else []
        return CriticalConstraint(
            **place,
            designation=tested.designation,
            pivotal_suppliers=tested.flow.names if tested.flow else "",
            supply_index=None if tested.index is None else rounded(tested.index, 4),
            failed=tuple(
                row["resource"] for row in at_risk if self.check.resource_test(row, tested).gives["mitigated"]
            ),
            working=tuple(self.check.result(rows[0], Verdict.COMPUTED, *tested.working).working),
        )

    def _supplier(self, resource: Resource, interval: int, factor: Decimal, suppliers: Suppliers) -> dict[str, Any]:
        values = suppliers.row(resource, interval, factor)
        values["resource_type"] = "non_generator" if resource.storage else _TYPES.get(resource.kind, "generator")
        if self.day.market == "DAM":
            return values
        initial, scheduled = resource.initial, suppliers.scheduled
        earlier = interval - 1  # goes back to the last interval in which it was off
        while earlier and scheduled[resource.id, earlier].on:
            earlier -= 1
        on_for = Decimal(sum(each.minutes for each in self.day.intervals[earlier : interval - 1])) / 60
        if not earlier and initial.on:
            on_for += resource.min_up_hours if initial.hours is None else initial.hours
        first = scheduled[resource.id, 1].mw if initial.on else _ZERO
        awarded = resource.self_scheduled(interval) or scheduled[resource.id, interval].reserves
        return values | {
            "initial_mw": first if initial.mw is None else initial.mw,
            "must_run": bool(resource.must_run or awarded),
            "within_minimum_run": on_for < resource.min_up_hours,
        }

    def _lowered(
        self, failed: Mapping[str, set[int]], lmps: Mapping[tuple[str, int], Decimal]
    ) -> Iterator[LoweredCost]:
        everywhen = tuple(range(1, len(self.day.intervals) + 1))
        for resource in (each for each in self.day.resources if each.kind not in _EXEMPT and not each.storage):
            spans = [self._span(interval) for interval in failed.get(resource.id, ())]
            for name, unit in units_in(resource).items():
                alike: dict[tuple[str, Decimal, Decimal, tuple[str, ...]], list[int]] = defaultdict(list)
                for interval, component, bid, fails in self._bids(resource, unit, spans):
                    floor = at(resource.lower_mw or (unit.pmin,), interval)
                    row = dict(unit) | {"pmin": max(unit.pmin, floor), "lmp": lmps.get((resource.node, interval))}
                    if found := self._limit(f"{resource.id} {name}".strip(), row, component, bid, failed=fails):
                        alike[component, bid, *found].append(interval)
                for (component, bid, after, working), intervals in alike.items():
                    said: dict[str, Any] = {"component": component, "before": bid, "after": after, "working": working}
                    yield LoweredCost(resource=resource.id, configuration=name, intervals=tuple(intervals), **said)
            for move in resource.transitions:
                row = {"proxy_transition_cost": move.proxy_cost, "transition_opportunity_cost": move.opportunity_cost}
                if found := self._limit(resource.id, row, "transition", move.cost, failed=bool(spans)):
                    yield LoweredCost(
                        resource=resource.id,
                        configuration=move.from_configuration,
                        to_configuration=move.to_configuration,
                        component="transition",
                        intervals=everywhen,
                        before=move.cost,
                        after=found[0],
                        working=found[1],
                    )

    def _bids(self, resource: Resource, unit: Unit, failed: list[Span]) -> Iterator[tuple[int, str, Decimal, bool]]:
        """Each interval's start-up and minimum load bids, and whether a failure reaches them."""
        window = through_minimum_run(failed, max(resource.min_up_hours, unit.min_up_hours))
        for interval in range(1, len(self.day.intervals) + 1):
            if bid := unit.bid_in(interval):
                yield interval, "start_up", bid.start_up[-1].cost if bid.start_up else _ZERO, bool(failed)
                yield interval, "minimum_load", bid.minimum_load_cost, within(window, self.edges[interval - 1])

    def _limit(
        self, whose: str, values: dict[str, Any], component: str, bid: Decimal, *, failed: bool
    ) -> tuple[Decimal, tuple[str, ...]] | None:
        """What a bid is lowered to, with the working, or None if it stands."""
        if bid <= 0:
            return None
        row = Row(values | {"interval_start": self.edges[0], f"{component}_bid": bid})
        try:
            found = limited(self.check, row, component, failed=failed)
        except (CannotJudge, PlacedError):
            self.unjudged[f"With no usable proxy cost, these {words.name(component)} bids stand"][whose] = None
            return None
        if found.amount >= bid:
            return None
        return found.amount, tuple(self.check.result(row, Verdict.COMPUTED, *found.working).working)
