"""Finds numbers that could be prices of gas, and puts them in $/MMBtu."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto

from compliance.extraction.suggesting.passages import pattern, words
from compliance.extraction.suggesting.terms import MMBTU, THERM


class Unit(Enum):
    """What a price is for."""

    MMBTU = auto()
    THERM = auto()
    UNCONVERTED = auto()  # gas, but the heat content or a rate of exchange would be needed
    NOT_GAS = auto()


_UNITS = (
    rf"(?:(?P<MMBTU>{MMBTU}|mm[a-z8]tu|million btus?)|(?P<THERM>{THERM}|(?<!\d)th)"
    rf"|(?P<UNCONVERTED>[mc]cf|gj|gigajoule|m3)"
    r"|(?P<NOT_GAS>[mk]wh?|gal(?:lon)?|bbl|barrel|(?:metric )?ton(?:ne)?|mt|hour|hr|start|month|each|lb|mile))s?\b"
)
_PER = pattern(rf"(?:/|\bper)\s{{0,2}}{_UNITS}")
_PRICE_PER = pattern(
    rf"(?:\$|usd|dollars|cents|¢|prices?(?: are)?|rates?|\.\d\d{{1,4}})\s{{0,2}}(?:/|per)\s{{0,2}}{_UNITS}"
)
_NAMED = pattern(rf"(?<![a-z]){_UNITS}")
_FIGURE = pattern(
    r"(?P<minus>(?<![\w.)/%~])-|(?:negative|neg)\s{1,2}|\((?=\$?\s?[\d.]+\)))?"
    r"(?P<dollar>(?:us|c|ca)?\$\s{0,2}|(?:usd|cad)\s{0,2})?"
    r"(?P<inner>(?<=[$ ])-(?=\d)|(?<=\$)\((?=[\d.]+\)))?"
    r"(?<![\d.,#])(?P<number>\d{1,4}(?:\.\d{1,6})?|\.\d{2,5})(?![\d]|[.,]\d)\)?"
    r"\s{0,2}(?P<money>(?P<cents>cents?\b|¢|c(?=/))|\(?(?:usd|cad|us dollars|dollars|us\$|\$(?!\s?\d)))?"
    rf"(?:\s{{0,2}}(?:/|per|an?\b)\s{{0,2}}{_UNITS})?"
)
_COUNTS = pattern(
    rf"\s?(?:%|(?:k|m|x(?! ?\$?\d)|percent|[bm]m?cf|[mk]wh?|[ap]\.?m|hours?|hrs?|minutes?|mins?|days?|million|deg\w*"
    rf"|psig?|btu"
    rf"|{MMBTU}|therms?)\b)"
)
_REFERS = pattern(r"(?:[a-z]-?|(?:section|sec|no|rev|version|clause|article|§|#)\.? ?)$")
_BEFORE_ASIDE = pattern(r"(?:cents|dollars)\s+$|[a-z](?<!\bof)(?<!\bat)(?<!\bis)(?<!price) $")
_IN_CENTS = pattern(r"\b(?:prices|rates)(?: \w+){0,2} in (?:US )?cents")
_CENTS = pattern(r"(?:cents|¢|\bc)\s?(?:/|per)")
FOREIGN = words(r"cad|cdn|c\$|ca\$|canadian dollars|eur|gbp|€|£")
_HIGHEST = 2000  # above any price that gas has fetched in the United States
_HIGHEST_BARE = 300


@dataclass(frozen=True)
class Figure:
    """A number as written. `marked` says that a currency or a unit goes with it."""

    start: int
    end: int
    number: Decimal
    unit: Unit | None
    marked: bool
    cents: bool
    decimals: int


def find_figures(text: str) -> list[Figure]:
    """The numbers in the text that are not plainly counts, totals or references."""
    figures = []
    for match in _FIGURE.finditer(text):
        unit = Unit.UNCONVERTED if FOREIGN.search(match[0]) else _unit(match)
        marked = bool(match["dollar"] or match["money"] or unit)
        number = Decimal(match["number"])
        if not marked and (
            _COUNTS.match(text, match.end("number")) or _REFERS.search(text[max(0, match.start() - 9) : match.start()])
        ):
            continue
        if unit == Unit.NOT_GAS or text[match.end() : match.end() + 4].lower() == "each":
            continue
        if number < (_HIGHEST if unit or match["cents"] else _HIGHEST_BARE):
            # Round brackets mean a negative number in accounts, but only an aside after words.
            aside = match["minus"] == "(" and _BEFORE_ASIDE.search(text[max(0, match.start() - 9) : match.start()])
            signed = -number if (match["minus"] and not aside) or match["inner"] else number
            end = match.start() + len(match[0].rstrip())
            decimals = len(match["number"].partition(".")[2])
            figures.append(Figure(match.start(), end, signed, unit, marked, bool(match["cents"]), decimals))
    return figures


def _unit(match: re.Match[str] | None) -> Unit | None:
    return next((unit for unit in Unit if match[unit.name]), None) if match else None


def unit_per(label: str) -> Unit | None:
    """The unit in a label such as "Price ($/therm)"."""
    unit = _unit(_PER.search(label))
    return Unit.UNCONVERTED if unit != Unit.NOT_GAS and FOREIGN.search(label) else unit


def unit_named(label: str) -> Unit | None:
    """The unit in a label such as "Therms"."""
    return unit_per(label) or _unit(_NAMED.search(label))


def usual_unit(text: str) -> Unit:
    """The unit of a document's prices that give none: that of its other prices, or else that of its quantities."""
    if FOREIGN.search(text) or _IN_CENTS.search(text):
        return Unit.UNCONVERTED
    for cue in (_PRICE_PER, _NAMED):
        if units := {unit for match in cue.finditer(text) if (unit := _unit(match))} - {Unit.NOT_GAS}:
            if Unit.MMBTU in units and cue is _NAMED:
                units.discard(Unit.UNCONVERTED)  # a pipeline's volumes, say
            return units.pop() if len(units) == 1 else Unit.UNCONVERTED
    return Unit.MMBTU


def per_mmbtu(figure: Figure, unit: Unit, label: str = "") -> Decimal:
    """The figure in dollars, and for an MMBtu if it was for a therm. It keeps at least two decimal places."""
    cents = figure.cents or (not figure.marked and _CENTS.search(label))
    price = figure.number.scaleb((1 if unit == Unit.THERM else 0) - (2 if cents else 0))
    rounded = price.quantize(Decimal("0.01"))
    return rounded if rounded == price else price.normalize()
