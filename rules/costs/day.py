"""One resource's day: its data and prices, under the packs then in force."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Self

from rules.costs import index
from rules.costs.inputs import LevelsFile
from rules.costs.resource import OperatingData, ResourceData
from rules.costs.results import Gap
from rules.costs.working import Line, Number, dollars, exact
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.files.source import Place, PlacedError, placing
from rules.library import Library

PACKS = ("commitment_costs", "default_energy_bids", index.PACK)


@dataclass(frozen=True)
class Stage:
    """A configuration, or the whole of a single-stage resource."""

    name: str
    data: OperatingData
    place: Place
    lower: "Stage | None" = None

    @property
    def pmin(self) -> Decimal | None:
        points = self.data.operating_points
        return points[0] if self.data.heat_rate_curve or self.data.cost_curve else self.data.pmin

    def gap(self, field: str, problem: str) -> Gap:
        return Gap((*self.place, field), problem)


@dataclass(frozen=True)
class PricingDay:
    file: LevelsFile
    calendar: Calendar
    commitment: Pack
    energy: Pack
    thresholds: Pack

    @classmethod
    def of(cls, file: LevelsFile, library: Library, calendar: Calendar) -> Self:
        """Gather the packs in force on the file's Trading Day, under any readings that the file chooses."""
        with placing(("trading_day",), InputError):  # a year whose holidays are not known
            calendar.is_business_day(file.trading_day)
        packs = [library.in_force(name, file.trading_day) for name in PACKS]
        readings = [name for pack in packs for name, kind in pack.file.parameters.items() if kind.reading]
        for name in file.parameters:
            if name not in readings:
                raise PlacedError(("parameters", name), f"is not one of: {', '.join(readings)}")
        chosen = (
            pack.with_parameters({name: raw for name, raw in file.parameters.items() if name in pack.parameters})
            for pack in packs
        )
        return cls(file, calendar, *chosen)

    @property
    def resource(self) -> ResourceData:
        return self.file.resource

    @cached_property
    def stages(self) -> dict[str, Stage]:
        stages: dict[str, Stage] = {}
        lower = None
        for position, data in enumerate(self.resource.configurations):
            stages[data.name] = lower = Stage(data.name, data, ("resource", "configurations", position), lower)
        return stages or {"": Stage("", self.resource, ("resource",))}

    @property
    def commodity(self) -> Decimal:
        if (price := self.file.prices.commodity) is None:
            raise Gap(("prices", "gas_commodity"), "is missing, and a gas price is never taken for zero")
        return price

    @cached_property
    def update(self) -> index.Update | None:
        """The test of the same-day price, if there is one."""
        if (price := self.file.conditions.same_day_price) is None:
            return None
        file = self.file
        return index.same_day_update(file.trading_day, file.market, self.commodity, Library([self.thresholds]), price)

    @property
    def updated_commodity(self) -> Decimal | None:
        return self.update.price if self.update else None

    def om_rate(self, own: Decimal | None) -> tuple[Decimal, str]:
        """Return the O&M rate in $/MWh, and a label that says whether it is the technology's default."""
        if own is None and self.resource.technology:
            return self.energy.parameter(f"om_{self.resource.technology}", Decimal), "Default O&M"
        return own or Decimal(0), "O&M"

    def om_cautions(self, own: Decimal | None) -> tuple[str, ...]:
        """What a result must say if `om_rate` took the technology's default."""
        by_default = own is None and self.resource.technology
        return tuple(self.energy.cautions(self.file.trading_day, "default_om")) if by_default else ()

    def delivered(self, commodity: Number, label: str, section: str) -> Line:
        """Return the line of working that adds transport to a commodity price."""
        transport = self.file.prices.transport
        arithmetic = f"{dollars(commodity)} commodity + {dollars(transport)} transport"
        return Line(label, arithmetic, exact(commodity) + exact(transport), section)


def number(pack: Pack, parameter: str) -> Fraction:
    """Return a numeric parameter of the pack as an exact fraction."""
    return exact(pack.parameter(parameter, Decimal))
