"""Reads a conversation: who is buying, how the price moved, and whether a deal was done."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from compliance.extraction.suggesting import cues
from compliance.extraction.suggesting.mentions import ASIDE, NO_DAYS, RIVALS, Priced
from compliance.extraction.suggesting.pairing import join_ends, most_telling, pair, sole_days
from compliance.extraction.suggesting.passages import pattern, words
from compliance.extraction.suggesting.periods import Precision, Reckoning
from compliance.extraction.suggesting.prices import Unit
from compliance.extraction.suggesting.results import GasDays
from compliance.extraction.suggesting.sentences import Mention, find_mentions
from compliance.extraction.suggesting.terms import find_hub, find_volume, hub_key
from compliance.extraction.suggesting.turns import Turn
from compliance.extraction.suggesting.wording import find_prices

_WANTS = words(
    r"needs?|looking (?:for|to buy)|where (?:are|r|is|can)|any (?:offers?|gas|thing)|you got|want|short|can (?:you|u)"
)
_TOUTS = words(r"(?:you|u|ya) (?:need|want|short|looking)|need any(?:thing)?")
_AGREES = words(
    r"done|deal|sold(?! out)|mine|lift(?:ed|ing)?|bought|booked|book it|confirm(?:ed|ing)?|agreed|recap|yours"
    r"|(?:i|we)(?:'ll| will)? take (?!an?\b|another)\w+|you buy|i buy|we buy"
    r"|that works|works for (?:me|us)|take (?:those|these|that too)"
)
_MEETS = pattern(r"(?:(?:\w+,? )?(?:i |we )?(?:can|will|i'll) do that|yes|yep|yeah|sure|ok(?:ay)?|fine)\W*")
_HOLDS_BACK = pattern(
    r"\?|\b(?:no|not|nothing|never|if|can't|cannot|before|once|when|will confirm|to confirm|almost|for the day)\b"
    r"|and (?:it's yours|we have a deal|we're done|you're done)|elsewhere"
    r"|\b(?:got|was|been|just) (?:lifted|sold)\b(?! (?:to )?you)"
)
_PULLS = words(r"pull(?:ed|ing)?|off|gone|withdrawn|scratch that")
_UNDOES = words(r"no deal|too late|already (?:gone|sold)|bust(?:ed)?|(?:cancel|scratch|void) (?:that|the deal|it)")
_SHORTHAND = pattern(r"(?:can do |how about |do |make it )?\.?\d\d(?: ?(?:best|bid|offer|last)\W*|\?)")
_CHANGED = "It was changed or taken back later in the conversation."
_ADDER = pattern(r"(?:\bgd ?[-+]|\bplus|\+) ?\$?\d*\.\d")


@dataclass
class _Talk:
    """What has been said so far."""

    buyer: str | None = None
    wanted: str = ""  # the hub for which the buyer asked
    about: list[Mention] = field(default_factory=list)
    hub: str | None = None
    standing: dict[tuple[object, ...], tuple[str, Priced]] = field(default_factory=dict)
    bids: list[Priced] = field(default_factory=list)
    deals: list[Priced] = field(default_factory=list)
    asides: list[Priced] = field(default_factory=list)
    latest: dict[str, list[Priced]] = field(default_factory=dict)  # by speaker, the most recent last
    just_dealt: bool = False
    just_countered: bool = False  # the last message was the buyer's answer to an offer, with a price


def read_chat(turns: Sequence[Turn], reckoning: Reckoning, usual: Unit, heading: Sequence[Mention]) -> list[Priced]:
    """The deals done. Failing any, each offer as it last stood, and the buyer's bids."""
    talk = _Talk(about=most_telling(heading)[:9])
    volume = None
    for turn in turns:
        text = turn.message.text
        mentions = find_mentions(turn.message, reckoning)
        found = find_prices(turn.message, mentions, usual, terse=True)
        talk.asides += [priced for _, priced in found if priced.doubt]
        sure = [each for each in found if not each[1].doubt]
        asks = _WANTS.search(text) or ("?" in text and (mentions or find_hub(text)))
        if talk.buyer is None and (
            all(each.side == "bid" for _, each in sure) if sure else asks and not _TOUTS.search(text)
        ):
            talk.buyer, talk.wanted = turn.speaker, hub_key(find_hub(text))
        flows = join_ends(mentions)
        if sure or not found:
            _change_subject(talk, flows, text)
            volume = find_volume(text) or volume
        prices = pair(sure, [(each.period.start, each) for each in flows]) if len(flows) > 1 and sure else []
        prices = prices or [replace(priced, days=sole_days(talk.about)) for _, priced in sure]
        prices = [replace(each, hub=each.hub or talk.hub, volume=each.volume or volume) for each in prices]
        _hear(talk, turn, prices, bool(found))
    if talk.deals:
        return (
            list({(_run(each.days), hub_key(each.hub), each.price): each for each in talk.deals}.values()) + talk.asides
        )
    ever = sole_days(talk.about)
    prices = [priced for _, priced in talk.standing.values()]
    if len({speaker for speaker, _ in talk.standing.values()}) > 1:
        # In a room, only an answer to the buyer's question is a quote to the buyer.
        prices = [
            each if talk.wanted and talk.wanted in hub_key(each.hub) else replace(each, doubt=ASIDE) for each in prices
        ]
    prices = [replace(each, days=each.days or ever) if len(prices) == 1 else each for each in prices] + talk.bids
    return [each if each.days else replace(each, doubt=each.doubt or NO_DAYS) for each in prices] + talk.asides


