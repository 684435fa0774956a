"""Refuses a table that says that its figures are in another unit or currency than their columns take."""

import re
from collections.abc import Sequence

from compliance.imports.tables import units
from compliance.imports.tables.cells import tidy
from compliance.imports.tables.columns import Column, Type, spelling
from compliance.imports.tables.headers import FoundHeader, samples
from compliance.imports.tables.report import Unreadable, quoted
from compliance.imports.tables.sheet import Header, Sheet, no_progress

_UNIT_HEADING = re.compile(
    r"(?P<price>price|pricing|rate)?(?:units?(?:ofmeasure(?:ment)?)?|uom|currency(?:code)?|ccy|curr)"
    r"|(?P<quantity>volume|vol|quantity|qty|energy)(?:units?|uom)"
)


def check(sheet: Sheet, columns: Sequence[Column]) -> None:
    """Raise Unreadable if the sheet states another unit than a column takes.

    A unit may be stated in a heading, a row of units, a column of units or a title.
    """
    header = sheet.header
    figures = _figures(header, columns)
    for column in figures:
        position = header.positions[column.name]
        heading = header.headings[position]
        _compare(units.named_in(heading), [column], f"the heading {quoted(heading)} names another unit")
        for text in filter(units.is_only_a_unit, samples(header, position)):
            _compare(units.named_in(text), [column], f"the unit under {quoted(heading)} is {quoted(text)}")
    _check_unit_columns(sheet, [each for each in figures if units.named_in(each.unit)])
    for cells in header.above if isinstance(header, FoundHeader) else ():
        check_prose(header, columns, " ".join(filter(None, map(tidy, cells))))


def check_prose(header: Header, columns: Sequence[Column], text: str, row: int | None = None) -> None:
    """Raise Unreadable if a title or a footnote states another unit.

    It speaks for the prices whose headings name no measure.
    """
    prices = [each for each in _figures(header, columns) if _is_price(each)]
    stated = units.of_prices_in(text)
    if silent := [each for each in prices if not _has_own_measure(header, each)]:
        advice = f" If they already are, end their heading with ({silent[0].unit})."
        _compare(stated, [*silent, *prices], f"{quoted(text)} names another unit", row, advice)


def _check_unit_columns(sheet: Sheet, figures: Sequence[Column]) -> None:
    header = sheet.header
    described = {
        position: [each for each in figures if not found["quantity" if _is_price(each) else "price"]]
        for position, heading in enumerate(header.headings)
        if position not in header.positions.values() and (found := _UNIT_HEADING.fullmatch(spelling(heading)))
    }
    if not any(described.values()):
        return
    last: dict[int, object] = {}
    for number, cells in sheet.rows(no_progress):
        for position, columns in described.items():
            if position >= len(cells):
                break
            if cells[position] == last.get(position):
                continue
            last[position] = cells[position]
            if units.is_only_a_unit(text := tidy(cells[position])):
                stated = units.named_in(text)
                meant = [
                    each
                    for each in columns
                    if (_is_price(each) if stated.money else not _has_own_measure(header, each))
                ]
                _compare(stated, meant, f"column {quoted(header.headings[position])} says {quoted(text)}", number)


def _compare(
    stated: units.Unit, columns: Sequence[Column], cause: str, row: int | None = None, advice: str = ""
) -> None:
    """What is said of several columns need fit only one."""
    if columns and all(stated.differs_from(each.unit) for each in columns):
        raise Unreadable(f"{cause}, and {units.remedy(stated, columns[0].unit)}{advice}", row)


def _figures(header: Header, columns: Sequence[Column]) -> list[Column]:
    return [each for each in columns if each.type is Type.DECIMAL and each.name in header.positions]


def _is_price(column: Column) -> bool:
    return column.unit.startswith("$")


def _has_own_measure(header: Header, column: Column) -> bool:
    """OASIS heads a price MW, which is no unit there."""
    heading = header.headings[header.positions[column.name]]
    return bool(units.named_in(heading).measures) and spelling(heading) not in map(spelling, column.vague)
