"""A level's cost at another fuel price, and the fuel price that an amount implies."""

from decimal import Decimal

from rules.costs.commitment import formula_of
from rules.costs.day import PricingDay
from rules.costs.formula import Formula
from rules.costs.inputs import LevelsFile
from rules.costs.levels import bids_of
from rules.costs.options import cost_formula, open_options
from rules.costs.results import Level, no_such_level, title_of
from rules.costs.working import Line, exact, fact
from rules.dates.calendar import Calendar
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
    """Return a level's proxy or variable cost at this fuel price.

    Its `default` is that cost with the multiplier applied, uncapped.
    """
    formula = _formula(PricingDay.of(file, library, calendar), bid_type, segment, configuration)
    return formula.level(Line("Fuel price", f"As stated, per {formula.fuel.unit}", exact(delivered_price), "30.11.2.2"))


def implied_fuel_price(
    file: LevelsFile,
    library: Library,
    calendar: Calendar,
    bid_type: str,
    segment: int,
    configuration: str,
    amount: Decimal,
) -> Decimal | None:
    """Return the delivered fuel price at which a level's cost, with no multiplier, equals `amount`.

    `bid_type` is start_up, minimum_load or energy. Segments count from 1, and a single-stage resource's `configuration`
    is "". The price has up to eight places, and is None if the level burns no fuel.
    """
    formula = _formula(PricingDay.of(file, library, calendar), bid_type, segment, configuration)
    fuel_cost = exact(amount) - formula.base(exact(0)) - formula.adders
    quantity = formula.fuel.quantity_at(fuel_cost)  # the cost has the price's sign
    return fact(fuel_cost / quantity) if quantity else None


def _formula(day: PricingDay, bid_type: str, segment: int, configuration: str) -> Formula:
    bids = [(*bid, stage.name) for stage in day.stages.values() for bid in bids_of(day, stage)]
    if (bid_type, segment, configuration) not in bids:
        raise no_such_level(title_of(bid_type, segment, configuration), [title_of(*bid) for bid in bids])
    stage = day.stages[configuration]
    if bid_type == "energy":
        return cost_formula(day, stage, segment, open_options(day)[0])
    return formula_of(day, stage, bid_type, segment)
