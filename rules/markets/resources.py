"""A market day's resources, with their limits and bids."""

from decimal import Decimal
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from rules.costs.fields import Name
from rules.files.source import Model
from rules.markets.fields import Amount, Intervals, Number, Rate, Series, Service, at, require_unique

Kind = Literal["generator", "hybrid", "demand_response", "participating_load", "virtual", "import"]


class Segment(Model):
    """A step of an Energy Bid. It runs from the end of the step before, or from PMin, up to `to_mw`."""

    to_mw: Number
    price: Number  # $/MWh
    slope: Amount = Decimal(0)  # the price's rise for each MW into the step: a quadratic cost, as MATPOWER has


class StartUp(Model):
    """The cost of a start after at least `hours_off`. The first step also covers any shorter time."""

    hours_off: Amount = Decimal(0)
    cost: Amount


class Bid(Model):
    """A three-part bid. One that names no intervals applies wherever no other does.

    An hour on line costs `minimum_load_cost`, plus the area under `energy` from PMin to the output. For storage the
    area is taken from zero, so charging has a negative cost. Output above the last step is not offered.
    """

    intervals: Intervals = ()
    start_up: tuple[StartUp, ...] = ()
    minimum_load_cost: Number = Decimal(0)  # $/h
    energy: tuple[Segment, ...] = ()
    default_energy_bid: tuple[Segment, ...] = ()  # only mitigation reads it; its last price holds up to PMax


class Unit(Model):
    """What a resource and a configuration both have. Minimum times are rounded up to whole intervals."""

    id: Name
    pmin: Number = Decimal(0)
    pmax: Number
    bids: tuple[Bid, ...] = ()
    min_up_hours: Amount = Decimal(0)
    min_down_hours: Amount = Decimal(0)
    # Only the proposal on commitment cost mitigation reads these.
    proxy_start_up_cost: Amount | None = None
    proxy_minimum_load_cost: Amount | None = None  # $/h
    start_up_opportunity_cost: Amount | None = None
    minimum_load_opportunity_cost: Amount | None = None  # $/h

    def bid_in(self, interval: int) -> Bid | None:
        """Return the bid for an interval. With none, the unit is off unless it is self-scheduled or made to run."""
        named = next((bid for bid in self.bids if interval in bid.intervals), None)
        return named or next((bid for bid in self.bids if not bid.intervals), None)

    @model_validator(mode="after")
    def _sound_bids(self) -> Self:
        if self.pmin > self.pmax:
            raise ValueError(f"{self.id} has a PMin of {self.pmin} MW, above its PMax of {self.pmax} MW")
        if len(self.bids) > 1:
            listed = (interval for bid in self.bids for interval in bid.intervals or ["left unnamed"])
            require_unique(f"bid of {self.id} for interval", listed)
        for bid in self.bids:
            self._check(bid)
        return self

    def _check(self, bid: Bid) -> None:
        whose = f"{self.id} in interval {bid.intervals[0]}" if bid.intervals else self.id
        mw, price = self.pmin, None
        for step in bid.energy:
            if step.to_mw <= mw:
                raise ValueError(f"a step of the Energy Bid of {whose} ends at {step.to_mw} MW, not above {mw} MW")
            if price is not None and step.price < price:
                raise ValueError(
                    f"the Energy Bid of {whose} falls from ${price} to ${step.price} at {mw} MW. "
                    "A bid curve may not fall"
                )
            mw, price = step.to_mw, step.price + step.slope * (step.to_mw - mw)
        if mw > self.pmax:
            raise ValueError(f"the Energy Bid of {whose} reaches {mw} MW, above its PMax of {self.pmax} MW")
        if any(b.to_mw <= a.to_mw or b.price < a.price for a, b in pairwise(bid.default_energy_bid)):
            raise ValueError(f"the Default Energy Bid of {whose} must rise in MW, and may not fall in price")
        for hotter, colder in pairwise(bid.start_up):
            if colder.hours_off <= hotter.hours_off:
                raise ValueError(f"the Start-Up Bid of {whose} must list its times off in rising order")
            if colder.cost < hotter.cost:
                raise ValueError(
                    f"the Start-Up Bid of {whose} falls from ${hotter.cost} to ${colder.cost} after "
                    f"{colder.hours_off} hours off. A bid curve may not fall"
                )


class Configuration(Unit):
    """One way to run a Multi-Stage Generating Resource. Its start costs go by the time that the whole plant was off."""

    startable: bool = True  # the plant can start into it, and shut down from it


class Transition(Model):
    """A move that is allowed between two configurations. Ramp rates do not limit it."""

    from_configuration: Name
    to_configuration: Name
    cost: Amount = Decimal(0)
    proxy_cost: Amount | None = None  # only the proposal on commitment cost mitigation reads these two
    opportunity_cost: Amount | None = None


