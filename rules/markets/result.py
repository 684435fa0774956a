"""What a shadow market gives. Intervals are numbered from 1, and prices are in $/MWh."""

from decimal import Decimal
from typing import Literal

from rules.errors import RulesError
from rules.files.source import Model
from rules.markets.fields import Service

STATEMENT = "This is an estimate on your own data. It is not CAISO's market run, and cannot reproduce CAISO's prices."

# `optimal` has a proven gap of zero, `within_gap` met the gap asked for, and `stopped` ran out of time before that.
Status = Literal["optimal", "within_gap", "stopped"]

DEFAULT_GAP = 0.001
DEFAULT_SECONDS = 300


class Stopped(RulesError):
    """A run reached its time limit, or was told to stop, before it had any schedule."""


class Progress(Model):
    """How far a run has come. The figures include penalties, and are None until they are known."""

    incumbent: Decimal | None = None  # the cost of the best schedule so far
    bound: Decimal | None = None
    gap: Decimal | None = None  # a fraction


class Scheduled(Model):
    """One resource in one interval. Its costs are dollars for the interval, as bid."""

    resource: str
    interval: int
    on: bool
    mw: Decimal
    configuration: str = ""
    reserves: dict[Service, Decimal] = {}  # MW
    stored_mwh: Decimal | None = None  # at the interval's end
    start_up_cost: Decimal = Decimal(0)
    transition_cost: Decimal = Decimal(0)
    minimum_load_cost: Decimal = Decimal(0)
    energy_cost: Decimal = Decimal(0)
    reserve_cost: Decimal = Decimal(0)

    @property
    def cost(self) -> Decimal:
        """The sum of the five costs."""
        return self.start_up_cost + self.transition_cost + self.minimum_load_cost + self.energy_cost + self.reserve_cost


class Lmp(Model):
    """A node's price, which is the sum of its three components (27.1.1)."""

    node: str
    interval: int
    price: Decimal
    energy: Decimal
    congestion: Decimal
    loss: Decimal
    load_mw: Decimal = Decimal(0)  # the node's demand, before any shortfall
    priced_at: str = ""  # for a disconnected node, the nearest connected one


class LapPrice(Model):
    """The LMPs of a LAP's nodes, weighted by its distribution factors (27.2.2)."""

    lap: str
    interval: int
    price: Decimal
    energy: Decimal
    congestion: Decimal
    loss: Decimal


class ReservePrice(Model):
    """The cost of one more MW of an Ancillary Service for an hour."""

    service: Service
    interval: int
    price: Decimal


class Constraint(Model):
    """A branch at or past its limit, in the base case or after a contingency.

    Flows and shift factors are measured in the direction that binds, so the flow and the shadow price are never
    negative, and a resource with a negative shift factor gives counter-flow. A node's congestion component is minus
    the sum of shadow price times shift factor. `rules.markets.network.shift_factors(day, constraint)` gives them.
    """

    branch: str
    contingency: str = ""
    interval: int
    direction: Literal["forward", "reverse"]  # forward is from the branch's `from_node`
    flow_mw: Decimal  # as the market counts it, without shift factors under the effectiveness threshold
    physical_flow_mw: Decimal  # with every shift factor
    limit_mw: Decimal
    shadow_price: Decimal


class Relaxation(Model):
    """Something that the scheduling run gave up, at a penalty (27.4.3).

    `name` is the branch, the resource or the service. For a shortfall or surplus of energy it is blank, or a node of
    the island if the network is in parts. A branch has one relaxation an interval, for its most limiting case.
    """

    kind: Literal["transmission", "shortfall", "surplus", "reserve", "self_schedule"]
    name: str = ""
    contingency: str = ""
    interval: int
    mw: Decimal
    scheduling_price: Decimal
    pricing_price: Decimal


class Result(Model):
    """A cleared market day.

    `objective` is the schedule's bid cost, and `penalty_cost` that of its relaxations at the scheduling run's prices.
    The solver minimises their sum. No schedule's sum is below `bound + penalty_cost`, so `objective - bound` is the
    most that a better schedule could save. `gap` is that amount as a fraction of the sum.
    """

    statement: str = STATEMENT
    status: Status
    objective: Decimal
    bound: Decimal
    gap: Decimal
    penalty_cost: Decimal = Decimal(0)
    schedule: tuple[Scheduled, ...]  # by resource in the day's order, then by interval
    lmps: tuple[Lmp, ...]  # by node in the network's order, then by interval
    lap_prices: tuple[LapPrice, ...] = ()
    reserve_prices: tuple[ReservePrice, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    relaxations: tuple[Relaxation, ...] = ()
    notes: tuple[str, ...] = ()  # what a reader should know, such as a contingency that was left out
    solver: str = ""  # its name and version
