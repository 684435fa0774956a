"""Works out a day's uplift."""

from decimal import Decimal, localcontext

from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.files.source import PlacedError
from rules.uplift.inputs import IFM, MARKETS, RTM, RUC, UpliftFile
from rules.uplift.intervals import add_intervals
from rules.uplift.notebook import Notebook
from rules.uplift.results import PAYMENT_NAMES, PAYMENTS, ZERO, Figures, Step, Uplift, cents
from rules.uplift.starts import add_starts
from rules.uplift.timeline import Timeline

PACK = "bid_cost_recovery"
_DIGITS = 60
_LARGEST = 10**10


def recover(file: UpliftFile, pack: Pack) -> Uplift:
    """Return a resource's Bid Cost Recovery for one Trading Day, on its bids as they stand.

    A payment that rests on a missing value is None, and `gaps` names the value. Intervals that overlap, or that are
    not of one day, are a PlacedError.
    """
    timeline = Timeline(file, pack.parameter("settlement_minutes", int))
    book = Notebook(file, timeline, pack)
    with localcontext(prec=_DIGITS):
        if given(book.eligibility, "recovers", bool):
            _note_gaps(book)
            if book.has_commitment_costs:
                add_starts(book)
            add_intervals(book)
        intervals = {market: [entry.result for entry in each] for market, each in timeline.entries.items() if each}
        markets = {market: Figures.total([one.figures for one in each]) for market, each in intervals.items()}
        nets = {name: sum((markets[m].net for m in each if m in markets), ZERO) for name, each in PAYMENTS.items()}
    gaps, steps = book.gaps(), [Step(book.eligibility), *book.steps(), *map(Step, _methods(book))]
    payments: dict[str, Decimal | None] = {}
    for name, covered in PAYMENTS.items():
        if any(market in gap.markets for gap in gaps for market in covered):
            payments[name] = None
        else:
            payments[name], fired = payment(pack, name, nets[name])
            steps += [Step(fired)] if markets.keys() & covered else []
    return Uplift(timeline.day, payments, markets, [one for each in intervals.values() for one in each], steps, gaps)


def payment(pack: Pack, name: str, net: Decimal) -> tuple[Decimal, FiredRule]:
    """Return what the `day_ahead` or `real_time` payment comes to on a day's net shortfall, and the rule."""
    if abs(net) >= _LARGEST:
        raise PlacedError(("intervals",), f"they net to more than ${_LARGEST:,}. Check the units of the bids and MW")
    fired = pack.decide("uplift", {"payment": PAYMENT_NAMES[name], "net": cents(net)})
    return cents(given(fired, "amount", Decimal)), fired


def _note_gaps(book: Notebook) -> None:
    timeline = book.timeline
    if book.less_adders and book.file.adders is None:
        book.lack("adders", IFM, 0, 0)
    if book.file.begins_on and (first := timeline.slices[0]).first:
        book.lack("interval", first.latest.given.market, 0, first.first)
    for market in MARKETS:
        for hole in timeline.holes(market):
            book.lack("interval", market, *hole)
        for entry in timeline.entries[market]:
            if entry.given.mw is None and market != RUC:
                book.lack("mw", market, entry.first, entry.last)
            if entry.given.committed_by is None and entry.given.mw != 0 and book.has_commitment_costs:
                book.lack("committed_by", market, entry.first, entry.last)
    for part in timeline.slices:
        if part.meter is None and (part.is_metered or part.latest is part.committed(RUC)):
            book.lack("metered_mw", IFM, part.first, part.last)


def _methods(book: Notebook) -> list[FiredRule]:
    slices = book.timeline.slices
    ahead = ((part, part.entries[IFM]) for part in slices if IFM in part.entries)
    facts = {
        "has_real_time": bool(book.timeline.entries[RTM]),
        "has_ruc_alone": any(part.committed(RUC) and RTM not in part.entries for part in slices),
        "meter_departs": any(part.meter is not None and e.mw > max(e.pmin, part.meter) for part, e in ahead),
    }
    return book.pack.findings("methods", facts)
