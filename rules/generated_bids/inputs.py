"""What `generated_bid` reads: what `levels` does, and what the resource owed and bid in each hour."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from pydantic import Field

from rules import words
from rules.costs.fields import Amount, Signed
from rules.costs.inputs import LevelsFile
from rules.costs.resource import ResourceData
from rules.dates import pacific
from rules.engine.values import Day
from rules.files.source import Model, PlacedError

PACK = "generated_bids"
MOST_HOURS = 25
ResourceType = Literal[
    "generator",
    "import",
    "load_following_mss",
    "use_limited",
    "non_generator",
    "variable_energy",
    "hydro",
    "proxy_demand",
    "reliability_demand_response",
    "participating_load",
    "combined_heat_and_power",
    "conditionally_available",
    "non_dispatchable",
    "regulatory_must_take",
]
_BY_FUEL: dict[str, ResourceType] = {
    "storage": "non_generator",
    "hydro": "hydro",
    "solar": "variable_energy",
    "wind": "variable_energy",
}


class HourTerms(Model):
    """What a resource owed and bid in an hour."""

    adequacy_mw: Amount | None = None  # its Resource Adequacy Capacity
    outage_mw: Amount = Decimal(0)  # the part of that which an Outage notice covers
    bid_mw: Amount = Decimal(0)  # the top of what it bid or self-scheduled
    last_price: Signed | None = None  # of its bid's last segment
    self_scheduled: bool = False  # all that it bid is a Self-Schedule, which has no price
    awarded_mw: Amount = Decimal(0)  # real time: the top of its Day-Ahead Schedule and RUC Award
    must_offer: bool = True  # 40.6.1 or 40.6.2 requires the capacity in this market
    assessment_hour: bool | None = None  # for an import: it is an availability assessment hour


class ObligationHours(HourTerms):
    """What differs in some hours. They count from 1, so a day has 23, 24 or 25."""

    first_hour: int = Field(ge=1, le=MOST_HOURS)
    last_hour: int | None = Field(default=None, ge=1, le=MOST_HOURS)  # None is the first hour alone


class Obligation(HourTerms):
    """A resource's day. Its own terms hold in every hour, except where `hours` gives others."""

    hours: tuple[ObligationHours, ...] = Field(default=(), max_length=MOST_HOURS)
    resource_type: ResourceType | None = None  # None goes by the cost data
    short_start: bool = False
    option: Literal["price_taker", "lmp", "negotiated"] | None = None  # the rest are for an import
    alternative: Literal["price_taker", "negotiated"] | None = None
    negotiated_price: Signed | None = None
    import_since: Day | None = None  # the day that it became a Non-Resource-Specific System Resource

    def type_of(self, resource: ResourceData) -> ResourceType:
        """Return the type that was stated, or else the one that the cost data shows."""
        if self.resource_type:
            return self.resource_type
        if resource.use_limited:
            return "use_limited"
        return "import" if resource.non_resource_specific else _BY_FUEL.get(resource.fuel, "generator")

    def by_hour(self, day: date) -> list[HourTerms]:
        """Return the terms of each hour of the day. Hours that overlap, or that the day lacks, are an error."""
        count = (pacific.end_of(day) - pacific.start_of(day)) // timedelta(hours=1)
        names = set(HourTerms.model_fields)
        usual = HourTerms(**self.model_dump(include=names))
        found: dict[int, HourTerms] = {}
        for position, each in enumerate(self.hours):
            place, last = ("obligation", "hours", position), each.last_hour or each.first_hour
            if last < each.first_hour:
                raise PlacedError(place, f"ends with hour {last}, before it begins")
            if last > count:
                raise PlacedError(place, f"names hour {last}, but {words.day(day)} has {count} hours")
            for hour in range(each.first_hour, last + 1):
                if hour in found:
                    raise PlacedError(place, f"gives hour {hour} again")
                found[hour] = usual.model_copy(update=each.model_dump(include=names, exclude_unset=True))
        return [found.get(hour, usual) for hour in range(1, count + 1)]


class GeneratedBidFile(LevelsFile):
    """What is needed to generate a resource's bid for a day."""

    obligation: Obligation
