"""Reads the prices of letters, mails and forms, and finds days for those that a table left without."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from compliance.extraction.suggesting import cues
from compliance.extraction.suggesting.collapsed import find_collapsed_header
from compliance.extraction.suggesting.labels import Role
from compliance.extraction.suggesting.mentions import Priced
from compliance.extraction.suggesting.pairing import join_ends, pair
from compliance.extraction.suggesting.passages import Passage, words
from compliance.extraction.suggesting.periods import Precision, Reckoning
from compliance.extraction.suggesting.prices import Unit
from compliance.extraction.suggesting.results import Place
from compliance.extraction.suggesting.sentences import Mention, find_mentions
from compliance.extraction.suggesting.terms import GAS, HUB, find_hub, find_volume, hub_key
from compliance.extraction.suggesting.wording import find_prices

_ROWS_TO_A_PAGE = 10**7
_HEADING = 50
_NO_COLUMNS = "It seems to be in a table whose columns cannot be told apart."
_SMALL_TALK = words(r"have a|enjoy|talk|speak|see you|call|out|off|back|closed|happy|away")


def read_prose(sentences: Sequence[Passage], reckoning: Reckoning, usual: Unit) -> tuple[list[Priced], list[Mention]]:
    """The prices, with gas days where their own sentence names any, and every mention of gas days."""
    read = [(sentence, find_mentions(sentence, reckoning)) for sentence in sentences]
    flows = join_ends([mention for _, mentions in read for mention in mentions if not _is_dateline(mention, reckoning)])
    by_sentence: dict[int, list[tuple[int, Mention]]] = defaultdict(list)
    for mention in flows:
        by_sentence[id(mention.sentence)].append((mention.period.start, mention))
    exact = {mention.period.days for mention in flows if mention.role and mention.period.precision == Precision.DATE}
    prices: list[Priced] = []
    supplying: set[int] = set()
    for sentence, mentions in read:
        found = find_prices(sentence, mentions, usual)
        own = by_sentence[id(sentence)]
        # "The weekend" in one sentence gives way to its dates in another.
        is_vague = len(exact) == 1 and all(_gives_way(mention, *exact) for _, mention in own)
        prices += pair(found, own) if own and not is_vague else [priced for _, priced in found]
        if own and (found or _is_about_supply(sentence)):
            supplying.add(id(sentence))
    if any(find_collapsed_header(sentence.cells) for sentence in sentences):
        prices = [replace(priced, doubt=priced.doubt or _NO_COLUMNS) for priced in prices]
    telling = [each for each in flows if _tells_of_deal(each, id(each.sentence) in supplying, reckoning.today)]
    return _with_sole_terms(prices, sentences), telling


def _is_about_supply(sentence: Passage) -> bool:
    text = sentence.text
    return len(text) < _HEADING or bool(
        GAS.search(text) or HUB.search(text) or cues.OFFER.search(text) or find_volume(text)
    )


def _tells_of_deal(mention: Mention, is_supplying: bool, today: date | None) -> bool:
    """Whether days can be lent to a price in another sentence: not those of small talk, or of a past market."""
    days, start = mention.period.days, mention.period.start
    before = mention.sentence.text[max(0, start - 80) : start]
    if (
        today
        and days
        and days[0] <= today
        and any(cue.search(before) for cue in (cues.STALE, cues.HEARSAY, cues.INDEX))
    ):
        return False
    if mention.role is None and _SMALL_TALK.search(before[-30:]):
        return False
    return is_supplying or mention.role is not None or mention.period.precision == Precision.RELATIVE


def _gives_way(mention: Mention, exact: tuple[date, date] | None) -> bool:
    days = mention.period.days
    return mention.period.precision <= Precision.RELATIVE and (not days or not exact or days[0] == exact[0])


def _is_dateline(mention: Mention, reckoning: Reckoning) -> bool:
    """Whether this is only the document's own date, with no label."""
    is_today = mention.period.days == (reckoning.today, reckoning.today)
    is_bare = mention.role is None and mention.period.precision == Precision.DATE
    return is_today and is_bare and "$" not in mention.sentence.text[mention.period.end : mention.period.end + 80]


def _with_sole_terms(prices: list[Priced], sentences: Sequence[Passage]) -> list[Priced]:
    """A document that names one hub, or one volume, names it for all its prices."""
    hubs = {hub_key(hub): hub for sentence in sentences if (hub := find_hub(sentence.text))}
    volumes = {volume for sentence in sentences if (volume := find_volume(sentence.text))}
    hub = next(iter(hubs.values())) if len(hubs) == 1 else None
    volume = volumes.pop() if len(volumes) == 1 else None
    return [replace(priced, hub=priced.hub or hub, volume=priced.volume or volume) for priced in prices]


def _position(place: Place) -> int:
    return place.page * _ROWS_TO_A_PAGE + place.row


def fill_days(prices: list[Priced], flows: Sequence[Mention]) -> list[Priced]:
    """Gives the prices that have no gas days those of the fields, headings and sentences around them."""
    lacking = [priced for priced in prices if not priced.days and not priced.doubt]
    if not lacking:
        return prices
    taken = {priced.days.place for priced in prices if priced.days}
    free = [each for each in flows if each.sentence.place(each.period.start) not in taken] or list(flows)
    if len(lacking) > 1:
        free = [each for each in free if each.role != Role.BILLED and each.period.precision != Precision.MONTH]
    paired = iter(
        pair(
            [(_position(priced.place), priced) for priced in lacking],
            sorted(
                ((_position(each.sentence.place(each.period.start)), each) for each in free), key=lambda each: each[0]
            ),
        )
    )
    return [next(paired) if not priced.days and not priced.doubt else priced for priced in prices]
