"""The costs and revenue of each interval, apart from starts. Rates are dollars an hour until they are booked."""

from dataclasses import dataclass
from decimal import Decimal

from rules.uplift.inputs import IFM, MARKETS, RTM, RUC
from rules.uplift.notebook import Notebook
from rules.uplift.results import ZERO
from rules.uplift.starts import is_in_ifm, is_rmr_dispatch
from rules.uplift.timeline import Entry, Slice


@dataclass(slots=True)
class _Rates:
    """What the performance metric can scale."""

    entry: Entry
    minimum_load: Decimal = ZERO
    energy: Decimal = ZERO
    revenue: Decimal = ZERO
    counts: bool = False  # its minimum load cost does


def add_intervals(book: Notebook) -> None:
    """Book each slice's minimum load, transition, pumping, Energy and award costs, and its revenue."""
    previous = None
    for part in book.timeline.slices:
        hours = Decimal(part.last - part.first) / 60
        rates = {market: _Rates(entry) for market, entry in part.entries.items()}
        if book.has_commitment_costs:
            for each in rates.values():
                _minimum_load(book, part, each)
                _other_commitment_costs(book, part, previous, each.entry)
        ahead, ruc, now = rates.get(IFM), rates.get(RUC), rates.get(RTM)
        if ahead:
            _energy(book, part, ahead, None, ahead.counts)
            _awards(book, part, ahead, hours)
            if now and part.is_decommitted:
                _scale(book, part, now.entry, ahead, None)
        if now:
            _energy(book, part, now, part.entries.get(IFM), now.counts or bool(ruc and ruc.counts))
            _awards(book, part, now, hours)
            if now.energy or now.minimum_load or now.revenue or (ruc and ruc.counts):
                _scale(book, part, now.entry, now, ruc)
        elif ruc and ruc.counts:
            _ruc_alone(book, part, ruc)
        if ruc:
            _awards(book, part, ruc, hours)  # the metric does not reach availability payments
        for each in rates.values():
            figures = each.entry.result.figures
            figures.minimum_load += each.minimum_load * hours
            figures.energy += each.energy * hours
            figures.revenue += each.revenue * hours
        previous = part


def _minimum_load(book: Notebook, part: Slice, rates: _Rates) -> None:
    entry, now = rates.entry, part.entries.get(RTM)
    market, earlier = entry.given.market, part.before(entry.given.market)
    decommitted = market != RUC and part.is_decommitted
    if not (entry.is_committed or decommitted):
        return
    counts = book.decide(
        entry,
        (part,),
        "minimum_load",
        market=market,
        kind=book.file.kind,
        committed_by=entry.committed_by,
        meter=_meter(part, entry.pmin, book.file.tolerance_mw),
        dispatched=bool(now.mw or now.is_committed) if now else bool(part.meter),
        rmr_dispatch=is_rmr_dispatch(part, market),
        testing=entry.given.testing,
        shut_down=entry.given.shut_down or bool(now and now.given.shut_down),
        superseded=market == IFM and part.is_superseded(entry, RUC),
        decommitted=decommitted,
        in_earlier_market=is_in_ifm(part) if market == RUC else earlier is not None,
        multi_stage=bool(entry.given.configuration),
    ).gives["counts"]
    if counts == "nothing":
        return
    rates.counts = True
    if counts == "negative":  # what was shut down is the configuration that the IFM committed
        rates.minimum_load = -book.bid("minimum_load", _priced(entry, part.entries[IFM]), part)
        return
    rates.minimum_load = book.bid("minimum_load", entry, part)
    if counts == "difference" and earlier:
        rates.minimum_load -= book.bid("minimum_load", _priced(entry, earlier), part)


def _priced(entry: Entry, earlier: Entry) -> Entry:
    """Return the entry whose bids price an earlier market's schedule: real time's own, for the same configuration."""
    return entry if entry.given.configuration == earlier.given.configuration else earlier


def _meter(part: Slice, pmin: Decimal, band: Decimal | None) -> str:
    if part.meter is None or part.meter <= 0:
        return "zero"
    if part.meter >= pmin - (band or 0):
        return "within_band"
    return "band_unknown" if band is None else "below_band"


def _other_commitment_costs(book: Notebook, part: Slice, previous: Slice | None, entry: Entry) -> None:
    given, market = entry.given, entry.given.market
    moved = False
    if given.configuration and entry.is_committed and previous and previous.last == part.first:
        was = previous.committed(market) or (
            None if market in previous.entries and market != RUC else previous.before(market)
        )
        moved = bool(was and was.given.configuration != given.configuration)
    if not (moved or given.pumping_cost):
        return
    earlier = part.before(market)
    fired = book.decide(
        entry,
        (part,),
        "other_commitment_cost",
        committed_by=entry.committed_by,
        superseded=part.is_superseded(entry, *MARKETS[MARKETS.index(market) + 1 :]),
        in_earlier_market=bool(
            earlier
            and earlier.committed_by == "caiso"
            and earlier.given.configuration == given.configuration
            and not (moved and previous and _stayed(previous, earlier))
        ),
    )
    if fired.gives["counts"] == "whole":
        figures = entry.result.figures
        figures.transition += book.bid("transition", entry, part) if moved else ZERO
        figures.pumping += (given.pumping_cost or ZERO) * (part.last - part.first) / given.minutes


