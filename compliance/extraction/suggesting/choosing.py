"""Decides which prices are a document's lines, and which are only candidates."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from compliance.extraction.suggesting import cues
from compliance.extraction.suggesting.mentions import ASIDE, NO_DAYS, NOT_THE_GAS, RIVALS, Priced
from compliance.extraction.suggesting.passages import Passage, words
from compliance.extraction.suggesting.results import Candidate, Kind, Line
from compliance.extraction.suggesting.terms import hub_key

_NOT_A_DEAL = "The document does not seem to be a quote, a deal or a bid."
_OTHER_SIDE = "It is not on the side of the market that this document is evidence of."
_NOT_DONE = "It was not traded."
_FAR = "Its gas days are not near the document's date."
_SERVICE = words(
    r"(?:transport\w*|storage|imbalance|penalty|parking) (?:services? )?(?:invoice|statement|bill|charges)"
)
_SUPPLY = words(r"gas (?:purchases?|sales?|supply)|procurement")
_FURTHEST = timedelta(days=370)


def without_rivals(prices: Sequence[Priced], kind: Kind | None) -> list[Priced]:
    """Drops a price that is only repeated, and doubts different prices for what seems to be the same gas."""
    groups: dict[object, list[Priced]] = defaultdict(list)
    hubs: dict[object, set[str]] = defaultdict(set)
    other_side = "offer" if kind == "failed_bid" else "bid"
    sure = [
        ((each.days.first, each.days.last, each.side == other_side), each)
        for each in prices
        if each.days and not each.doubt
    ]
    for gas, priced in sure:
        hubs[gas].add(hub_key(priced.hub))
    for gas, priced in sure:
        groups[gas, "" if "" in hubs[gas] else hub_key(priced.hub)].append(priced)
    kept = [priced for priced in prices if priced.doubt or not priced.days]
    for group in groups.values():
        firsts = {priced.price: priced for priced in reversed(group)}
        distinct = [priced for priced in group if firsts[priced.price] is priced]
        # Cents beside dollars are a charge.
        finals = {each.price for each in group if each.final} or {price for price in firsts if abs(price) >= 1}
        # A buyer raises a bid, and a seller prices each tranche.
        apart = all(each.side == "bid" for each in distinct) or len({each.volume for each in distinct} - {None}) == len(
            distinct
        )
        standing = set(firsts) if apart or len(distinct) == 1 else finals if len(finals) == 1 else set()
        kept += [each if each.price in standing else replace(each, doubt=RIVALS) for each in distinct]
    return sorted(kept, key=lambda priced: (priced.place.page, priced.place.row))


def without_remarks(prices: Sequence[Priced]) -> list[Priced]:
    """Doubts the prices that are told in passing, if another is firm."""
    has_firm = any(priced.tone == "firm" and not priced.doubt for priced in prices)
    return [
        replace(each, doubt=each.doubt or ASIDE) if has_firm and each.tone == "passing" else each for each in prices
    ]


def without_charges(prices: Sequence[Priced], rows: Sequence[Passage]) -> list[Priced]:
    """Doubts the rates of a bill for transport, and small prices in a document that is about an index."""
    text = "\n".join(row.text for row in rows)
    is_for_service = any(_SERVICE.search(row.text) for row in rows[:5]) and not _SUPPLY.search(text)
    may_be_adder = not cues.FIXED.search(text) and cues.INDEX.search(text)
    may_be_charge = any(cues.CHARGE.search(row.text) for row in rows[:3])
    return [
        replace(priced, doubt=priced.doubt or NOT_THE_GAS)
        if is_for_service or (abs(priced.price) < 1 and (may_be_adder or may_be_charge))
        else priced
        for priced in prices
    ]


def choose_lines(prices: Sequence[Priced], kind: Kind | None, today: date | None) -> tuple[list[Line], list[Candidate]]:
    """The prices that are evidence of this kind, and the rest with the reason for each."""
    sides = {priced.side for priced in prices if not priced.doubt}
    lines, candidates = [], []
    for priced in prices:
        doubt = (
            priced.doubt or _objection(priced, kind, "bid" in sides, "offer" in sides) or _distance(priced, kind, today)
        )
        if priced.days and not doubt:
            lines.append(Line(priced.days, priced.price, priced.place, priced.hub, priced.volume, priced.basis))
        else:
            candidates.append(Candidate(priced.price, priced.place, doubt or NO_DAYS, priced.days))
    return lines, candidates


def _objection(priced: Priced, kind: Kind | None, has_bids: bool, has_offers: bool) -> str:
    if kind in ("calculation", "other"):
        return _NOT_A_DEAL
    if kind == "failed_bid":
        return (
            _OTHER_SIDE if priced.side == "offer" or (has_bids and priced.side is None and not priced.outcome) else ""
        )
    if priced.outcome == "failed":
        return _NOT_DONE
    if kind == "invoice":
        return _OTHER_SIDE if priced.side == "offer" and has_bids else ""
    return _OTHER_SIDE if priced.side == "bid" and (has_offers or kind == "quote") else ""


def _distance(priced: Priced, kind: Kind | None, today: date | None) -> str:
    """Only an invoice looks back, and nothing looks far."""
    if not today or not priced.days:
        return ""
    is_past = kind == "quote" and priced.days.last < today
    return _FAR if is_past or abs(priced.days.first - today) > _FURTHEST else ""
