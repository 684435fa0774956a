"""A level's cost at another fuel price, and the fuel price that an amount implies."""

from decimal import Decimal

from rules.calendar import Calendar
from rules.costs.inputs import LevelsFile
from rules.costs.results import Level
from rules.library import Library


def cost_at(
    file: LevelsFile,
    library: Library,
    calendar: Calendar,
    bid_type: str,
    segment: int,
    configuration: str,
    delivered_price: Decimal,
) -> Level:
    """The proxy or variable cost at this price. Its `default` is that cost with the multiplier applied, uncapped."""
    raise NotImplementedError


def implied_fuel_price(
    file: LevelsFile,
    library: Library,
    calendar: Calendar,
    bid_type: str,
    segment: int,
    configuration: str,
    amount: Decimal,
) -> Decimal | None:
    """The delivered price, to eight places, at which the cost equals `amount`. None if the level burns no fuel."""
    raise NotImplementedError
