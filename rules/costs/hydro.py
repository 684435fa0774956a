"""The Hydro Default Energy Bid (39.7.1.7)."""

from decimal import Decimal
from fractions import Fraction

from rules.costs.day import PricingDay, Stage, number
from rules.costs.formula import MMBTU_PER_MWH
from rules.costs.inputs import HubPrices
from rules.costs.resource import Hydro
from rules.costs.results import Gap
from rules.costs.working import Line, dollars, exact, figure, percent, ruled, times


def hydro_bid(day: PricingDay, stage: Stage, hydro: Hydro) -> tuple[list[Line], list[str]]:
    """Return the Hydro Default Energy Bid's working, and any component that could not be priced.

    With such a gap, the bid is at least the amount given.
    """
    lines = _gas_floor(day)
    components, gaps = [lines[-1].value], []
    for name, component in (("short-term", _short_term), ("long-term", _long_term)):
        try:
            lines += component(day, stage, hydro)
            components.append(lines[-1].value)
        except Gap as gap:
            gaps.append(f"The {name} component is not known, so the bid may be higher: {gap}.")
    greatest = f"The greatest of {', '.join(map(dollars, components))}"
    return [*lines, Line("Hydro Default Energy Bid", greatest, max(components), "39.7.1.7.1")], gaps


def _gas_floor(day: PricingDay) -> list[Line]:
    section, pack = "39.7.1.7.1.1", day.energy
    if day.update and day.update.price is not None:
        lines = [ruled("Updated commodity price", day.update.step, day.update.price)]
    else:
        lines = [Line("Commodity price", "The fuel region's index", exact(day.commodity), section)]
    if pack.parameter("hydro_gas_price", str) == "delivered":
        lines.append(day.delivered(lines[-1].value, "Delivered gas price", section))
    heat_rate = exact(day.file.prices.turbine_btu_per_kwh or pack.parameter("turbine_btu_per_kwh", Decimal))
    mmbtu, price, multiplier = heat_rate * MMBTU_PER_MWH, lines[-1].value, number(pack, "hydro_floor_multiplier")
    arithmetic = f"{percent(multiplier)} x {figure(mmbtu)} MMBtu/MWh x {dollars(price)}"
    return [*lines, Line("Gas floor", arithmetic, multiplier * mmbtu * price, section)]


def _short_term(day: PricingDay, stage: Stage, hydro: Hydro) -> list[Line]:
    price = _highest(day, hydro.default_hub, 1, "39.7.1.7.1.2")
    multiplier = number(day.energy, "hydro_short_term_multiplier")
    return [price, times("Short-term component", multiplier, price.value, price.section)]


def _long_term(day: PricingDay, stage: Stage, hydro: Hydro) -> list[Line]:
    section = "39.7.1.7.1.3"
    home = _highest(day, hydro.default_hub, hydro.storage_months, section)
    away = [(_highest(day, hub, hydro.storage_months, section), mw) for hub, mw in hydro.transmission_rights.items()]
    lines, price = [home, *(line for line, _ in away)], home.value
    # The best-paying hubs fill the resource's capacity up to its rights; the rest sells at the default hub.
    if better := sorted(((line.value, exact(mw)) for line, mw in away if line.value > home.value), reverse=True):
        left = capacity = exact(stage.data.operating_points[-1])
        shares: list[tuple[Fraction, Fraction]] = []
        for hub_price, rights in [*better, (home.value, capacity)]:
            if mw := min(rights, left):
                shares.append((mw, hub_price))
                left -= mw
        price = sum(mw * hub_price for mw, hub_price in shares) / capacity
        summed = " + ".join(f"{figure(mw)} MW x {dollars(hub_price)}" for mw, hub_price in shares)
        lines.append(
            Line("Weighted by transmission rights", f"({summed}) / {figure(capacity)} MW", price, "39.7.1.7.2")
        )
    multiplier = number(day.energy, "hydro_long_term_multiplier")
    return [*lines, times("Long-term component", multiplier, price, section)]


def _highest(day: PricingDay, name: str, months: int, section: str) -> Line:
    hub: HubPrices | None = day.file.prices.hubs.get(name)
    if hub is None:
        raise Gap(("prices", "hubs"), f"has no prices for {name}")
    if len(hub.monthly_futures) < months:
        raise Gap(("prices", "hubs", name, "monthly_futures"), f"needs {months} months, the storage horizon")
    prices = [hub.day_ahead, hub.balance_of_month, *hub.monthly_futures[:months]]
    return Line(f"Price at {name}", f"The greatest of {', '.join(map(dollars, prices))}", exact(max(prices)), section)
