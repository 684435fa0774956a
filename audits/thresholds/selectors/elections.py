"""Which of a resource's elections hold on a day. The Master File alone does not say: a rule may override one."""

from datetime import date

from compliance.rulebook.selectors import current_calendar, library, operator_parameters
from rules.costs.commitment import methodology
from rules.costs.day import PACKS, PricingDay
from rules.costs.energy import reaches
from rules.costs.inputs import LevelsFile, ResourceData


def chosen_readings(day: date) -> dict[str, str]:
    """Return the operator's readings, to be written into a `levels` file so that it replays under them."""
    packs = (library().in_force(name, day) for name in PACKS)
    return {name: value for pack in packs for name, value in operator_parameters(pack).items()}


def has_hydro_bid(data: ResourceData, day: date) -> bool:
    """Return whether the resource has a Hydro Default Energy Bid on that day."""
    return data.hydro is not None and reaches(_without_prices(data, day), "hydro")


def has_registered_cost(data: ResourceData, day: date, bid_type: str) -> bool:
    """Return whether that bid has a registered cost on that day, once the rules have been applied."""
    if data.methodology(bid_type) != "registered":
        return False
    return methodology(_without_prices(data, day), bid_type).gives["method"] == "registered"


def _without_prices(data: ResourceData, day: date) -> PricingDay:
    file = LevelsFile(trading_day=day, market="RTM", resource=data, parameters=chosen_readings(day))
    return PricingDay.of(file, library(), current_calendar())
