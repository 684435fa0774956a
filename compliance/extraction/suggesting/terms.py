"""The terms of a deal other than its price and days: hub, volume and basis."""

import re
from decimal import Decimal

from compliance.extraction.suggesting.passages import pattern, words

# Trading points of the western market, and the general words for one.
HUB = words(
    r"(?:so cal(?: gas)?|scg|pg & e|pge|pg and e)(?: (?:city gate|cg|border|south|topock|ehrenberg|needles))?"
    r"|kern(?: river)?(?: (?:delivered|del|station|receipts?))?|el paso(?: (?:permian|san juan|bondad|south mainline))?"
    r"|malin|opal|sumas|stanfield|waha|ehrenberg|topock|kingsgate|wheeler ridge|san juan|permian|henry hub|aeco"
    r"|city gate|cg|border"
)
GAS = words(r"gas|mm btus?|dths?|therms?|de[ck]atherms?|mcf|ng|gd|naesb")
MMBTU = r"(?:mm\s?btu|dth|de[ck]atherm|dk?t)s?"
THERM = r"(?<![a-z])(?:therms?|thm)"
_NUMBER = r"(?<![\d.,$])(?P<number>\d{1,3}(?:,\d{3}){1,3}|\d{1,9}(?:\.\d{1,3})?)"
_VOLUME = pattern(rf"{_NUMBER}(?:(?P<thousands>k)\b|\s{{0,2}}(?:{MMBTU}|(?P<therms>{THERM})|/d(?:ay)?)\b)")
_BARE_VOLUME = pattern(rf"{_NUMBER}(?P<thousands>k)?")
_THERMS = pattern(THERM)
_BASIS = words(r"(?P<delivered>delivered (?:price|to (?:the |your )?plant)|burner tip|all in)|(?P<commodity>commodity)")


def find_hub(text: str) -> str | None:
    """The first hub that the text names, as it is written."""
    match = HUB.search(text)
    return match[0] if match else None


def hub_key(hub: str | None) -> str:
    """The same for each usual way to write a hub."""
    return re.sub(r"\W|and|gas", "", (hub or "").lower()).replace("citygate", "cg")


def find_volume(text: str) -> Decimal | None:
    """The first quantity with a unit, in MMBtu."""
    match = _VOLUME.search(text)
    return _quantity(match, bool(match["therms"])) if match else None


def volume_in(cell: str, unit: str) -> Decimal | None:
    """The quantity in a cell, in MMBtu. `unit` is what the table says of its column."""
    match = _BARE_VOLUME.match(cell)
    return _quantity(match, bool(_THERMS.search(f"{cell} {unit}"))) if match else None


def _quantity(match: re.Match[str], therms: bool) -> Decimal:
    number = Decimal(match["number"].replace(",", "")) * (1000 if match["thousands"] else 1)
    return number / 10 if therms else number


def find_basis(text: str) -> str | None:
    """Whether the text calls a price `commodity` or `delivered`."""
    match = _BASIS.search(text)
    return match.lastgroup if match else None
