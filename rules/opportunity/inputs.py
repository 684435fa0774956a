"""What `opportunity_cost` reads: a unit, its limits, and hourly prices or the inputs of their forecast."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, AwareDatetime, BeforeValidator, Field, model_validator

from rules.costs.fields import Amount, Name, Percent, Signed
from rules.engine.values import Day
from rules.files.bounds import LongList
from rules.files.source import Model

MOST_HOURS = 8_785  # twelve months with a leap day and a 25-hour day
MOST_LIMITS = 100
MW_PLACES = 4
_LONGEST_MINIMUM = 168


def _with_day(raw: object) -> object:
    return f"{raw}-01" if isinstance(raw, str) and re.fullmatch(r"\d{4}-\d\d", raw) else raw


def _first_day(day: date) -> date:
    if day.day != 1:
        raise ValueError("should be the first day of a month")
    if not 1900 < day.year < 9000:
        raise ValueError("is not a usable month")
    return day


Kind = Literal["starts", "run_hours", "energy"]
Period = Literal["monthly", "annual", "rolling"]
Month = Annotated[Day, BeforeValidator(_with_day), AfterValidator(_first_day)]
Price = Annotated[Signed, Field(gt=-(10**6), lt=10**6)]
Megawatts = Annotated[Decimal, Field(ge=0, le=100_000, decimal_places=MW_PLACES)]
Hour = Annotated[int, Field(ge=1, le=10**6)]


class UnitCosts(Model):
    variable_cost: Price  # $/MWh above PMin
    min_load_cost: Signed  # $/h
    start_cost: Signed


class LaterCosts(UnitCosts):
    """Costs that replace the unit's from an hour on, such as those of a later month."""

    first_hour: Hour


class ConfigurationStarts(Model):
    name: Name
    starts: int = Field(ge=1, le=100)  # the Start-Ups that it takes to reach this configuration from off


class LimitedUnit(UnitCosts):
    """A multi-stage resource gives the figures of its highest configuration, and lists them all, the lowest first."""

    pmin: Megawatts
    pmax: Megawatts
    min_up_hours: int = Field(default=1, ge=0, le=_LONGEST_MINIMUM)
    min_down_hours: int = Field(default=1, ge=0, le=_LONGEST_MINIMUM)
    later_costs: tuple[LaterCosts, ...] = Field(default=(), max_length=MOST_LIMITS)
    configurations: tuple[ConfigurationStarts, ...] = Field(default=(), max_length=30)

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if self.pmin > self.pmax:
            raise ValueError(f"pmin ({self.pmin}) is above pmax ({self.pmax})")
        hours = [each.first_hour for each in self.later_costs]
        if hours != sorted(set(hours)):
            raise ValueError("each of later_costs must begin after the one before")
        if len({each.name for each in self.configurations}) < len(self.configurations):
            raise ValueError("configurations lists a name twice")
        return self

    @property
    def starts_a_run(self) -> int:
        """How many Start-Ups a limit counts each time that the resource comes on."""
        return self.configurations[-1].starts if self.configurations else 1


class LimitWindow(Model):
    """What remains of a limit for some hours. They count from 1, and both ends are included."""

    remaining: Amount
    first_hour: Hour | None = None
    last_hour: Hour | None = None


class UseLimit(LimitWindow):
    """A rolling limit has a window that ends in each month. One unit fewer is taken from them all."""

    id: Name
    kind: Kind
    period: Period | None = None
    further_windows: tuple[LimitWindow, ...] = Field(default=(), max_length=12)


class PastLmp(Model):
    start: AwareDatetime  # of a fifteen-minute interval
    price: Price


class PastDay(Model):
    day: Day
    gas_commodity: Price  # $/MMBtu, of the real-time index
    gas_transport: Price
    ghg_allowance: Amount | None = None  # $/tonne; needed with an emission rate


class FutureMonth(Model):
    month: Month
    power_future: Price  # $/MWh at the hub
    gas_future: Price  # $/MMBtu, commodity only
    gas_transport: Price
    past_power: Price  # the hub's mean price in the past month
    years_back: int = Field(default=1, ge=1, le=2)  # 2 where last year's month is not over yet


class PriceForecast(Model):
    """The inputs of 30.4.6.2.2(1) to (6). Hour 1 is the first hour of the first month, in Pacific time."""

    months: tuple[FutureMonth, ...] = Field(min_length=1, max_length=12)
    ghg_emission_rate: Amount = Decimal(0)  # tonnes/MMBtu
    ghg_allowance: Amount | None = None  # the most recent, $/tonne
    past_days: Annotated[tuple[PastDay, ...], LongList]
    past_lmps: Annotated[tuple[PastLmp, ...], LongList]


class OpportunityFile(Model):
    """A unit and its limits, with either `lmps` for each hour or the inputs of a `forecast`."""

    resource: LimitedUnit
    lmps: Annotated[tuple[Price | None, ...], LongList] = ()
    forecast: PriceForecast | None = None
    margin_percent: Percent | None = None  # by default, the pack's
    limits: tuple[UseLimit, ...] = Field(min_length=1, max_length=MOST_LIMITS)
    day: Day | None = None  # whose rules apply; by default, the latest

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if bool(self.lmps) == bool(self.forecast):
            raise ValueError("give either lmps, with a price for each hour, or forecast")
        if len(self.lmps) > MOST_HOURS:
            raise ValueError(f"lmps has {len(self.lmps):,} hours, and the most is {MOST_HOURS:,}")
        ids = [limit.id for limit in self.limits]
        if repeated := next((each for each in ids if ids.count(each) > 1), None):
            raise ValueError(f"limits lists {repeated} twice")
        return self
