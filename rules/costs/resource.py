"""A resource's cost data, as the Master File holds it. `model_dump(mode="json")` reads back unchanged."""

from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, PlainSerializer, WithJsonSchema, field_validator, model_validator

from rules.costs.fields import Amount, EnergyOption, Fuel, Methodology, Name, Percent, Positive, Signed, Technology
from rules.engine.values import Day
from rules.files.bounds import LongList
from rules.files.source import Model


class HeatRatePoint(Model):
    mw: Amount
    btu_per_kwh: Positive  # the average at this output


class CostPoint(Model):
    mw: Amount
    cost_per_mwh: Amount  # the average fuel or fuel-equivalent cost at this output


class StartUp(Model):
    """One start-up segment; the hottest comes first."""

    cooling_minutes: Amount | None = None
    minutes: Amount | None = None  # the Start-Up Time
    fuel_mmbtu: Amount | None = None
    fuel_cost: Amount | None = None  # $ a start, for a resource that does not burn gas
    auxiliary_mwh: Amount | None = None
    ghg_cost: Amount | None = None  # $ a start, for a resource that does not burn gas
    maintenance: Amount | None = None  # $ a start
    opportunity_cost: Amount | None = None  # $ a start
    registered: Amount | None = None  # $ a start


class OperatingData(Model):
    """What a single-stage resource has once, and a multi-stage one has for each configuration."""

    pmin: Signed | None = None  # needed only without a curve; below zero for storage, which charges
    pmax: Positive | None = None
    heat_rate_curve: Annotated[tuple[HeatRatePoint, ...], LongList] = ()
    cost_curve: Annotated[tuple[CostPoint, ...], LongList] = ()
    start_up: Annotated[tuple[StartUp, ...], LongList] = ()
    min_load_other_costs: Amount | None = None  # $/h
    min_load_om: Amount | None = None  # $/MWh at PMin
    min_load_maintenance: Amount | None = None  # $/h
    min_load_ghg_cost: Amount | None = None  # $/h, for a resource that does not burn gas
    min_load_opportunity_cost: Amount | None = None  # $/h
    min_load_registered: Amount | None = None  # $/h
    negotiated_energy: tuple[Signed, ...] = ()  # $/MWh: one for each segment, or one for all

    @field_validator("heat_rate_curve", "cost_curve")
    @classmethod
    def _is_a_curve(cls, points: tuple[HeatRatePoint | CostPoint, ...]) -> object:
        for low, high in pairwise(points):
            if high.mw <= low.mw:
                raise ValueError(f"each point's MW must be above the one before, but {high.mw} follows {low.mw}")
        return points

    @model_validator(mode="after")
    def _limits_agree(self) -> Self:
        points = self.operating_points
        if self.heat_rate_curve and self.cost_curve and points != [point.mw for point in self.heat_rate_curve]:
            raise ValueError("heat_rate_curve and cost_curve must have the same MW points")
        if self.pmin is not None and self.pmax is not None and self.pmin >= self.pmax:
            raise ValueError(f"pmin ({self.pmin}) must be below pmax ({self.pmax})")
        for name, limit, end in (("pmin", self.pmin, 0), ("pmax", self.pmax, -1)):
            # A storage resource's curve covers its discharging, from 0 MW.
            if points and limit is not None and points[end] not in {limit, max(limit, Decimal(0))}:
                raise ValueError(f"{name} is {limit}, but the curve runs from {points[0]} to {points[-1]} MW")
        segments = max(len(points) - 1, 1)
        if len(self.negotiated_energy) not in {0, 1, segments}:
            raise ValueError(f"negotiated_energy needs one price, or one for each segment: there are {segments}")
        return self

    @property
    def operating_points(self) -> list[Decimal]:
        """The MW at the ends of the energy segments; empty if nothing says."""
        points = [point.mw for point in self.cost_curve] or [point.mw for point in self.heat_rate_curve]
        return points or ([self.pmin or Decimal(0), self.pmax] if self.pmax else [])


class Configuration(OperatingData):
    name: Name


class Transition(Model):
    from_configuration: Name
    to_configuration: Name
    opportunity_cost: Amount | None = None
    registered: Amount | None = None


class Mitigation(Model):
    """What decides a Frequently Mitigated Unit's Bid Adder (39.8)."""

    frequency_percent: Percent
    resource_adequacy_percent: Percent = Decimal(0)
    must_offer: bool = False  # all of its capacity is designated under the CPM or otherwise owed
    bid_adder: Amount | None = None  # a unit-specific value, $/MWh


