"""A market day: the network, load, resources and intervals that a shadow market clears."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, Self

from pydantic import AwareDatetime, Field, TypeAdapter, model_validator

from rules.costs.fields import Market, Name
from rules.dates.pacific import PACIFIC, end_of, start_of
from rules.files.source import Model
from rules.markets.fields import Amount, Intervals, Number, Rate, Ratio, Series, Service, require_unique
from rules.markets.resources import Resource

MAX_NODES = 10_000
MAX_BRANCHES = 20_000
MAX_CONTINGENCIES = 1_000
MAX_RESOURCES = 2_000
MAX_INTERVALS = 300
MAX_RESOURCE_INTERVALS = 60_000  # each configuration counts as a resource
MAX_NODE_INTERVALS = 250_000
MAX_CONTINGENCY_INTERVALS = 100_000_000  # branches, times the branches that contingencies name, times intervals


class Interval(Model):
    """A stretch of time with one dispatch. Test systems give no start."""

    start: AwareDatetime | None = None
    minutes: int = Field(default=60, ge=1, le=1440)


def intervals_of(trading_day: date, minutes: int = 60) -> tuple[Interval, ...]:
    """Return the intervals of a Trading Day, which has 23, 24 or 25 hours."""
    first, end = start_of(trading_day), end_of(trading_day)
    step = timedelta(minutes=minutes)
    starts = ((first + n * step).astimezone(PACIFIC) for n in range((end - first) // step))
    # Text keeps the offset, without which the two hours from 01:00 in autumn would compare equal.
    return tuple(Interval.model_validate({"start": start.isoformat(), "minutes": minutes}) for start in starts)


class Node(Model):
    """A bus. Its Marginal Cost of Losses is the energy price times `loss_factor` (27.1.1.2)."""

    id: Name
    loss_factor: float = Field(default=0, gt=-1, lt=1)


class Branch(Model):
    """A line or transformer. Flow is positive from `from_node` to `to_node`, and a limit holds both ways."""

    id: Name
    from_node: Name
    to_node: Name
    reactance: Ratio  # in any one unit
    limit_mw: Amount | None = None  # None is not enforced
    emergency_limit_mw: Amount | None = None  # after a contingency; None is `limit_mw`
    shift_mw: Ratio = 0  # what a phase shifter makes flow when the angles at both ends are equal


class Contingency(Model):
    """The loss of some branches together, which the dispatch must withstand."""

    id: Name
    branches: tuple[Name, ...] = Field(min_length=1, max_length=50)


class Outage(Model):
    """A branch or a resource that is out of service. A resource's outage overrides its minimum up time and ramp."""

    branch: str = ""
    resource: str = ""
    intervals: Intervals = ()

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        if bool(self.branch) == bool(self.resource):
            raise ValueError("an outage names either a branch or a resource")
        return self


class LimitAdjustment(Model):
    """An operator's change to both of a branch's limits (27.5.6). Where two overlap, the later one holds."""

    branch: Name
    intervals: Intervals = ()
    percent: Amount = Decimal(100)
    enforced: bool = True


class Network(Model):
    """A DC model of the grid. One node and no branches is a market without congestion."""

    nodes: tuple[Node, ...] = Field(min_length=1, max_length=MAX_NODES)
    branches: tuple[Branch, ...] = Field(default=(), max_length=MAX_BRANCHES)
    contingencies: tuple[Contingency, ...] = Field(default=(), max_length=MAX_CONTINGENCIES)
    adjustments: tuple[LimitAdjustment, ...] = ()

    @model_validator(mode="after")
    def _joined_up(self) -> Self:
        require_unique("node", (node.id for node in self.nodes))
        require_unique("branch", (branch.id for branch in self.branches))
        require_unique("contingency", (each.id for each in self.contingencies))
        nodes, branches = {node.id for node in self.nodes}, {branch.id for branch in self.branches}
        for branch in self.branches:
            _require_known(f"branch {branch.id}", "node", (branch.from_node, branch.to_node), nodes)
            if branch.from_node == branch.to_node:
                raise ValueError(f"branch {branch.id} joins node {branch.to_node} to itself")
            if abs(branch.reactance) < 1e-12:
                raise ValueError(f"branch {branch.id} has no reactance. Give it a small one, or merge its nodes")
        for each in self.contingencies:
            _require_known(f"contingency {each.id}", "branch", each.branches, branches)
        _require_known("a limit adjustment", "branch", [each.branch for each in self.adjustments], branches)
        return self


class Lap(Model):
    """A Load Aggregation Point, with each node's Load Distribution Factor. The factors are scaled to sum to one."""

    id: Name
    factors: dict[Name, Rate]

    @model_validator(mode="after")
    def _has_weight(self) -> Self:
        if not any(self.factors.values()):
            raise ValueError(f"LAP {self.id} needs a distribution factor above zero")
        return self


class Load(Model):
    """Demand that takes any price, at one node or spread over a LAP."""

    node: str = ""
    lap: str = ""
    mw: Series = Field(min_length=1)

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        if bool(self.node) == bool(self.lap):
            raise ValueError("a load names either a node or a LAP")
        return self


class Reserve(Model):
    """The system's need for an Ancillary Service. A better upward service can stand in for a lesser one."""

    service: Service
    mw: Series = Field(min_length=1)


class Commitment(Model):
    """A state that is given, and not chosen: in real time, what the day-ahead market committed."""

    resource: Name
    intervals: Intervals = ()
    on: bool = True
    configuration: str = ""  # blank leaves the choice to the market


