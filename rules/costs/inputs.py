"""What `levels` reads: one resource, one day's prices, and the conditions that move its thresholds."""

from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from rules.costs.fields import Amount, BidType, Market, Name, Percent, Positive, Signed
from rules.costs.resource import ResourceData
from rules.engine.values import Day
from rules.files.bounds import LongList
from rules.files.source import Model

__all__ = ["ApprovedLevel", "Conditions", "Dispatch", "HubPrices", "LevelsFile", "Prices", "ResourceData"]


class HubPrices(Model):
    """On-peak prices at an electric pricing hub, in $/MWh."""

    day_ahead: Signed
    balance_of_month: Signed
    monthly_futures: tuple[Signed, ...] = Field(min_length=1)  # next month first


class Dispatch(Model):
    """Energy dispatched within one bid segment in one period, and the LMP then."""

    day: Day
    lmp: Signed
    mwh: Positive
    segment: int = Field(default=1, ge=1)
    configuration: str = ""
    on_peak: bool | None = None  # None counts in the bids for both periods


class Prices(Model):
    gas_commodity: Signed | None = None  # $/MMBtu
    gas_delivered: Signed | None = None  # in place of gas_commodity; needs gas_transport
    gas_transport: Signed | None = None
    gas_index_day: Day | None = None  # the day that the price was published for, if not the trading day
    ghg_allowance: Amount = Decimal(0)  # $/tonne
    gmc: Amount = Decimal(0)  # $/MWh: the Market Services and System Operations Charges
    bid_segment_fee: Amount = Decimal(0)  # $
    electricity: Signed = Decimal(0)  # $/MWh, for auxiliary power
    projected_gas: Signed | None = None  # delivered, for the cap on registered costs
    projected_ghg_allowance: Amount | None = None
    turbine_btu_per_kwh: Positive | None = None  # for the hydro gas floor
    hubs: dict[Name, HubPrices] = Field(default_factory=dict)
    hourly_lmps: tuple[Signed, ...] = ()  # the trading day's, for the storage option
    dispatches: Annotated[tuple[Dispatch, ...], LongList] = ()  # for the LMP option

    @model_validator(mode="after")
    def _are_usable(self) -> Self:
        if self.gas_delivered is not None and self.gas_commodity is not None:
            raise ValueError("give gas_commodity or gas_delivered, not both")
        if self.gas_delivered is not None and self.gas_transport is None:
            raise ValueError("gas_delivered needs gas_transport, since a threshold scales the commodity price alone")
        if len(self.hourly_lmps) not in {0, 23, 24, 25}:
            raise ValueError(f"hourly_lmps needs a price for each hour of the day, and has {len(self.hourly_lmps)}")
        return self

    @property
    def commodity(self) -> Decimal | None:
        """The gas price without transport, however it was given."""
        if self.gas_delivered is None:
            return self.gas_commodity
        return self.gas_delivered - self.transport

    @property
    def transport(self) -> Decimal:
        return self.gas_transport or Decimal(0)


class ApprovedLevel(Model):
    """The amount that an automated request obtained for one level."""

    bid_type: BidType
    segment: int = Field(default=1, ge=1)
    configuration: str = ""
    amount: Decimal = Field(max_digits=12, decimal_places=2)

    @property
    def key(self) -> tuple[str, int, str]:
        return self.bid_type, self.segment, self.configuration


class Conditions(Model):
    no_index: bool = False  # staff marked the day as having no published index
    same_day_price: Signed | None = None  # commodity only; moves real-time thresholds if it passes the trigger
    persistent_points: Percent = Decimal(0)  # added to the fuel scalar
    accepted_manual_price: Signed | None = None  # commodity only, for gas
    accepted_manual_bids: tuple[BidType, ...] = ("start_up", "minimum_load", "energy")
    accepted_after_update: bool = False  # the manual request was accepted after the same-day update, not before
    approved_above_soft_cap: bool = False  # an approved request supports an Energy Bid above the soft cap
    approved_levels: tuple[ApprovedLevel, ...] = Field(default=(), max_length=1000)

    @model_validator(mode="after")
    def _one_amount_a_level(self) -> Self:
        if len({each.key for each in self.approved_levels}) < len(self.approved_levels):
            raise ValueError("approved_levels names a level twice; give the amount that was approved last")
        return self


class LevelsFile(Model):
    """What is needed to price a resource: its cost data, a Trading Day and market, and that day's prices."""

    trading_day: Day
    market: Market
    off_peak: bool = False  # which hours the Default Energy Bid is for; only the LMP option differs
    prices: Prices = Prices()
    resource: ResourceData
    conditions: Conditions = Conditions()
    parameters: dict[str, Any] = Field(default_factory=dict)  # other readings than the packs' own

    @model_validator(mode="after")
    def _index_is_not_later(self) -> Self:
        if (published := self.prices.gas_index_day) and published > self.trading_day:
            raise ValueError(f"prices.gas_index_day ({published}) is after the trading day")
        return self
