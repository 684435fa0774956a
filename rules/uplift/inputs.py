"""What the `uplift` command reads. A value that is left out is None, and becomes a gap where it is needed."""

from datetime import UTC, datetime
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, AwareDatetime, BeforeValidator, Field, model_validator

from rules.costs import fields
from rules.costs.fields import Amount, BidType, Name, Signed
from rules.files.source import Model

MOST_INTERVALS = 3 * 25 * 60
MARKETS = IFM, RUC, RTM = ("IFM", "RUC", "RTM")
MARKET_SYNONYMS = {"DAM": IFM, "DA": IFM, "day-ahead": IFM, "RT": RTM, "RTD": RTM, "real-time": RTM}


def _in_utc(instant: datetime) -> datetime:
    if not 1900 < instant.year < 9000:
        raise ValueError("should be between the years 1900 and 9000")
    return instant.astimezone(UTC)


def _market(raw: object) -> object:
    if not isinstance(raw, str):
        return raw
    return MARKET_SYNONYMS.get(raw.upper()) or MARKET_SYNONYMS.get(raw.lower()) or raw.upper()


Instant = Annotated[AwareDatetime, AfterValidator(_in_utc)]
Market = Annotated[Literal["IFM", "RUC", "RTM"], BeforeValidator(_market)]
Committer = Annotated[Literal["caiso", "self", "none"], fields.in_case(str.lower)]
Share = Annotated[Signed, Field(ge=0, le=1)]
Label = Annotated[str, Field(max_length=200)]


class BidStep(Model):
    """A segment of an Energy Bid. It begins where the one before it ends, or else at PMin."""

    to_mw: Signed
    price: Signed


class SettledBids(Model):
    """Bids as mitigated: dollars for a start, an hour at Minimum Load, a transition, and each MWh."""

    start_up: Amount | None = None
    start_up_segment: Annotated[int, Field(ge=1, le=100)] | None = None
    minimum_load: Amount | None = None
    transition: Amount | None = None
    energy: Annotated[tuple[BidStep, ...], Field(max_length=100)] | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if any(low.to_mw >= high.to_mw for low, high in pairwise(self.energy or ())):
            raise ValueError("each segment of the energy bid must end above the one before it")
        return self


class RmrAdders(Model):
    """The opportunity cost and major maintenance adders within an RMR Resource's bids."""

    start_up: Amount = Decimal(0)
    minimum_load: Amount = Decimal(0)
    transition: Amount = Decimal(0)
    energy: Amount = Decimal(0)


class Award(Model):
    """Ancillary Service or RUC capacity. Its bid and price are dollars for each MW for an hour."""

    service: Label = ""
    mw: Amount
    bid: Signed | None = None
    price: Signed | None = None


class SettledInterval(Model):
    """One market's schedule or dispatch. The meter shows `mw` if `metered_mw` is left out, and is missing if null."""

    start: Instant
    minutes: Annotated[int, Field(ge=1, le=25 * 60)]
    market: Market
    committed_by: Committer | None = None
    mw: Signed | None = None
    lmp: Signed | None = None
    metered_mw: Signed | None = None
    bids: SettledBids | None = None  # each part that it gives replaces the day's
    mitigated: bool = False
    configuration: Label = ""
    pmin: Signed | None = None
    self_scheduled_mw: Amount = Decimal(0)
    awards: Annotated[tuple[Award, ...], Field(max_length=10)] = ()
    # Dollars for the whole interval. The first two replace what the bid and the LMP would give.
    energy_cost: Signed | None = None
    revenue: Signed | None = None
    pumping_cost: Amount | None = None
    metric: Share | None = None
    regulation_mw: Signed = Decimal(0)
    rmr_dispatch: bool = False
    testing: bool = False
    shut_down: bool = False  # 11.17.2 disqualifies its minimum load cost
    start_cancelled: bool = False
    start_completed: Share | None = None  # of the Start-Up Time, when CAISO ended the start


class BidChange(Model):
    """Another amount for one part of the bids. A condition that is left out matches every interval."""

    bid_type: BidType
    amount: Signed
    market: fields.Market | None = None  # DAM covers the IFM and RUC
    configuration: Label | None = None
    applies_from: Instant | None = None
    applies_until: Instant | None = None
    start_up_segment: Annotated[int, Field(ge=1, le=100)] | None = None
    from_mw: Signed | None = None
    to_mw: Signed | None = None
    only_if_mitigated: bool = False

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.amount < 0 and self.bid_type != "energy":
            raise ValueError("only an energy bid can be negative")
        return self


Changes = Annotated[tuple[BidChange, ...], Field(max_length=200)]


class UpliftFile(Model):
    """One resource's Trading Day. `supported` lowers its bids, for an audit, and `revised` raises them, for a claim."""

    resource: Name | None = None
    kind: Literal["generator", "rmr", "non_generator", "virtual"] = "generator"
    pmin: Signed
    tolerance_mw: Amount | None = None
    metric_tolerance_mw: Amount | None = None
    begins_on: bool = False
    bids: SettledBids = SettledBids()
    adders: RmrAdders | None = None
    intervals: Annotated[tuple[SettledInterval, ...], Field(min_length=1, max_length=MOST_INTERVALS)]
    supported: Changes = ()
    revised: Changes = ()
    allowed: Amount | None = None  # the most that a resettlement may pay

    @model_validator(mode="after")
    def _one_purpose(self) -> Self:
        if self.supported and self.revised:
            raise ValueError("give supported or revised, not both")
        return self

    def bids_in(self, interval: SettledInterval) -> SettledBids:
        """Return the bids that apply in an interval."""
        own = interval.bids
        if own is None or not self.bids.model_fields_set:
            return own or self.bids
        return self.bids.model_copy(update={name: value for name, value in own if value is not None})
