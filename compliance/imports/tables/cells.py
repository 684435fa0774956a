"""Turns a cell into the value that its column declares."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import cache, lru_cache, partial
from typing import TypeVar

from compliance.imports.tables import clocks, dates, error_values, numbers, units
from compliance.imports.tables.columns import Column, Type, spelling
from compliance.imports.tables.conventions import Convention
from compliance.imports.tables.number_formats import Scaled
from compliance.imports.tables.options import DateOrder, DecimalMark, Options
from compliance.imports.tables.report import BadCell, Unreadable, quoted
from compliance.imports.tables.sheet import Cell, Sheet, no_progress
from rules import words
from rules.dates import pacific

R = TypeVar("R")
Value = str | Decimal | int | bool | date | datetime | None

_PLACEHOLDER = re.compile(
    r"|n/?a|n\.a\.?|null|none|nil|nan|nat|<na>|\\n|tbd|unknown|missing|not available|\(blank\)|\?+|\.+"
    r"|\$? *[-\u2013\u2014\u2212]+",
    re.IGNORECASE,
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u202a\u202c\x1a")) | {0xA0: " ", 0x202F: " "}
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?")
_BOOLEANS = {
    **dict.fromkeys(["y", "yes", "t", "true", "1", "1.0", "x"], True),
    **dict.fromkeys(["n", "no", "f", "false", "0", "0.0"], False),
}
_OR_A_RANGE = ", or a range with its year, such as 7/12/2025 - 7/14/2025"
_NUMBERS = (Type.DECIMAL, Type.INTEGER)
_DATES = (Type.DATE, Type.MONTH, Type.INSTANT)


def tidy(cell: Cell) -> str:
    """Return a cell as text, without invisible characters or the spaces around it."""
    text = f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\r\n", "\n").replace("\r", "\n")
    text = text.strip()
    if text.startswith('="') and text.endswith('"'):  # how exports keep Excel from reformatting a cell
        return text[2:-1].strip()
    return text


class CellReader:
    """Reads the cells of one sheet, which share a decimal mark and a date order."""

    def __init__(
        self,
        sheet: Sheet,
        columns: Sequence[Column],
        options: Options,
        zone_of: Callable[[str], str] = lambda _: clocks.PACIFIC,
    ) -> None:
        """`zone_of` gives the zone that the sheet states for a column, by the column's name."""
        self._zone_of = cache(zone_of)
        self._ranged = {column.ends for column in columns}
        self.as_fractions: dict[str, Scaled] = {}  # by column: the first percentage that was read as a fraction
        self._sheet = sheet
        self._columns = [column for column in columns if column.name in sheet.header.positions]
        self._mark = Convention("decimal_mark", options.decimal_mark, lambda: self._survey(_NUMBERS, numbers.readings))
        self._order = Convention(
            "date_order", options.date_order, lambda: self._survey(_DATES, lambda text, _: dates.readings(text))
        )

    def for_column(self, column: Column) -> Callable[[Cell], Value]:
        read = partial(self._read, column)
        if column.type is not Type.DECIMAL or column.minimum is not None or column.maximum is not None:
            return read
        mark, point, is_plain = self._mark, DecimalMark.POINT, _PLAIN_NUMBER.fullmatch

        def read_decimal(cell: Cell) -> Value:
            # Prices seldom repeat, so remembering them does not help, and most of a large file comes through here.
            if mark.form is point and isinstance(cell, str) and is_plain(cell):
                return Decimal(cell)
            return read(cell)

        return read_decimal

    def _read(self, column: Column, cell: Cell) -> Value:
        text = tidy(cell)
        if error_values.is_error(text):
            raise error_values.ErrorValue(text)
        if column.type is Type.CHOICE and (choice := _choice(column, text)):
            return choice  # before placeholders, since "none" may be a choice
        if _PLACEHOLDER.fullmatch(text):
            if column.required and not column.gaps:
                raise BadCell(f"needs a value, not {quoted(text)}." if text else "is blank, and needs a value.")
            return None
        match column.type:
            case Type.TEXT:
                return _text(column, text)
            case Type.CHOICE:
                raise BadCell(f"{quoted(text)} is not {words.either(column.choices)}.")
            case Type.BOOLEAN:
                if text.lower() not in _BOOLEANS:
                    raise BadCell(f"{quoted(text)} is not yes or no.")
                return _BOOLEANS[text.lower()]
            case Type.DECIMAL | Type.INTEGER:
                number = self._number(column, cell, text)
                return _checked(column, self._hour_ending(column, number) if clocks.is_hour(column) else number)
            case Type.DATE:
                ranges = _OR_A_RANGE if column.name in self._ranged else ""
                return _day(self._moment(text, f"a date, such as 2024-01-13{ranges}"))
            case Type.MONTH:
                return dates.month_alone(text) or _day(self._moment(text, "a month, such as 2024-01")).replace(day=1)
            case Type.INSTANT:
                return self._instant(column, text)

    def _number(self, column: Column, cell: Cell, text: str) -> Decimal:
        if not isinstance(cell, str):
            return self._meant(column, cell) if isinstance(cell, Scaled) else cell
        if not (readings := numbers.readings(text, column.unit)):
            _check_unit(column, text, f"{quoted(text)} names another unit")
            raise BadCell(f"{quoted(text)} is not a number.")
        return self._mark.choose(
            text, readings, lambda: DecimalMark.POINT if self._sheet.comma_separated else None, "{:f}".format
        )

    def _hour_ending(self, column: Column, hour: Decimal) -> Decimal:
        header = self._sheet.header
        if not clocks.says_beginning(header.headings[header.positions[column.name]]):
            return hour
        if not 0 <= hour < 24:
            raise BadCell(f"no hour begins at {hour:f}. Hours that are named by their beginning run from 0 to 23.")
        return hour + 1

    def _meant(self, column: Column, cell: Scaled) -> Decimal:
        """99% is 99 in a column of percentages, and 0.99 in one with no unit. Elsewhere either may be meant."""
        _check_unit(column, cell.label, f"its number format shows {quoted(cell.label)}")
        if cell.shown == cell.stored:
            return cell.stored
        if cell.is_percentage and column.unit == "%":
            return cell.shown
        if cell.is_percentage and not column.unit and column.type is Type.DECIMAL:
            self.as_fractions.setdefault(column.name, cell)
            return cell.stored
        shown = cell if cell.is_percentage else words.number(cell.shown)
        raise BadCell(
            f"its number format shows {cell.stored:f} as {shown}, and either may be meant. "
            "Format the cell as a plain number, and check its value."
        )

    def _moment(self, text: str, expected: str) -> datetime:
        if not (readings := dates.readings(text)):
            raise BadCell(f"{quoted(text)} is not {expected}.")
        return self._order.choose(text, readings, partial(self._usual_order, text), words.day)

    def _usual_order(self, text: str) -> DateOrder | None:
        if dates.is_dotted(text):  # no spreadsheet writes dots with the month first
            return DateOrder.DAY_FIRST
        if self._sheet.comma_separated and self._mark.settled() is not DecimalMark.COMMA:
            return DateOrder.MONTH_FIRST
        return None

    def _instant(self, column: Column, text: str) -> datetime:
        moment = self._moment(text, "a date and time, such as 2024-01-13T08:00-08:00")
        if moment.tzinfo:
            return moment.astimezone(UTC)
        zone = self._zone_of(column.name) if column.name in self._sheet.header.positions else clocks.PACIFIC
        if zone == clocks.UTC:
            return moment.replace(tzinfo=UTC)
        instant = pacific.from_wall_clock(moment)
        # People write EST all year, whether or not they mean daylight time in summer.
        if zone not in (clocks.PACIFIC, instant.astimezone(pacific.PACIFIC).tzname()):
            raise BadCell(
                f"the file says that {quoted(text)} is in {zone}, which was not the time on Pacific clocks. "
                "Add its offset from UTC, as in 2024-01-13T08:00-05:00."
            )
        if pacific.wall_clock(instant) != moment:
            raise BadCell(f"{quoted(text)} is in the hour that Pacific clocks skip in spring.")
        if pacific.from_wall_clock(moment.replace(fold=1)) != instant:
            raise BadCell(f"{quoted(text)} comes twice as Pacific clocks go back. Add PDT or PST to it.")
        return instant

    def _survey(
        self, types: Sequence[Type], readings: Callable[[str, str], Mapping[R, object]]
    ) -> Iterator[tuple[str, Mapping[R, object]]]:
        """A second pass over the columns of these types. A flat-memory reader cannot hold rows back instead."""
        places = [(self._sheet.header.positions[each.name], each.unit) for each in self._columns if each.type in types]
        if not places:
            return
        read = lru_cache(4096)(lambda cell, unit: readings(tidy(cell), unit))
        with suppress(Unreadable):  # the first pass reports it when it gets there
            for _, cells in self._sheet.rows(no_progress):
                for position, unit in places:
                    if position < len(cells) and isinstance(cell := cells[position], str):
                        yield cell, read(cell, unit)