class MarketDay(Model):
    """All that one run of the market needs. With no `intervals`, it covers the hours of `trading_day`.

    With `penalties`, limits are relaxed at the tariff's prices and the effectiveness threshold applies (27.4.3).
    Without, every limit is firm, as test systems define them.
    """

    name: str = Field(default="", max_length=200)
    trading_day: date | None = None  # chooses the packs' versions; None takes the latest
    market: Market = "DAM"
    intervals: tuple[Interval, ...] = Field(default=(), max_length=MAX_INTERVALS)
    network: Network
    outages: tuple[Outage, ...] = ()
    laps: tuple[Lap, ...] = ()
    loads: tuple[Load, ...] = ()
    reserves: tuple[Reserve, ...] = ()
    resources: tuple[Resource, ...] = Field(min_length=1, max_length=MAX_RESOURCES)
    commitments: tuple[Commitment, ...] = ()
    penalties: bool = True
    maximum_price: Number | None = Field(default=None, gt=0)  # the maximum Energy Bid price; None takes the pack's

    @model_validator(mode="before")
    @classmethod
    def _hours_by_default(cls, raw: Any) -> Any:
        if not isinstance(raw, dict) or raw.get("intervals") or not raw.get("trading_day"):
            return raw
        try:
            return raw | {"intervals": intervals_of(TypeAdapter(date).validate_python(raw["trading_day"]))}
        except (ValueError, OverflowError):
            return raw  # the field's own check names the fault

    @model_validator(mode="after")
    def _joined_up(self) -> Self:
        if not self.intervals:
            raise ValueError("give a trading_day or a list of intervals")
        if excess := self.excess():
            raise ValueError(excess)
        self._check_names()
        self._check_intervals()
        return self

    def excess(self, share: float = 1) -> str:
        """Say what makes the day larger than a share of the limits on size, or return nothing."""
        network, count = self.network, len(self.intervals)
        units = sum(len(each.configurations) + len(each.transitions) or 1 for each in self.resources)
        lost = sum(len(each.branches) for each in network.contingencies)
        for things, size, most in (
            ("resources", units, MAX_RESOURCE_INTERVALS),
            ("nodes", len(network.nodes), MAX_NODE_INTERVALS),
            ("pairs of branch and contingency", len(network.branches) * lost, MAX_CONTINGENCY_INTERVALS),
        ):
            if size * count > most * share:
                return (
                    f"{size:,} {things} over {count} intervals is too large: the limit on their product is "
                    f"{most * share:,.0f}. Clear fewer intervals at a time"
                )
        return ""

    def _check_names(self) -> None:
        require_unique("resource", (each.id for each in self.resources))
        require_unique("LAP", (lap.id for lap in self.laps))
        require_unique("reserve", (each.service for each in self.reserves))
        nodes, resources = {node.id for node in self.network.nodes}, {each.id: each for each in self.resources}
        for resource in self.resources:
            _require_known(f"resource {resource.id}", "node", [resource.node], nodes)
        for lap in self.laps:
            _require_known(f"LAP {lap.id}", "node", list(lap.factors), nodes)
        _require_known("a load", "node", [load.node for load in self.loads], nodes)
        _require_known("a load", "LAP", [load.lap for load in self.loads], {lap.id for lap in self.laps})
        _require_known("an outage", "resource", [each.resource for each in self.outages], resources)
        if out := [each.branch for each in self.outages]:
            _require_known("an outage", "branch", out, {branch.id for branch in self.network.branches})
        for given in self.commitments:
            _require_known("a commitment", "resource", [given.resource], resources)
            names = [each.id for each in resources[given.resource].configurations]
            _require_known(f"a commitment of {given.resource}", "configuration", [given.configuration], names)

    def _check_intervals(self) -> None:
        count = len(self.intervals)
        for number, (earlier, later) in enumerate(zip(self.intervals, self.intervals[1:], strict=False), 2):
            if (
                earlier.start
                and later.start
                and later.start.timestamp() - earlier.start.timestamp() != earlier.minutes * 60
            ):
                raise ValueError(f"interval {number} does not start when interval {number - 1} ends")
        for what, series in self._series():
            if len(series) not in (0, 1, count):
                raise ValueError(f"{what} has {len(series)} values, but the day has {count} intervals")
        for what, numbers in self._numbered():
            if max(numbers, default=0) > count:
                raise ValueError(f"{what} names interval {max(numbers)}, but the day has {count}")
        given = (f"{c.resource} in interval {n}" for c in self.commitments for n in c.intervals or range(1, count + 1))
        require_unique("commitment of", given)

    def _series(self) -> Iterator[tuple[str, Sequence[Decimal]]]:
        yield from ((f"the load at {load.node or load.lap}", load.mw) for load in self.loads)
        yield from ((f"the need for {each.service}", each.mw) for each in self.reserves)
        for resource in self.resources:
            for name in ("lower_mw", "upper_mw", "self_schedule"):
                yield f"{name} of {resource.id}", getattr(resource, name)

    def _numbered(self) -> Iterator[tuple[str, Sequence[int]]]:
        yield from ((f"the outage of {each.branch or each.resource}", each.intervals) for each in self.outages)
        yield from ((f"the adjustment of {each.branch}", each.intervals) for each in self.network.adjustments)
        yield from ((f"the commitment of {each.resource}", each.intervals) for each in self.commitments)
        for resource in self.resources:
            for unit in (resource, *resource.configurations):
                yield from ((f"a bid of {resource.id}", bid.intervals) for bid in unit.bids)


def _require_known(who: str, kind: str, names: Sequence[str], known: Collection[str]) -> None:
    for name in names:
        if name and name not in known:
            raise ValueError(f"{who} names the {kind} {name}, which is unknown")
