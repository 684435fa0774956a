"""Decides which numbers in a sentence are prices of gas, by the words around each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from compliance.extraction.suggesting import cues
from compliance.extraction.suggesting.dates import TIME
from compliance.extraction.suggesting.mentions import ASIDE, NO_UNIT, Priced, Side, Tone
from compliance.extraction.suggesting.passages import Passage, blank, pattern, words
from compliance.extraction.suggesting.prices import Figure, Unit, find_figures, per_mmbtu, unit_per
from compliance.extraction.suggesting.sentences import Mention
from compliance.extraction.suggesting.terms import HUB, find_basis, find_hub, find_volume

_REACH = 160
_CLAUSE = pattern(
    r";|, (?!20\d\d|~)|[()]| - |\b(?:but|now|so|however|while|whereas|should (?:be|read)|and (?:we|i|the|our))\b"
)
_ADDED = pattern(r"(?:\b(?:plus|minus|less|by|extra|additional|add|up|down)|\+|\bgd ?-?)\s*$")
_ADDS = pattern(
    r"\s*(?:over|under|above|below|premium|discount|adder|higher|lower|more|less|back of|off\b|to (?:the )?index)"
)
_NAMES_CHARGE = pattern(r"\s*(?:(?:for|of|in) )?(?:\w+ )?")
_WITHDRAWN = pattern(r"\b(?:not|than|can't do|cannot do|no longer|call (?:me|us))(?: at| the)?\s*$")
_MOVED = pattern(r"\s*(?:to|->)\s*")
_TWO_WAY = pattern(r"\s*(?:bid)?[\s,]*(?:/|x|@|at|by)\s*")
_RANGE = pattern(r"\s*(?:-|to|or)\s*")
_SIDE_AFTER = pattern(r" ?(?:(?P<bid>bid)|(?P<offer>offer(?:ed)?|ofr|ask))\b(?![: ]*(?:at |@ ?)?\$?\d*\.\d)")
_SIDE_BEFORE = pattern(r"\b(?:bid|offer(?:ed)?|ofr|ask)[: ]*(?:at |@ ?)?$")
_PRICE_LABEL = words(
    r"price[ds]?|rate|px|at|offer\w*|bid|ask|quote[ds]?|fixed|pay|paid|do|is|@|cost|(?:that|it) to|make (?:that|it)"
)
_EXCEPTED = pattern(
    r"\b(?:incl\w*|excl\w*|not?|without|plus|before|net of)\.? (?:of |any |all |an? )?[\w&]+(?: and \w+)?"
)
_POWER = words(r"(?:on|off) peak|peak (?:is|at|power)|[sn]p 15|mid c|lmp|power (?:is|at|prices?)|heat rate|spark")
_PASSING = words(r"was|were|had|came|went|marked|assum\w+|around|about|roughly|near|look(?:s|ing) like|probably|guess")
_FIRM = pattern(r"\b(?:is|are|am|i'm|we're|it's|can|will)\b|price[^:]{0,12}:")
_ONE_OF_TWO = "It stands beside another price, as in a range or a two-way price in shorthand."
_SHORTHAND = pattern(r"\s?/\s?(?:\d\d\b(?![.,]\d)|$)")


@dataclass(frozen=True)
class _Setting:
    """A figure, its neighbours, and the words between it and them."""

    figure: Figure
    previous: Figure | None
    following: Figure | None
    before: str
    after: str

    @property
    def half(self) -> Side | None:
        """Which half it is of a two-way price, such as "4.05 / 4.25"."""
        if self.previous and _TWO_WAY.fullmatch(self.before) and self.previous.number < self.figure.number:
            return "offer"
        if self.following and _TWO_WAY.fullmatch(self.after) and self.figure.number < self.following.number:
            return "bid"
        return None

    @property
    def is_called_price(self) -> bool:
        before = self.before
        led = (
            _PRICE_LABEL.search(before[-40:])
            or cues.FINAL.search(before[-20:])
            or HUB.search(before)
            or unit_per(before)
        )
        return bool(self.figure.unit or self.half or led or _SIDE_AFTER.match(self.after))

    @property
    def is_left_behind(self) -> bool:
        """As the first price is in "from 4.20 to 4.60"."""
        return bool(self.following and _MOVED.fullmatch(self.after) and re.search(r"\bfrom\s*$", self.before))

    @property
    def unit(self) -> Unit | None:
        shared = self.following.unit if self.following and self.half == "bid" else None
        return self.figure.unit or shared or unit_per(self.before[-30:])


def find_prices(
    sentence: Passage, mentions: list[Mention], usual: Unit, *, terse: bool = False
) -> list[tuple[int, Priced]]:
    """The sentence's prices of gas, each with its offset. In `terse` text, as in a chat, a price needs no label."""
    text = blank(sentence.text, ((each.period.start, each.period.end) for each in mentions))
    text = blank(text, (match.span() for match in TIME.finditer(text)))
    figures = [figure for figure in find_figures(text) if figure.marked or figure.decimals >= (1 if terse else 2)]
    is_about_deal = bool(figures and (mentions or find_hub(text) or find_volume(text) or cues.FIXED.search(text)))
    found: dict[int, Priced] = {}
    for setting in _settings(text, figures):
        figure, before, after = setting.figure, setting.before, setting.after
        last = found.get(setting.previous.start) if setting.previous else None
        if setting.previous and not last and (setting.half == "offer" or before.strip() == "="):
            continue  # it goes with a figure that is no price
        if not (terse or setting.is_called_price or (is_about_deal and figure.marked and figure.decimals >= 2)):
            continue
        unit = setting.unit or usual
        if unit == Unit.NOT_GAS or setting.is_left_behind or _is_no_price(figure, before, after):
            continue
        found[figure.start] = Priced(
            per_mmbtu(figure, unit, before[-30:]),
            sentence.place(figure.start),
            side=setting.half or _side(before, after),
            final=bool(cues.FINAL.search(before)),
            tone=_tone(before, after),
            basis=find_basis(f"{before[-40:]} {after[:40]}"),
            doubt=NO_UNIT if unit == Unit.UNCONVERTED else _doubt(setting, last),
        )
    return _with_terms(text, list(found.items()))


