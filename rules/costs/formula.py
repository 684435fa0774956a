"""The shape that every cost-based level shares: (fuel used x its price + other costs) x multiplier + adders."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from rules.costs.day import PricingDay, Stage
from rules.costs.results import Gap, Level
from rules.costs.working import Line, Number, dollars, exact, fact, figure, percent, rounded, ruled
from rules.engine.pack import given
from rules.engine.trace import FiredRule

MMBTU_PER_MWH = Fraction(1, 1000)  # for each Btu/kWh


@dataclass(frozen=True)
class FuelUse:
    """MMBtu, or for a resource that registers its costs in dollars, the MWh or the start that they are for."""

    quantity: Fraction
    section: str
    unit: str = "MMBtu"
    registered_price: Number | None = None
    working: tuple[Line, ...] = ()
    least: Fraction | None = None  # the lowest quantity of this energy segment and those before it

    def quantity_at(self, price: Fraction) -> Fraction:
        """It is the cost curve that may not fall (39.7.1.1.1.1), and below zero the least fuel costs the most."""
        return self.least if price < 0 and self.least is not None else self.quantity


@dataclass(frozen=True, kw_only=True)
class Formula:
    bid_type: str
    stage: Stage
    segment: int = 1
    span: tuple[Decimal | None, Decimal | None] = (None, None)
    fuel: FuelUse
    others: tuple[Line, ...]
    run_hour_costs: Fraction = Fraction(0)  # the part of `others` that one reading scales with the fuel
    bid_adder: tuple[Line, ...] = ()
    opportunity: tuple[Line, ...] = ()
    multiplier: Decimal
    section: str  # of the cost
    multiplier_section: str
    trace: tuple[FiredRule, ...] = ()
    cautions: tuple[str, ...] = ()

    @property
    def adders(self) -> Fraction:
        return total(self.bid_adder + self.opportunity)

    def price(self, day: PricingDay) -> Line:
        """The fuel price that CAISO uses."""
        if not day.resource.is_gas:
            price = self.fuel.registered_price
            if price is None and self.fuel.quantity:
                raise Gap(("resource", "fuel_price"), "is missing, and a fuel price is never taken for zero")
            return Line("Fuel price", f"As registered, per {self.fuel.unit}", exact(price), self.fuel.section)
        return day.delivered(day.commodity, "Delivered gas price", "39.7.1.1.1.3")

    def base(self, price: Fraction) -> Fraction:
        """The part that the multiplier applies to."""
        return self.fuel.quantity_at(price) * price + total(self.others)

    def cost(self, price: Line) -> list[Line]:
        """The working down to the cost with no multiplier, which is its last line."""
        fuel, quantity = self.fuel, self.fuel.quantity_at(price.value)
        arithmetic = f"{figure(quantity)} {fuel.unit} x {dollars(price.value)}"
        if quantity != fuel.quantity:
            arithmetic += ", on the lowest heat rate so far, so that the cost does not fall at a negative price"
        parts = [Line("Fuel", arithmetic, quantity * price.value, fuel.section), *self.others]
        parts += self.bid_adder + self.opportunity
        summed = " + ".join(dollars(line.value) for line in parts)
        return [*fuel.working, price, *parts, Line("Cost, with no multiplier", summed, total(parts), self.section)]

    def multiplied(self, label: str, base: Fraction, section: str = "") -> Line:
        arithmetic = f"{percent(self.multiplier)} x {dollars(base)}"
        arithmetic += f" + {dollars(self.adders)}" if self.adders else ""
        return Line(label, arithmetic, base * exact(self.multiplier) + self.adders, section or self.multiplier_section)

    def level(self, price: Line) -> Level:
        """The cost and the multiplied bid at this price, before any cap or threshold."""
        lines = self.cost(price)
        default = self.multiplied("Default bid", self.base(price.value))
        return Level(
            bid_type=self.bid_type,
            segment=self.segment,
            configuration=self.stage.name,
            from_mw=self.span[0],
            to_mw=self.span[1],
            option="variable_cost" if self.bid_type == "energy" else "proxy",
            cost=rounded(lines[-1].value),
            default=rounded(default.value),
            multiplier=self.multiplier,
            fuel_price=fact(price.value),
            fuel_unit=self.fuel.unit,
            working=(*lines, default),
            trace=self.trace,
            cautions=self.cautions,
        )


def total(lines: list[Line] | tuple[Line, ...]) -> Fraction:
    """Add up the exact values of the lines."""
    return sum((line.value for line in lines), Fraction(0))


def stated(label: str, value: Number | None, section: str, source: str = "As registered") -> list[Line]:
    """Return the line of a component that is given in dollars. One that is left out has no line."""
    return [Line(label, source, exact(value), section)] if value else []


def greenhouse_gas(day: PricingDay, mmbtu: Fraction, own_cost: Decimal | None, section: str) -> list[Line]:
    """Return the line of the greenhouse gas cost, from the fuel burned or as registered, if there is one."""
    rate, price = day.resource.ghg_emission_rate, day.file.prices.ghg_allowance
    if (own_cost is not None and not day.resource.is_gas) or not (rate and mmbtu):
        return stated("Greenhouse gas", own_cost, section)
    arithmetic = f"{figure(mmbtu)} MMBtu x {figure(rate)} t/MMBtu x {dollars(price)}"
    return [Line("Greenhouse gas", arithmetic, mmbtu * exact(rate) * exact(price), section)]


def opportunity_cost(day: PricingDay, value: Decimal | None, section: str) -> tuple[Line, ...]:
    """Return the line of a registered opportunity cost. It is zero where the pack does not add it."""
    if not value:
        return ()
    fired = day.commitment.decide("opportunity_cost", {"use_limited": day.resource.use_limited})
    if given(fired, "added", bool):
        return (Line("Opportunity cost", fired.because, exact(value), section),)
    return (ruled("Opportunity cost", fired, 0),)
