"""Market power mitigation (31.2, 34.1.5, 39.7.2), by the market checks, on a run's own flows and shift factors."""

from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, Literal

from rules import words
from rules.checks.lmp_components import LmpComponents
from rules.checks.mitigated_bids import MitigatedBids
from rules.checks.pivotal_suppliers import PivotalSuppliers
from rules.costs.working import fact, rounded
from rules.dates import pacific
from rules.files.source import Model
from rules.library import Library, shipped
from rules.markets.commitment_costs import CommitmentWhatIf
from rules.markets.day import MarketDay
from rules.markets.fields import UPWARD, at, covers
from rules.markets.levels import Change, UnitKey, lowered, units_in, with_bids
from rules.markets.penalties import pack_for
from rules.markets.resources import Bid, Resource, Segment, Unit
from rules.markets.result import Constraint, Lmp, Result, Scheduled
from rules.screening.results import CannotJudge, Row, Verdict

ShiftFactors = Callable[[Constraint], Mapping[str, float]]  # by node, in the direction that binds

_ZERO = Decimal(0)
_UNLIMITED_RAMP = Decimal(10**6)
UNDATED = datetime(9000, 1, 1, tzinfo=UTC)  # takes each pack's latest version
_PRICE_PLACES = 5
_COMPARED_PLACES = 3  # a congestion component is a sum of rounded shadow prices


class Designation(Model):
    """The three-pivotal-supplier test of one binding constraint in one interval (39.7.2.2)."""

    branch: str
    contingency: str = ""
    interval: int
    designation: Literal["competitive", "non_competitive", "not_judged"]
    pivotal_suppliers: str = ""
    supply_mw: Decimal | None = None  # counter-flow that the pivotal suppliers cannot withhold, with the fringe's
    demand_mw: Decimal | None = None
    working: tuple[str, ...] = ()


class MitigatedBid(Model):
    """An Energy Bid that was lowered in one interval. The prices are those of the run on unmitigated bids."""

    resource: str
    configuration: str = ""
    interval: int
    lmp: Decimal
    non_competitive_congestion: Decimal
    before: tuple[Segment, ...]
    after: tuple[Segment, ...]


class Mitigation(Model):
    """What the mitigation pass found. `not_judged` names each test that could not be made, whose bids stand."""

    designations: tuple[Designation, ...] = ()
    energy_bids: tuple[MitigatedBid, ...] = ()
    not_judged: tuple[str, ...] = ()
    commitment: CommitmentWhatIf | None = None  # only if the proposal on commitment costs was asked for

    def applied_to(self, day: MarketDay) -> MarketDay:
        """Return the day with the bids that go to the market."""
        day = self.commitment.applied_to(day) if self.commitment else day
        curves: dict[UnitKey, dict[int, tuple[Segment, ...]]] = {}
        for each in self.energy_bids:
            curves.setdefault((each.resource, each.configuration), {})[each.interval] = each.after

        def replacing(after: Mapping[int, tuple[Segment, ...]]) -> Change:
            return lambda _, interval, bid: bid.model_copy(update={"energy": after.get(interval, bid.energy)})

        return with_bids(day, {key: replacing(after) for key, after in curves.items()}) if curves else day


def mitigate(day: MarketDay, result: Result, shift_factors: ShiftFactors, library: Library | None = None) -> Mitigation:
    """Test the binding constraints of a run on unmitigated bids, and lower the Energy Bids that they call for."""
    return _Pass(day, result, library or shipped()).run(shift_factors)