class Storage(Model):
    """The store of a resource that charges, down to its negative PMin, and discharges. It is always on line."""

    max_mwh: Amount
    min_mwh: Amount = Decimal(0)
    initial_mwh: Amount = Decimal(0)
    final_mwh: Amount | None = None  # the least that it must hold at the end
    efficiency: float = Field(default=1, gt=0, le=1)  # the share of charging energy that is stored

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        if not self.min_mwh <= self.initial_mwh <= self.max_mwh or (self.final_mwh or 0) > self.max_mwh:
            raise ValueError(f"the state of charge must be from {self.min_mwh} to {self.max_mwh} MWh")
        return self


class Initial(Model):
    """A resource's state just before the first interval."""

    on: bool = False
    hours: Amount | None = None  # how long it has been on, or off; None is longer than any limit
    mw: Number | None = None  # None leaves the first interval free of ramp limits
    configuration: str = ""


class ReserveOffer(Model):
    """Capacity offered for an Ancillary Service. Only Non-Spinning Reserve can come from a resource that is off."""

    service: Service
    mw: Amount
    price: Amount = Decimal(0)  # $/MW for an hour


class Resource(Unit):
    """A generator, an import or a store.

    Ramp rates limit the change in output above PMin, which is zero while off. Upward reserves on line count as output
    against the upward ramp and every upper limit.

    A self-schedule above zero commits the resource. Energy up to it has no bid cost, and is cut only at a penalty.

    A multi-stage resource has `configurations`, which hold its bids, and runs in one at a time.
    """

    node: Name
    owner: str = Field(default="", max_length=100)  # the Scheduling Coordinator or supplier
    must_run: bool = False  # on line whenever it is available
    lower_mw: Series = ()  # a floor on output while on line
    upper_mw: Series = ()  # a derate or forecast; below PMin, the resource is unavailable
    ramp_up: Rate | None = None  # MW a minute
    ramp_down: Rate | None = None
    start_up_mw: Amount | None = None  # the most output in the interval of a start
    shut_down_mw: Amount | None = None  # the most output in the interval before a shut-down
    initial: Initial = Initial()
    self_schedule: Series = ()  # MW
    existing_right: bool = False  # the self-schedule is a TOR, ETC or Converted Right (27.4.3.5)
    reserves: tuple[ReserveOffer, ...] = ()
    storage: Storage | None = None
    configurations: tuple[Configuration, ...] = ()
    transitions: tuple[Transition, ...] = ()
    # These are for mitigation (31.2, 39.7.2.2), and do not affect a dispatch.
    kind: Kind = "generator"
    portfolio: str = Field(default="", max_length=100)  # the affiliate group that controls it; blank is the owner
    net_buyer: bool = False
    start_up_minutes: Amount | None = None

    def self_scheduled(self, interval: int) -> Decimal:
        """Return the MW self-scheduled in an interval."""
        return at(self.self_schedule, interval) if self.self_schedule else Decimal(0)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        require_unique(f"offer by {self.id} of", (offer.service for offer in self.reserves))
        if any(mw and not max(self.pmin, Decimal(0)) <= mw <= self.pmax for mw in self.self_schedule):
            raise ValueError(f"a self-schedule of {self.id} is outside {max(self.pmin, 0)} to {self.pmax} MW")
        if self.storage and (self.configurations or any(self.self_schedule)):
            raise ValueError(f"{self.id} is storage, which takes no configurations or self-schedule")
        if self.storage and not self.pmin <= 0 <= self.pmax:
            raise ValueError(f"{self.id} is storage, so its PMin is its charging limit: zero or less")
        if self.initial.mw and not self.initial.on and not self.storage:
            raise ValueError(f"{self.id} begins off, but at {self.initial.mw} MW")
        self._check_configurations()
        return self

    def _check_configurations(self) -> None:
        names = [each.id for each in self.configurations]
        moves = [(move.from_configuration, move.to_configuration) for move in self.transitions]
        require_unique(f"configuration of {self.id} named", names)
        require_unique(f"transition of {self.id} from", (" to ".join(move) for move in moves))
        for name in (self.initial.configuration, *(name for move in moves for name in move)):
            if name and name not in names:
                raise ValueError(f"{self.id} has no configuration named {name}")
        if any(origin == target for origin, target in moves):
            raise ValueError(f"a transition of {self.id} must join two different configurations")
        if names and self.bids:
            raise ValueError(f"{self.id} is multi-stage, so its bids belong to its configurations")
        if names and self.initial.on != bool(self.initial.configuration):
            raise ValueError(f"{self.id} must name an initial configuration if it begins on, and only then")
        for each in self.configurations:
            if each.pmin < self.pmin or each.pmax > self.pmax:
                raise ValueError(f"configuration {each.id} of {self.id} is outside {self.pmin} to {self.pmax} MW")