def _stayed(previous: Slice, earlier: Entry) -> bool:
    """Say whether an earlier market had no transition here, so that a later one's return to it is that one's own."""
    was = previous.committed(earlier.given.market)
    return was is None or was.given.configuration == earlier.given.configuration


def _energy(book: Notebook, part: Slice, rates: _Rates, ahead: Entry | None, with_minimum_load: bool) -> None:
    """Price the move from the Day-Ahead Schedule, or from nothing."""
    entry, given = rates.entry, rates.entry.given
    low, high = _split(entry, entry.mw)
    basis = _priced(entry, ahead) if ahead else entry
    was_low, was_high = _split(basis, ahead.mw) if ahead else (ZERO, ZERO)
    if given.energy_cost is not None:
        rates.energy = given.energy_cost * 60 / given.minutes
    elif high != was_high or basis is not entry:
        rates.energy = _area(book, part, entry, high) - _area(book, part, basis, was_high)
    paid_for = high - was_high + (low - was_low if with_minimum_load else ZERO)
    if given.revenue is not None:
        rates.revenue = given.revenue * 60 / given.minutes
    elif paid_for:
        rates.revenue = paid_for * book.needed(given.lmp, "lmp", entry, part)


def _split(entry: Entry, mw: Decimal) -> tuple[Decimal, Decimal]:
    """Return the Minimum Load MW within an output, and the MW that its Energy Bid prices."""
    if mw <= 0:
        return ZERO, mw
    return min(mw, max(entry.pmin, ZERO)), max(mw - _floor(entry), ZERO)


def _floor(entry: Entry) -> Decimal:
    return max(entry.pmin, entry.given.self_scheduled_mw)


def _area(book: Notebook, part: Slice, entry: Entry, mw: Decimal) -> Decimal:
    """Integrate the Energy Bid over these MW. Charging runs down from zero, and pumping has no Energy Bid."""
    if not mw or (mw < 0 <= entry.pmin):
        return ZERO
    low, high = (_floor(entry), _floor(entry) + mw) if mw > 0 else (mw, ZERO)
    curve = entry.bids.energy
    if not curve or curve[-1].to_mw < high or low < entry.pmin:
        return book.needed(None, "energy_bid", entry, part)
    area = ZERO
    for step in curve:
        if step.to_mw > low:
            reached = min(step.to_mw, high)
            area += (reached - low) * step.price
            low = reached
    return (area if mw > 0 else -area) - mw * book.adder("energy")


def _awards(book: Notebook, part: Slice, rates: _Rates, hours: Decimal) -> None:
    entry = rates.entry
    if not entry.given.awards:
        return
    if book.decide(entry, (part,), "awards", kind=book.file.kind, market=entry.given.market).gives["counts"] == "whole":
        for award in (each for each in entry.given.awards if each.mw):
            entry.result.figures.awards += award.mw * book.needed(award.bid, "award_bid", entry, part) * hours
            rates.revenue += award.mw * book.needed(award.price, "award_price", entry, part)


def _ruc_alone(book: Notebook, part: Slice, rates: _Rates) -> None:
    entry, given = rates.entry, rates.entry.given
    ahead = part.committed(IFM)
    if given.revenue is not None:
        rates.revenue = given.revenue * 60 / given.minutes
    elif entry.pmin > 0:
        rates.revenue = entry.pmin * book.needed(given.lmp, "lmp", entry, part)
    if not ahead:
        _scale(book, part, entry, rates, None)


def _scale(book: Notebook, part: Slice, dispatch: Entry, rates: _Rates, ruc: _Rates | None) -> None:
    """Apply the Real-Time Performance Metric (11.8.4.4)."""
    metric = dispatch.given.metric
    scales = book.decide(
        rates.entry,
        (part,),
        "metric",
        deviation=_deviation(part, dispatch, book.file.metric_tolerance_mw),
        has_metric=metric is not None,
        cost_is_negative=rates.energy + rates.minimum_load + (ruc.minimum_load if ruc else ZERO) < 0,
        revenue_is_negative=rates.revenue < 0,
    ).gives["scales"]
    if metric is not None and scales in ("cost", "both"):
        rates.energy *= metric
        rates.minimum_load *= metric
        if ruc:
            ruc.minimum_load *= metric
    if metric is not None and scales in ("revenue", "both"):
        rates.revenue *= metric


def _deviation(part: Slice, dispatch: Entry, band: Decimal | None) -> str:
    if not part.is_metered or part.meter is None:  # with no meter value, a metric that is given says that it applied
        return "within_band" if dispatch.given.metric is None else "outside_band"
    expected = dispatch.pmin if dispatch.given.market == RUC else dispatch.mw
    if abs(part.meter - dispatch.given.regulation_mw - expected) <= (band or 0):
        return "within_band"
    return "band_unknown" if band is None else "outside_band"