def _settings(text: str, figures: list[Figure]) -> Iterator[_Setting]:
    for index, figure in enumerate(figures):
        previous = figures[index - 1] if index else None
        following = figures[index + 1] if index + 1 < len(figures) else None
        before = text[max(previous.end if previous else 0, figure.start - _REACH) : figure.start]
        after = text[figure.end : min(following.start if following else len(text), figure.end + _REACH)]
        yield _Setting(figure, previous, following, before, after)


def _doubt(setting: _Setting, last: Priced | None) -> str:
    """Why a price is only a candidate, if it is. `last` is the price just before it."""
    if last and setting.half == "offer" and last.doubt:
        return last.doubt
    if (setting.following and _RANGE.fullmatch(setting.after)) or (last and _RANGE.fullmatch(setting.before)):
        return _ONE_OF_TWO
    if (setting.following and not setting.after.strip()) or (setting.previous and setting.before.strip() in ("", "-")):
        return _ONE_OF_TWO
    if not setting.half and (_SHORTHAND.match(setting.after) or (last and setting.before.strip() == "/")):
        return _ONE_OF_TWO
    return ASIDE if _is_aside(setting.before, setting.after) else ""


def _is_no_price(figure: Figure, before: str, after: str) -> bool:
    """Whether the words around a figure make it an adder, a charge or a total."""
    if _ADDED.search(before[-14:]) or _ADDS.match(after) or _WITHDRAWN.search(before[-20:]):
        return True
    # A label's brackets are part of it, as in "Transport ($/MMBtu): 0.25".
    clause = _EXCEPTED.sub("", _CLAUSE.split(re.sub(r"\([^()]*\)|\($", "", before))[-1])
    if cues.CHARGE.search(clause) or (cues.TOTAL.search(clause[-40:]) and not (figure.unit and "@" in clause[-4:])):
        return not (figure.unit and re.search(r"total(?: of| volume| quantity)?\W*\d", clause, re.IGNORECASE))
    if not figure.unit and _POWER.search(clause):
        return True
    names = _NAMES_CHARGE.match(after)
    if names and "  " not in after[:2] and any(cues.CHARGE.match(after, at) for at in (1, names.end())):
        return not _EXCEPTED.match(after.lstrip())
    if cues.INDEX.search(clause):
        return not cues.FIXED.search(cues.INDEX.split(clause)[-1])
    return abs(figure.number) < 1 and figure.unit != Unit.THERM and bool(cues.INDEX.search(f"{before} {after}"))


def _is_aside(before: str, after: str) -> bool:
    lead_in, rest = _CLAUSE.split(before)[-1], _CLAUSE.split(after)[0]
    if cues.STALE.search(lead_in) or cues.HEARSAY.search(lead_in) or cues.DEAD.search(rest[:60]):
        return True
    if (re.search(r"\bwas\s*$", lead_in) and len(lead_in) < 9) or re.search(r"\b(?:above|below) the $", lead_in):
        return True
    if re.fullmatch(r" (?:trading|traded|printing|printed)\W*", rest):
        return True
    return bool(re.match(r"\W*(?:\w+ ){0,3}(?:earlier|yesterday|elsewhere|from (?:another|someone))", rest))


def _tone(before: str, after: str) -> Tone | None:
    clause = _CLAUSE.split(before)[-1]
    if _side(clause, after) or cues.FINAL.search(clause):
        return "firm"
    return "passing" if _PASSING.search(clause) else "firm" if _FIRM.search(clause) else None


def _side(before: str, after: str) -> Side | None:
    if (named := _SIDE_AFTER.match(after)) and not _SIDE_BEFORE.search(before[-14:]):
        return "bid" if named["bid"] else "offer"
    bid, offer = (max((match.end() for match in cue.finditer(before)), default=0) for cue in (cues.BID, cues.OFFER))
    return "bid" if bid > offer else "offer" if offer > bid else None


def _with_terms(text: str, found: list[tuple[int, Priced]]) -> list[tuple[int, Priced]]:
    """Gives each price the hub and volume nearest to it, on the side where the sentence puts them."""
    edges = [0, *(start for start, _ in found), len(text)]
    stretches = [text[edges[index] : edges[index + 1]] for index in range(len(found) + 1)]
    hubs, volumes = [find_hub(each) for each in stretches], [find_volume(each) for each in stretches]
    hub = volume = None
    result = []
    for index, (start, priced) in enumerate(found):
        hub = hubs[index if hubs[0] else index + 1] or hub
        volume = volumes[index if volumes[0] else index + 1] or volume
        result.append((start, replace(priced, hub=hub, volume=volume)))
    return result
