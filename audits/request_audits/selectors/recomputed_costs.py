"""Recomputes a request, on the prices and cost data that it was screened with (30.11.3.2)."""

from collections.abc import Iterable
from decimal import ROUND_FLOOR, Decimal

from audits.automated_requests.models import AutomatedRequest
from audits.thresholds.selectors import pricing
from compliance.rulebook.selectors import current_calendar, library, pack_in_force
from rules.costs import implied
from rules.costs.inputs import LevelsFile
from rules.costs.levels import Level, reference_levels
from rules.costs.working import rounded
from rules.dates.calendar import Calendar
from rules.errors import InputError

_MULTIPLIERS = (("commitment_costs", "commitment_multiplier"), ("default_energy_bids", "energy_multiplier"))
_HALF_CENT = Decimal("0.005")
_PRICE_STEP = Decimal("0.00001")


class Arithmetic:
    """Where the request cannot be recomputed, `gap` says why and every figure is None."""

    def __init__(self, request: AutomatedRequest, calendar: Calendar | None = None) -> None:
        self._amount, self._calendar = request.requested_amount, calendar or current_calendar()
        self._which = request.bid_type, request.segment, request.configuration
        self.level: Level | None = None
        try:
            self._file = _inputs(request)
            level = reference_levels(self._file, library(), self._calendar).find(*self._which)
        except InputError as error:
            self.gap = str(error)
            return
        if level.cost is None or level.fuel_unit != "MMBtu":
            self.gap = " ".join(level.gaps) or "Its fuel cost is not stated in $/MMBtu, so an auditor recomputes it."
        else:
            self.level, self.gap = level, ""

    @property
    def caiso_price(self) -> Decimal | None:
        return self.level.fuel_price if self.level else None

    @property
    def implied_price(self) -> Decimal | None:
        price = self._price_for(self._amount)
        return None if price is None else rounded(price, 4)

    @property
    def least_price(self) -> Decimal | None:
        """The lowest price whose cost rounds to the amount, so that rounding alone never fails a document."""
        price = self._price_for(self._amount - _HALF_CENT)
        return None if price is None else price.quantize(_PRICE_STEP, ROUND_FLOOR)

    def delivered(self, commodity_price: Decimal | None) -> Decimal | None:
        if self.level is None or commodity_price is None:
            return None
        return commodity_price + self._file.prices.transport

    def at(self, delivered_price: Decimal | None) -> Level | None:
        if self.level is None or delivered_price is None:
            return None
        return implied.cost_at(self._file, library(), self._calendar, *self._which, delivered_price)

    def _price_for(self, amount: Decimal) -> Decimal | None:
        if self.level is None:
            return None
        return implied.implied_fuel_price(self._file, library(), self._calendar, *self._which, amount)


def multiplied_costs(
    request: AutomatedRequest, cost: Decimal | None, levels: Iterable[Level | None]
) -> list[tuple[Decimal, Decimal]]:
    """Return what the coordinator would have got by applying either multiplier, or the default bid's own formula."""
    found = [(level.multiplier, level.default) for level in levels if level]
    if cost is not None:
        factors = (pack_in_force(pack, request.trading_day).parameter(name, Decimal) for pack, name in _MULTIPLIERS)
        found += [(factor, cost * factor) for factor in factors]
    return [(factor, amount) for factor, amount in found if factor > 1]


def _inputs(request: AutomatedRequest) -> LevelsFile:
    """A request that could not be screened is priced on what has been loaded for its day since."""
    if inputs := request.answer.inputs:
        return LevelsFile.model_validate(inputs)
    return pricing.price(request.resource, request.trading_day, request.market, at=request.submitted_at).file