def _check_unit(column: Column, text: str, cause: str) -> None:
    if (stated := units.named_in(text)).differs_from(column.unit):
        raise BadCell(f"{cause}, and {units.remedy(stated, column.unit)}")


def _choice(column: Column, text: str) -> str | None:
    spellings = {**{choice: choice for choice in column.choices}, **column.synonyms}
    # Punctuation can be all that tells two choices apart, as with sections 37.2.1 and 37.21.
    for same in (str.casefold, spelling):
        found = {choice for each, choice in spellings.items() if same(each) == same(text)}
        if len(found) == 1 and (same is str.casefold or not re.search(r"\d\W+\d", text)):
            return found.pop()
    return None


def _text(column: Column, text: str) -> str:
    if _CONTROL.search(text):
        raise BadCell(f"{quoted(text)} holds a control character.")
    text = text.upper() if column.upper else text
    if column.max_length and len(text) > column.max_length:
        raise BadCell(f"{quoted(text)} is longer than {column.max_length} characters.")
    return text


def _checked(column: Column, number: Decimal) -> Decimal | int:
    if not number.is_finite():
        raise BadCell(f"{number} is not a number.")
    if column.minimum is not None and number < column.minimum:
        raise BadCell(f"{number:f} is below {words.number(column.minimum)}.")
    if column.maximum is not None and number > column.maximum:
        raise BadCell(f"{number:f} is above {words.number(column.maximum)}.")
    if column.type is Type.DECIMAL:
        return number
    if number != int(number):
        raise BadCell(f"{number:f} is not a whole number.")
    return int(number)


def _day(moment: datetime) -> date:
    """Midnight in any zone is how programs write a bare date."""
    return pacific.day_of(moment) if moment.tzinfo and moment.time() != time.min else moment.date()
