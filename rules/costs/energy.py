"""A segment's Default Energy Bid: the first ranked option that has its data, within the bid caps (39.7.1)."""

from dataclasses import replace
from decimal import Decimal

from rules import words
from rules.costs import caps, thresholds
from rules.costs.day import PricingDay, Stage, number
from rules.costs.formula import Formula, total
from rules.costs.hydro import hydro_bid
from rules.costs.market_based import lmp_bid, storage_bid
from rules.costs.options import cost_formula, open_options
from rules.costs.results import Gap, Level
from rules.costs.variable import multiplier
from rules.costs.working import Line, dollars, exact, fact, rounded
from rules.engine.pack import given

# The variable cost and its level, or the data that they lack.
_Variable = tuple[Formula, Level] | Gap


def energy_level(day: PricingDay, stage: Stage, segment: int) -> Level:
    """Price one segment's Default Energy Bid, with its cap, its threshold and any revision."""
    options, trace = open_options(day)
    variable = _variable(day, stage, segment, options)
    level = _first_available(day, stage, segment, options, variable, [fired.because for fired in trace])
    basis = thresholds.basis(day, "energy", level.option)
    approved = caps.approved_above_soft_cap(day)
    priced = None if isinstance(variable, Gap) else variable[0]
    if priced and (accepted := thresholds.accepted_price(day, priced, basis)):
        level = _limit_adders(day, thresholds.revised(priced, accepted), priced, accepted, Decimal(1))
        approved = True
    elif priced and approved and level.option in {"variable_cost", "frequently_mitigated"}:
        level = _limit_adders(day, level, priced, priced.price(day), priced.multiplier)
    level = replace(level, trace=(*trace, *level.trace))
    if day.resource.fuel == "storage":
        level = level.with_cautions(day.energy.cautions(day.file.trading_day, "storage_bids"))
    level = caps.within_hard_cap(day, stage, level) if approved else caps.within_soft_cap(day, level)
    return thresholds.as_approved(day, stage, thresholds.with_threshold(day, level, priced, basis))


def reaches(day: PricingDay, option: str) -> bool:
    """Say whether the option is open, and some configuration lacks the data for every option above it."""
    options = open_options(day)[0]
    if option not in options:
        return False

    def has_data(above: str, stage: Stage) -> bool:
        try:
            _under(above, day, stage, 1, _variable(day, stage, 1, options))
        except Gap:
            return False
        return True

    return any(
        not any(has_data(above, stage) for above in options[: options.index(option)]) for stage in day.stages.values()
    )


def _variable(day: PricingDay, stage: Stage, segment: int, options: list[str]) -> _Variable:
    try:
        formula = cost_formula(day, stage, segment, options)
        return formula, formula.level(formula.price(day))
    except Gap as gap:
        return gap


def _first_available(
    day: PricingDay, stage: Stage, segment: int, options: list[str], variable: _Variable, reasons: list[str]
) -> Level:
    passed_over: dict[str, Gap] = {}
    for option in [*options, *(["temporary"] if day.resource.temporary_energy is not None else [])]:
        try:
            level = _under(option, day, stage, segment, variable)
        except Gap as gap:
            passed_over[option] = gap
            continue
        why = [
            f"Passed over the {words.name(name)} option: {gap.said}".rstrip(".") + "."
            for name, gap in passed_over.items()
        ]
        return replace(level, option=option, gaps=(*why, *level.gaps))
    if passed_over:
        raise next(iter(passed_over.values()))
    raise Gap(("resource", "energy_options"), f"lists no option that is open to the resource. {' '.join(reasons)}")


def _under(option: str, day: PricingDay, stage: Stage, segment: int, variable: _Variable) -> Level:
    resource, points = day.resource, stage.data.operating_points
    if option == "frequently_mitigated" and resource.mitigation is None:
        raise Gap(("resource", "mitigation"), "is missing")
    if option in {"variable_cost", "frequently_mitigated"}:
        if isinstance(variable, Gap):
            raise variable
        return variable[1]
    if not points:
        raise stage.gap("pmax", "is missing, and there is no curve to take it from")
    gaps: list[str] = []
    match option:
        case "negotiated":
            if not (prices := stage.data.negotiated_energy):
                raise stage.gap("negotiated_energy", "is missing")
            lines = [Line("Negotiated rate", "As agreed", exact(prices[min(segment, len(prices)) - 1]), "39.7.1.3")]
        case "lmp":
            lines = lmp_bid(day, stage, segment)
        case "storage":
            lines = storage_bid(day)
        case "hydro" if resource.hydro:
            lines, gaps = hydro_bid(day, stage, resource.hydro)
        case _:
            lines = [Line("Temporary bid", "As set by CAISO", exact(resource.temporary_energy), "39.7.1.5")]
    default = rounded(lines[-1].value)
    if not isinstance(variable, Gap):
        level = variable[1]
        return replace(level, default=default, working=(*level.working[:-1], *lines), gaps=tuple(gaps))
    return Level(
        bid_type="energy",
        segment=segment,
        configuration=stage.name,
        from_mw=points[segment - 1],
        to_mw=points[segment],
        option=option,
        cost=None,
        default=default,
        multiplier=given(multiplier(day), "multiplier", Decimal),
        working=tuple(lines),
        gaps=tuple(gaps),
    )


def _limit_adders(day: PricingDay, level: Level, formula: Formula, price: Line, factor: Decimal) -> Level:
    for fired in day.energy.findings("adder_limits", {"approved": True, "bid": fact(level.working[-1].value)}):
        base, limit = formula.base(price.value), number(day.energy, "adder_limit")
        adders = (base * (exact(factor) - 1), total(formula.bid_adder))
        if max(adders) > limit:
            parts = [base, *(min(adder, limit) for adder in adders), total(formula.opportunity)]
            summed = " + ".join(dollars(part) for part in parts if part)
            line = Line("Default bid, with limited adders", summed, exact(sum(parts)), fired.section)
            working = (*level.working, line)
            return replace(level, default=rounded(line.value), working=working, trace=(*level.trace, fired))
    return level