class Suppliers:
    """A run's resources, in the columns that both pivotal supplier tests take."""

    def __init__(self, day: MarketDay, result: Result) -> None:
        self.day = day
        self.scheduled = {(row.resource, row.interval): row for row in result.schedule}

    def row(self, resource: Resource, interval: int, factor: Decimal) -> dict[str, Any]:
        """Return a resource's values in one interval, given its shift factor."""
        row = self.scheduled[resource.id, interval]
        kind = {"virtual": "virtual", "import": "external"}.get(resource.kind, "internal") if factor < 0 else "external"
        available = self._available(resource, row)
        values = {
            "resource": resource.id,
            "kind": kind,
            "coordinator": resource.portfolio or resource.owner or resource.id,
            "net_buyer": resource.net_buyer,
            "shift_factor": factor,
            "scheduled_mw": row.mw,
            "available_mw": available,
        }
        if self.day.market == "DAM":
            return values
        before = self.scheduled.get((resource.id, interval - 1)) or resource.initial
        pmin = max(resource.pmin, _ZERO)
        floor = max(pmin, resource.self_scheduled(interval), at(resource.lower_mw or (pmin,), interval))
        return values | {
            "pmin": pmin,
            "lowest_mw": min(floor + row.reserves.get("regulation_down", _ZERO), available),
            "previous_mw": row.mw if before.mw is None else before.mw,
            "ramp_rate": _UNLIMITED_RAMP if resource.ramp_up is None else fact(Decimal(resource.ramp_up)),
            "off_line": not before.on and not resource.storage,
            "start_up_minutes": resource.start_up_minutes,
        }

    def _available(self, resource: Resource, row: Scheduled) -> Decimal:
        """The top of its bid, after outages, derates and upward awards."""
        interval = row.interval
        if any(each.resource == resource.id and covers(each.intervals, interval) for each in self.day.outages):
            return _ZERO
        limit = min(resource.pmax, at(resource.upper_mw or (resource.pmax,), interval))
        tops = [
            bid.energy[-1].to_mw if bid.energy else unit.pmin
            for unit in units_in(resource).values()
            if (bid := unit.bid_in(interval)) and unit.pmin <= limit
        ]
        awarded = sum((row.reserves.get(service, _ZERO) for service in UPWARD), _ZERO)
        return max(min(max([resource.self_scheduled(interval), *tops]), limit - awarded), row.mw, _ZERO)