class Hydro(Model):
    default_hub: Name
    storage_months: int = Field(default=1, ge=1, le=120)
    transmission_rights: dict[Name, Positive] = Field(default_factory=dict)  # firm MW to each further hub


Hours = Annotated[
    Positive,
    Field(le=24),
    PlainSerializer(lambda hours: int(hours) if hours == int(hours) else f"{hours:f}", when_used="json"),
    WithJsonSchema({"type": ["integer", "number", "string"], "description": "Above 0, and at most 24."}),
]


class Storage(Model):
    charge_hours: Hours
    discharge_hours: Hours
    round_trip_percent: Percent = Field(gt=0)
    operation_cost: Amount = Decimal(0)  # $/MWh


class ResourceData(OperatingData):
    fuel: Fuel
    technology: Technology | None = None  # brings in the default O&M
    fuel_region: str | None = None
    pricing_node: str | None = None
    fuel_price: Amount | None = None  # $/MMBtu, for a resource that has heat rates and does not burn gas

    non_resource_specific: bool = False
    rmr: bool = False
    use_limited: bool | None = None
    months_of_lmps: int | None = Field(default=None, ge=0, le=12_000)
    cost_methodology: Methodology = "proxy"
    min_load_methodology: Methodology | None = None  # where it differs from that of start-ups (30.4.2)

    ghg_emission_rate: Amount = Decimal(0)  # tonnes/MMBtu
    energy_om: Amount | None = None  # $/MWh
    energy_ghg_cost: Amount | None = None  # $/MWh, for a resource that does not burn gas
    energy_opportunity_cost: Amount | None = None  # $/MWh
    energy_options: tuple[EnergyOption, ...] = ()  # in rank order; empty for the tariff's default order
    temporary_energy: Signed | None = None  # $/MWh (39.7.1.5)
    mitigation: Mitigation | None = None
    hydro: Hydro | None = None
    storage: Storage | None = None

    configurations: tuple[Configuration, ...] = Field(default=(), max_length=30)  # the lowest first
    transitions: tuple[Transition, ...] = Field(default=(), max_length=900)  # empty: every upward move is feasible
    configurations_changed_on: Day | None = None

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        names = [configuration.name for configuration in self.configurations]
        moves = [f"{move.from_configuration} to {move.to_configuration}" for move in self.transitions]
        for field, items in (
            ("configurations", names),
            ("energy_options", self.energy_options),
            ("transitions", moves),
        ):
            if repeated := next((item for item in items if items.count(item) > 1), None):
                raise ValueError(f"{field} lists {repeated} twice")
        if names and (own := [name for name in OperatingData.model_fields if getattr(self, name) not in (None, ())]):
            raise ValueError(f"a multi-stage resource gives {', '.join(own)} for each configuration, not for itself")
        for move in self.transitions:
            low, high = move.from_configuration, move.to_configuration
            if low not in names or high not in names[names.index(low) + 1 :]:
                listed = ", ".join(names) or "none"
                raise ValueError(f"transitions: {low} to {high} is not an upward move among configurations ({listed})")
        if self.fuel != "storage" and any((stage.pmin or 0) < 0 for stage in self._stages):
            raise ValueError("pmin is below zero, which only a storage resource's can be")
        if self.is_gas and (unused := self._for_other_fuels()):
            raise ValueError(f"a gas resource is priced on its fuel use and the gas price, so it has no {unused[0]}")
        return self

    def _for_other_fuels(self) -> list[str]:
        parts = [*self._stages, *(start for stage in self._stages for start in stage.start_up)]
        names = ("cost_curve", "fuel_price", "fuel_cost", "ghg_cost", "min_load_ghg_cost", "energy_ghg_cost")
        return [name for name in names if any(vars(part).get(name) for part in parts)]

    @property
    def _stages(self) -> list[OperatingData]:
        return [self, *self.configurations]

    @property
    def is_gas(self) -> bool:
        return self.fuel == "gas"

    def methodology(self, bid_type: str) -> str:
        """The election for a bid type: `proxy` or `registered`. Energy is never registered."""
        if bid_type == "energy":
            return "proxy"
        return (bid_type == "minimum_load" and self.min_load_methodology) or self.cost_methodology
