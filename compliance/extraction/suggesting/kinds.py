"""Tells what kind of evidence a document is."""

import re
from collections.abc import Sequence

from compliance.extraction.suggesting import cues
from compliance.extraction.suggesting.mentions import Priced
from compliance.extraction.suggesting.passages import Passage, pattern, words
from compliance.extraction.suggesting.results import Kind, Place
from compliance.extraction.suggesting.terms import GAS, HUB, MMBTU

_CALCULATION = words(r"heat rate|(?:cost|reference level|bid) (?:calculation|worksheet|build up)|default energy bid")
_NOTICE = words(
    r"(?:critical|maintenance|curtailment|pipeline|outage) notice|flow order|ofo|scheduled quantities|force majeure"
    r"|news letter|bulletin"
    r"|(?:market|price|index) (?:report|commentary|survey|update|wrap|recap|summary)|daily (?:index|indices|prices)"
    r"|forecast"
)
_BILL = words(
    r"invoice|amount due|total due|bill (?:to|date)|remit\w*|statement|(?<!not.a.)(?<!to.)confirmation|confirms"
    r"|acknowledge?ment|recap|blotter"
    r"|(?:deal|trade) (?:ticket|confirm|report|log|date|id|no)|purchase ticket|receipt(?! point)|purchases"
)
_INVOICE_TITLE = pattern(r"(?:^|  | - )(?:[\w&]+ ){0,3}invoice(?: ?(?:no\b|number|#)|:? [\w-]*\d|  |$)")
_DEALT = words(
    r"(?:we|i|you) (?:have )?(?:bought|purchased|sold|accept|agreed)|confirm(?:ed|ing)|done|sold to|sold(?=\W*$)"
    r"|bought|purchased|(?:we|i)(?:'ll| will) take|executed(?!\W*0\b)(?! q)|booked|this is to confirm|we confirm"
)
_QUOTE = words(
    r"offer(?:s|ed|ing)?|quot(?:e|es|ed|ation)|indicat\w+|ask|can (?:do|get you|sell|supply|deliver|show)|valid"
    r"|good (?:for|until|till?)|price (?:sheet|list)|proposal|available"
)
_QUOTE_TITLE = words(r"quot(?:e|ation)|offer|indicati\w+|price (?:sheet|list)|proposal")
_PRICING = words(rf"prices?|pricing|market|{MMBTU}|(?:i|we)(?:'m|'re| am| are) at")
_NOT_YET = pattern(r"\b(?:not|no|nothing|if|once|until|upon|will|would|before|subject to|when)\b")
_BUYING = words(r"bids?|bidding|orders?|tried|attempt\w*")
_TITLE = 60  # characters
_HEAD = 8  # rows


def is_about_gas(text: str) -> bool:
    """Whether the text has any word of the gas trade."""
    return bool(GAS.search(text) or HUB.search(text))


def is_titled_invoice(rows: Sequence[Passage]) -> bool:
    """Whether a title, or a field for its number, calls the document an invoice."""
    return any(_INVOICE_TITLE.search(row.text[:200]) for row in rows[:_HEAD])


def choose_kind(rows: Sequence[Passage], prices: Sequence[Priced]) -> tuple[Kind | None, Place | None]:
    """The kind, and the place that shows it. What became of the prices counts for more than the document's words."""
    sure = [priced for priced in prices if not priced.doubt] or prices
    if done := next((priced for priced in sure if priced.outcome == "done"), None):
        return "invoice", done.place
    if sure and all(priced.outcome == "failed" for priced in sure) and _is_buying(rows, sure):
        return "failed_bid", sure[0].place
    if place := _find(rows, _CALCULATION):
        return "calculation", place
    titles = [row for row in rows[:_HEAD] if len(row.text) < _TITLE]
    billed, dealt = _find(titles, _BILL), _find(rows, _DEALT, firmly=True)
    if place := _failure(rows, sure, is_deal=bool(dealt or (billed and not _find(titles, _BUYING)))):
        return "failed_bid", place
    if not billed and not dealt:
        offer = next((priced.place for priced in sure if priced.side == "offer"), None)
        if place := offer or _find(titles, _QUOTE_TITLE):
            return "quote", place
        if place := _find(rows[:_HEAD], _NOTICE):
            return "other", place
    if place := _find(rows, _BILL, firmly=True) or dealt:
        return "invoice", place
    is_priced = any(not priced.doubt and priced.side != "bid" for priced in prices)
    if place := _find(rows, _QUOTE) or (_find(rows, _PRICING) if is_priced else None):
        return "quote", place
    place = None if sure else _find(rows, _NOTICE)
    return "other" if place else None, place


def _is_buying(rows: Sequence[Passage], prices: Sequence[Priced]) -> bool:
    return any(priced.side == "bid" for priced in prices) or bool(_find(rows, _BUYING))


def _failure(rows: Sequence[Passage], prices: Sequence[Priced], *, is_deal: bool) -> Place | None:
    """Where the words say that a bid found no seller. An offer can lapse too, so that alone needs more."""
    sides = {priced.side for priced in prices}
    if sides == {"offer"} or (is_deal and sides != {"bid"}) or not _is_buying(rows, prices):
        return None
    return _find(rows, cues.UNFILLED) or (None if "offer" in sides else _find(rows, cues.ENDED))


def accepts(rows: Sequence[Passage]) -> Place | None:
    """Where a reply takes the offer that it answers."""
    return _find(rows, _DEALT, firmly=True)


def _find(rows: Sequence[Passage], cue: re.Pattern[str], *, firmly: bool = False) -> Place | None:
    """The first place with the cue. With `firmly`, it must not be denied or put off."""
    for row in rows:
        for match in cue.finditer(row.text):
            if not (firmly and _NOT_YET.search(row.text[max(0, match.start() - 30) : match.start()])):
                return row.place(match.start())
    return None