class _Pass:
    def __init__(self, day: MarketDay, result: Result, library: Library) -> None:
        self.day, self.result = day, result
        self.suppliers = Suppliers(day, result)
        self.pivotal, self.bids = PivotalSuppliers(library), MitigatedBids(library)
        self.components = LmpComponents(library, {"decimal_places": str(_COMPARED_PLACES)})
        self.trigger = pack_for(day, library).parameter("mitigation_trigger", Decimal)
        self.unjudged: dict[tuple[str, str], list[int]] = {}  # the intervals, by what was not judged and why

    def run(self, shift_factors: ShiftFactors) -> Mitigation:
        designations = []
        nodes = {resource.node for resource in self.day.resources}
        congestion: dict[tuple[str, int], Decimal] = {}
        non_competitive: dict[tuple[str, int], Decimal] = {}
        for constraint in (each for each in self.result.constraints if each.shadow_price > 0):
            found = shift_factors(constraint)
            factors = {node: fact(Decimal(found.get(node, 0))) for node in nodes}
            designations.append(designation := self._designate(constraint, factors))
            for sums in (congestion, non_competitive)[: 1 + (designation.designation == "non_competitive")]:
                for node, factor in factors.items():
                    key = node, constraint.interval
                    sums[key] = sums.get(key, _ZERO) - factor * constraint.shadow_price
        lmps = {(each.node, each.interval): each for each in self.result.lmps}
        mitigated: list[MitigatedBid] = []
        for resource in (each for each in self.day.resources if each.kind != "import"):
            for interval in range(1, len(self.day.intervals) + 1):
                key = resource.node, interval
                added = rounded(non_competitive.get(key, _ZERO), _PRICE_PLACES)
                if added > self.trigger and self._adds_up(lmps[key], congestion[key]):
                    mitigated += self._mitigated(resource, lmps[key], added)
        unjudged = (
            f"{what} was not judged in interval{'s' * (len(found) > 1)} {words.first_few(list(map(str, found)))}. {why}"
            for (what, why), found in self.unjudged.items()
        )
        return Mitigation(designations=tuple(designations), energy_bids=tuple(mitigated), not_judged=tuple(unjudged))

    def _start(self, interval: int) -> datetime:
        day = self.day.trading_day
        midnight = pacific.start_of(day) if day else None
        return self.day.intervals[interval - 1].start or midnight or UNDATED

    def _note(self, what: str, interval: int, why: str) -> None:
        self.unjudged.setdefault((what, why), []).append(interval)

    def _designate(self, constraint: Constraint, factors: Mapping[str, Decimal]) -> Designation:
        interval = constraint.interval
        name = constraint.branch + (f" after {constraint.contingency}" if constraint.contingency else "")
        minutes = self.day.intervals[interval - 1].minutes
        real_time = "RTD" if minutes <= 5 else "FMM" if minutes <= 15 else "HASP"
        market = "DAM" if self.day.market == "DAM" else real_time
        shared = {"constraint": name, "market": market, "interval_start": self._start(interval)}
        # Others give no counter-flow, so a blank of theirs must not stop the test. The check needs at least one row.
        members = [each for each in self.day.resources if factors[each.node] < 0] or [self.day.resources[0]]
        rows = [
            Row(shared | self.suppliers.row(each, interval, factors[each.node]), number)
            for number, each in enumerate(members, 1)
        ]
        (judged,) = self.pivotal.judge(rows)
        place: dict[str, Any] = {
            "branch": constraint.branch,
            "contingency": constraint.contingency,
            "interval": interval,
        }
        if judged.verdict is Verdict.NOT_JUDGED:
            blank = [row["resource"] for row in rows if any(need not in row for need in self.pivotal.needs(row))]
            why = f"Give {', '.join(judged.missing)} for {words.first_few(blank)}." if blank else judged.working[0]
            self._note(f"The constraint {name}", interval, why)
            return Designation(**place, designation="not_judged", working=(why,))
        outputs = judged.outputs
        return Designation(
            **place,
            designation=outputs["designation"],
            pivotal_suppliers=outputs["pivotal_suppliers"],
            supply_mw=rounded(outputs["fringe_supply"] + outputs["pivotal_supply"], 3),
            demand_mw=rounded(outputs["demand"], 3),
            working=tuple(judged.working),
        )

    def _adds_up(self, lmp: Lmp, congestion: Decimal) -> bool:
        """A price can be split by constraint only if the constraints' parts make up the whole of it."""
        if lmp.priced_at:
            return False  # a disconnected resource relieves nothing
        parts = {"price": lmp.price, "energy": lmp.energy, "loss": lmp.loss, "congestion": fact(congestion)}
        (judged,) = self.components.judge(
            [Row({"node": lmp.node, "interval_start": self._start(lmp.interval), **parts})]
        )
        if "sum-agrees" not in judged.rules:
            self._note(f"The price at {lmp.node}", lmp.interval, "The constraints do not explain its congestion.")
            return False
        return True

    def _mitigated(self, resource: Resource, lmp: Lmp, added: Decimal) -> Iterator[MitigatedBid]:
        for name, unit in units_in(resource).items():
            if not (bid := unit.bid_in(lmp.interval)) or not bid.energy:
                continue
            try:
                ceiling = list(self._levels(resource, unit, bid, lmp, added))
            except CannotJudge as error:
                self._note(f"The bid of {resource.id} {name}".strip(), lmp.interval, str(error))
                continue
            if (after := lowered(bid.energy, unit.pmin, ceiling)) != bid.energy:
                yield MitigatedBid(
                    resource=resource.id,
                    configuration=name,
                    interval=lmp.interval,
                    lmp=lmp.price,
                    non_competitive_congestion=added,
                    before=bid.energy,
                    after=after,
                )

    def _levels(self, resource: Resource, unit: Unit, bid: Bid, lmp: Lmp, added: Decimal) -> Iterator[Segment]:
        """What the check makes of the bid's highest price, under each step of the Default Energy Bid."""
        last = bid.energy[-1]
        highest = last.price + last.slope * (last.to_mw - (bid.energy[-2].to_mw if bid.energy[1:] else unit.pmin))
        values = {
            "trading_day": pacific.day_of(self._start(lmp.interval)),
            "market": self.day.market,
            "resource_type": "storage" if resource.storage and resource.kind == "generator" else resource.kind,
            "pmax": resource.pmax,
            "bid": highest,
            "triggered": True,
            "lmp": lmp.price,
            "non_competitive_congestion": added,
        }
        values["competitive_lmp_parameter"] = self.bids.pack_for(Row(values)).parameter("highest_parameter", Decimal)
        # With no Default Energy Bid, a bid stands only if the lowest that one could be would leave it alone.
        for step in bid.default_energy_bid or [Segment(to_mw=unit.pmax, price=lmp.price - added)]:
            judged = self.bids.attempt(Row(values | {"default_energy_bid": step.price}), self.bids.judge)
            if judged.verdict is Verdict.NOT_JUDGED:
                raise CannotJudge(judged.working[0])
            if "mitigated" in judged.rules and not bid.default_energy_bid:
                raise CannotJudge("It is above the Competitive LMP, and the resource has no Default Energy Bid.")
            level = judged.outputs["mitigated_bid"] if "mitigated" in judged.rules else highest
            yield Segment(to_mw=step.to_mw, price=level)


class Run(Model):
    """A market run on mitigated bids, with the pass that came before it. `mitigation` is None if none was made."""

    result: Result
    mitigation: Mitigation | None = None

    def cleared(self, day: MarketDay) -> MarketDay:
        """Return the day as `result` cleared it, given the day as it was bid."""
        return self.mitigation.applied_to(day) if self.mitigation else day