def _change_subject(talk: _Talk, flows: list[Mention], text: str) -> None:
    talk.hub = find_hub(text) or talk.hub
    best = most_telling(flows)[:9]
    if not best or (
        best[0].period.precision < Precision.DATE and re.search(r"\b(?:talk|see you|have a|good|later)\b", text)
    ):
        return
    old, new = sole_days(talk.about), sole_days(best)
    is_vaguer = talk.about and best[0].period.precision < talk.about[0].period.precision
    if not (is_vaguer and old and (not new or new.first == old.first)):
        talk.about = best


def _hear(talk: _Talk, turn: Turn, prices: list[Priced], has_figures: bool) -> None:
    text = turn.message.text
    agrees = any(_AGREES.search(clause) and not _HOLDS_BACK.search(clause) for clause in re.split(r"[,;]|\. ", text))
    agrees = agrees or bool(talk.just_countered and turn.speaker != talk.buyer and _MEETS.fullmatch(text))
    talk.just_countered = bool(prices and talk.standing) and turn.speaker == talk.buyer and not cues.BID.search(text)
    if talk.just_dealt and (_UNDOES.search(text) or (prices and cues.CORRECTS.search(text))):
        talk.asides.append(replace(talk.deals.pop(), doubt=_CHANGED, outcome=None))
        talk.standing.clear()
        talk.just_dealt, agrees = False, not _UNDOES.search(text)
    if not prices and (cues.MOVES.search(text) or _SHORTHAND.fullmatch(text)):
        _doubt_latest(talk, turn)
    if agrees and (prices or not has_figures):
        _strike(talk, turn, prices)
        return
    if talk.just_dealt and prices and prices[0].price == talk.deals[-1].price:
        _strike(talk, turn, prices)
        return
    if not prices:
        if cues.INDEX.search(text) or _ADDER.search(text):
            talk.latest = {turn.speaker: []}
        if turn.speaker != talk.buyer and not has_figures and _PULLS.search(text):
            talk.standing = {
                key: (who, replace(each, doubt=ASIDE)) for key, (who, each) in list(talk.standing.items())[-9:]
            }
        return
    talk.just_dealt = False
    talk.latest = {
        speaker: each for speaker, each in list(talk.latest.items())[-9:] if each and speaker != turn.speaker
    }
    talk.latest[turn.speaker] = [each for each in prices if each.side != "bid"] or prices
    for priced in prices:
        if priced.side == "bid" and len(prices) > 1 and turn.speaker != talk.buyer:
            continue
        if turn.speaker == talk.buyer or priced.side == "bid":
            if priced.side != "offer" and talk.buyer in (None, turn.speaker):
                talk.bids.append(replace(priced, side="bid"))
            continue
        key = (_run(priced.days), hub_key(priced.hub))
        speaker, earlier = talk.standing.get(key, (turn.speaker, priced))
        if speaker != turn.speaker:
            talk.asides.append(replace(earlier, doubt=RIVALS))
            priced = replace(priced, doubt=RIVALS)
        talk.standing[key] = (speaker, replace(priced, side="offer"))


def _doubt_latest(talk: _Talk, turn: Turn) -> None:
    """After a change that names no whole price, nothing may be agreed at the old one, and a seller's does not stand."""
    latest = [priced for prices in talk.latest.values() for priced in prices]
    talk.latest = {who: [replace(each, doubt=_CHANGED) for each in prices] for who, prices in talk.latest.items()}
    for key in {(_run(each.days), hub_key(each.hub)) for each in latest} & talk.standing.keys():
        speaker, priced = talk.standing[key]
        if speaker == turn.speaker:
            talk.standing[key] = (speaker, replace(priced, doubt=_CHANGED))


def _run(days: GasDays | None) -> object:
    return (days.first, days.last) if days else None


def _strike(talk: _Talk, turn: Turn, prices: list[Priced]) -> None:
    """Records a deal at the price in this message, or else at the other party's last. A recap corrects the deal."""
    if not prices and talk.just_dealt:
        if len(talk.deals) == 1:
            talk.deals[0] = replace(talk.deals[0], days=talk.deals[0].days or sole_days(talk.about))
        return
    if not prices and [] in talk.latest.values():
        talk.standing.clear()  # the deal was at an index
        return
    if not prices:
        theirs = next((each for speaker, each in reversed(talk.latest.items()) if speaker != turn.speaker), [])
        hub = hub_key(find_hub(turn.message.text))
        # The message may name the gas of an earlier offer.
        offers = [each for speaker, each in talk.standing.values() if speaker != turn.speaker]
        if theirs and not any(_is_subject(talk, each) for each in theirs):
            theirs = [each for each in offers if _is_subject(talk, each)] or theirs
        prices = [each for each in theirs if hub and hub in hub_key(each.hub)] or theirs
        if len(prices) > 1 and "both" not in turn.message.text.lower():
            prices = [replace(each, doubt=RIVALS) for each in prices]
        prices = [replace(each, days=each.days or sole_days(talk.about)) for each in prices]
    elif talk.just_dealt and (talk.deals[-1].price == prices[0].price or _is_same_gas(talk.deals[-1], prices[0])):
        talk.deals.pop()
    talk.deals += [replace(each, outcome="done", side=None) for each in prices]
    talk.just_dealt = bool(prices)
    talk.latest.clear()


def _is_subject(talk: _Talk, priced: Priced) -> bool:
    return _run(priced.days) == _run(sole_days(talk.about)) and hub_key(talk.hub) in hub_key(priced.hub)


def _is_same_gas(one: Priced, other: Priced) -> bool:
    return (_run(one.days), hub_key(one.hub), one.volume) == (_run(other.days), hub_key(other.hub), other.volume)
