"""Reads a unit commitment case in the layout of the Power Grid Library, which has one bus and hourly periods."""

from decimal import Decimal
from itertools import pairwise
from typing import Any

from pydantic import ConfigDict, Field

from rules.files.source import Model, PlacedError
from rules.markets.day import MAX_INTERVALS, MAX_RESOURCES
from rules.markets.fields import Amount, Number

NODE = "system"
_ROUNDING = Decimal("1e-6")  # the files are written from binary floats


class _Open(Model):
    model_config = ConfigDict(extra="ignore")


class _Start(_Open):
    lag: Amount
    cost: Amount


class _Point(_Open):
    mw: Number
    cost: Number


class _Thermal(_Open):
    must_run: bool
    power_output_minimum: Number
    power_output_maximum: Number
    ramp_up_limit: Amount
    ramp_down_limit: Amount
    ramp_startup_limit: Amount
    ramp_shutdown_limit: Amount
    time_up_minimum: Amount
    time_down_minimum: Amount
    power_output_t0: Number
    unit_on_t0: bool
    time_up_t0: Amount
    time_down_t0: Amount
    startup: tuple[_Start, ...]
    piecewise_production: tuple[_Point, ...] = Field(min_length=1)


class _Renewable(_Open):
    power_output_minimum: tuple[Number, ...] = Field(min_length=1)
    power_output_maximum: tuple[Number, ...] = Field(min_length=1)


class Case(_Open):
    """A PGLib-UC file."""

    time_periods: int = Field(ge=1, le=MAX_INTERVALS)
    demand: tuple[Number, ...]
    reserves: tuple[Number, ...] = ()
    thermal_generators: dict[str, _Thermal] = Field(max_length=MAX_RESOURCES)
    renewable_generators: dict[str, _Renewable] = Field(default={}, max_length=MAX_RESOURCES)

    def as_day(self, name: str) -> dict[str, Any]:
        """Return the fields of the MarketDay that means the same. Raises a PlacedError if a cost curve is unusable."""
        if len(self.demand) != self.time_periods:
            raise PlacedError(("demand",), f"has {len(self.demand)} values for {self.time_periods} time periods")
        return {
            "name": name,
            "penalties": False,
            "intervals": [{}] * self.time_periods,
            "network": {"nodes": [{"id": NODE}]},
            "loads": [{"node": NODE, "mw": self.demand}],
            "reserves": [{"service": "spinning_reserve", "mw": self.reserves}] if self.reserves else [],
            "resources": [
                *(_thermal(*pair) for pair in self.thermal_generators.items()),
                *(_renewable(*pair) for pair in self.renewable_generators.items()),
            ],
        }


def chords(points: list[tuple[Decimal, Decimal]]) -> list[dict[str, Decimal]]:
    """Return the bid steps that join points of MW and cost. A fall in price that is only rounding is levelled."""
    steps: list[dict[str, Decimal]] = []
    for (low, low_cost), (high, high_cost) in pairwise(points):
        if high < low or (high == low and high_cost != low_cost):
            raise ValueError(f"the point at {high} MW is not above the one before it, at {low} MW")
        if high > low:
            price = round((high_cost - low_cost) / (high - low), 14)
            if steps and 0 < steps[-1]["price"] - price < _ROUNDING:
                price = steps[-1]["price"]
            steps.append({"to_mw": high, "price": price.normalize() + 0})
    return steps


def _thermal(name: str, unit: _Thermal) -> dict[str, Any]:
    pmin, pmax, points = unit.power_output_minimum, unit.power_output_maximum, unit.piecewise_production
    place = ("thermal_generators", name, "piecewise_production")
    if abs(points[0].mw - pmin) > _ROUNDING:
        raise PlacedError(place, f"begins at {points[0].mw} MW, and not at the minimum output of {pmin} MW")
    snapped = [(next((mw for mw in (pmin, pmax) if abs(p.mw - mw) <= _ROUNDING), p.mw), p.cost) for p in points]
    try:
        energy = chords(snapped)
    except (ValueError, ArithmeticError) as error:
        raise PlacedError(place, str(error) if isinstance(error, ValueError) else "is too steep") from error
    starts = [{"hours_off": step.lag, "cost": step.cost} for step in unit.startup]
    on = unit.unit_on_t0
    return {
        "id": name,
        "node": NODE,
        "pmin": pmin,
        "pmax": pmax,
        "bids": [{"start_up": starts, "minimum_load_cost": points[0].cost, "energy": energy}],
        "must_run": unit.must_run,
        "min_up_hours": unit.time_up_minimum,
        "min_down_hours": unit.time_down_minimum,
        "ramp_up": float(unit.ramp_up_limit) / 60,
        "ramp_down": float(unit.ramp_down_limit) / 60,
        "start_up_mw": unit.ramp_startup_limit,
        "shut_down_mw": unit.ramp_shutdown_limit,
        "initial": {"on": on, "hours": unit.time_up_t0 if on else unit.time_down_t0, "mw": unit.power_output_t0 * on},
        "reserves": [{"service": "spinning_reserve", "mw": max(pmax - pmin, 0)}],
    }


def _renewable(name: str, unit: _Renewable) -> dict[str, Any]:
    pmin, pmax = min(*unit.power_output_minimum, Decimal(0)), max(unit.power_output_maximum)
    return {
        "id": name,
        "node": NODE,
        "pmin": pmin,
        "pmax": pmax,
        "bids": [{"energy": [{"to_mw": pmax, "price": 0}] if pmax > pmin else []}],
        "must_run": True,
        "initial": {"on": True},
        "lower_mw": unit.power_output_minimum,
        "upper_mw": unit.power_output_maximum,
    }
