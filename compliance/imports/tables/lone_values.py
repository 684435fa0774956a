"""A published series has one column of numbers, headed with the name of the series."""

import re
from collections.abc import Mapping, Sequence

from compliance.imports.tables import numbers
from compliance.imports.tables.columns import Column, spelling

_ROW_NUMBERS = re.compile(r"unnamed\d+")  # how pandas heads its index once a file has been through it twice
_NO_VALUE = {"", "na", "nd", "nan", "null", "none", "w"}  # EIA writes W for "withheld"
_SOMETHING_ELSE = {
    *("volume", "vol", "quantity", "qty", "count", "number", "trades", "deals", "load", "demand", "storage"),
    *("id", "no", "row", "year", "month", "hour", "temperature", "change", "high", "low", "percent", "total"),
    *("rate", "transport", "fee", "adder", "basis", "spread", "mw"),
}
_MAY_BE_THE_PRICE = {"rate", "total"}
_COUNTERS = {
    "",
    "he",
    "hr",
    "oprhr",
    "pos",
    "group",
    "interval",
    "oprinterval",
    "day",
    "week",
    "weekday",
    "quarter",
    "version",
    "peak",
}
_SAYS_PRICE = re.compile(r"\$|\b(?:price|px|prc|lmp|usd)\b")
_BESIDE_A_PRICE = {"change", "chg", "high", "low"}
# The units that a figure may be per, each with its other spellings.
_UNITS = {
    "mmbtu": r"mmbtu|million btu|dth|de[ck]atherms?",
    "mwh": r"mwh|megawatt ?hours?",
    "tonne": r"(?:metric )?ton(?:ne)?s?|mt(?: ?co2e?)?|tco2e?",
    "": r"kwh|kilowatt ?hours?|therms?|gj|mcf|mmcf|bcf|cubic feet|barrels?|bbl|gallons?|cents?",
}


def position_of(column: Column, unclaimed: Mapping[int, tuple[str, Sequence[str]]]) -> int | None:
    """Return the position of the only unclaimed column of numbers, if it could be this column.

    `unclaimed` has the heading and first values of each position that no column has taken.
    """
    # A column with no value yet may be a second series that starts later.
    found = [
        (position, heading)
        for position, (heading, values) in unclaimed.items()
        if not _ROW_NUMBERS.fullmatch(spelling(heading)) and not _is_text(column, heading, values)
    ]
    return found[0][0] if len(found) == 1 and _could_be(column, found[0][1]) else None


def rivals(column: Column, unclaimed: Mapping[int, tuple[str, Sequence[str]]]) -> list[str]:
    """Return the headings of the unused columns of numbers that could hold this figure."""
    return [
        heading
        for heading, values in unclaimed.values()
        if any(numbers.readings(value, column.unit) for value in values) and not _is_no_price(heading)
    ]


def _is_no_price(heading: str) -> bool:
    text = heading.lower().replace("_", " ")
    words = set(re.findall(r"[a-z]+", text))
    if "%" in text or words & _BESIDE_A_PRICE or _ROW_NUMBERS.fullmatch(spelling(heading)):
        return True
    is_other = spelling(heading) in _COUNTERS or bool(words & (_SOMETHING_ELSE - _MAY_BE_THE_PRICE | {"date"}))
    return is_other and not _SAYS_PRICE.search(text)


def _is_text(column: Column, heading: str, values: Sequence[str]) -> bool:
    if any(numbers.readings(value, column.unit) for value in values):
        return False
    is_remark = spelling(heading).startswith(("note", "comment", "remark"))
    return is_remark or any(spelling(value) not in _NO_VALUE for value in values)


def _could_be(column: Column, heading: str) -> bool:
    """Not if the heading names another sort of figure, or another unit."""
    words = re.findall(r"[a-z0-9]+", heading.lower())
    own = re.findall(r"[a-z]+", " ".join((column.name, *column.aliases)).lower())
    if "%" in heading or not _SOMETHING_ELSE.difference(own).isdisjoint(words):
        return False
    text = " ".join(words)
    units = {unit for unit, pattern in _UNITS.items() if re.search(rf"\b(?:{pattern})\b", text)}
    is_money = "$" in heading or "/" in heading or not {"per", "usd", "price"}.isdisjoint(words)
    return not units or (units == {spelling(column.unit)} and is_money)
