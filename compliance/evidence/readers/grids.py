"""Sheets of any origin, shown a few rows and columns at a time."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby

from compliance.evidence.readers import number_formats, shown
from compliance.evidence.readers.shown import Attached, Link, NoSuchPlace, Opened, Place, Preview, Table

# In a print header: a font, a size, a colour, or a code of one letter.
_PRINT_CODE = re.compile(r'&(?:"[^"]*"|\d+|K[0-9A-Fa-f+-]{6}|.)')
_PRINT_FIELDS = {"P": "page", "N": "pages", "D": "date", "T": "time", "F": "file", "A": "sheet", "Z": "folder"}
_PRINTED = {f"&{code}": f"[{name}]" for code, name in (_PRINT_FIELDS | {"G": "picture"}).items()}
_PRINTED |= {"&&": "&", "&L": " ", "&C": " ", "&R": " "}


@dataclass(frozen=True)
class Cell:
    """A `value` of None is a formula whose result was not saved."""

    value: float | str | None
    format: str = "General"
    from_1904: bool = False
    struck: bool = False


@dataclass(frozen=True)
class Row:
    """`cells` holds those that are not empty, by column from 1."""

    number: int
    cells: dict[int, Cell]
    hidden: bool = False


@dataclass
class Sheet:
    """Reading `rows` may add to `hidden_columns` and `notes`, so a long sheet need not be read to its end."""

    name: str
    rows: Callable[["Sheet"], Iterable[Row]]
    hidden: bool = False
    hidden_columns: list[range] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Workbook:
    sheets: Sequence[Sheet]


def of_sheets(sheets: Sequence[Sheet], attached: Sequence[Attached] = (), notes: Sequence[str] = ()) -> Opened:
    """Open a workbook's sheets for preview."""
    return Opened(partial(_show, sheets, notes), Workbook(sheets), attached)


def of_rows(rows: Iterable[Sequence[str]], notes: Sequence[str] = ()) -> Opened:
    """Open rows of text for preview, as one sheet."""

    def numbered(sheet: Sheet) -> Iterator[Row]:
        for number, row in enumerate(rows, 1):
            yield Row(number, {column: Cell(text) for column, text in enumerate(row, 1) if text})

    return of_sheets([Sheet("", numbered)], notes=notes)


def split(text: str) -> Iterator[list[str]]:
    """Split delimited text into rows, by the mark that its start uses most."""
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    return csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t", key=text[:4000].count))


def letters(column: int) -> str:
    """Return the letters of a column, counting from 1: 27 is AA."""
    return letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def of_runs(runs: Iterable[tuple[str, bool]]) -> str:
    """Text in parts, each of which is struck out or not."""
    joined = (("".join(text for text, _ in run), struck) for struck, run in groupby(runs, lambda run: run[1]))
    return "".join(shown.struck_out(text) if struck else text for text, struck in joined)


def printed(kind: str, coded: str) -> list[str]:
    """Return the note for a header or a footer that is seen only in print, if it says anything."""
    text = " ".join(_PRINT_CODE.sub(lambda code: _PRINTED.get(code[0], ""), coded).split())
    return [f"A print {kind.lower()} reads: {text}"] if text else []


def _show(sheets: Sequence[Sheet], notes: Sequence[str], place: Place) -> tuple[Preview, bytes]:
    if place.sheet > len(sheets):
        raise NoSuchPlace
    visible = [number for number, sheet in enumerate(sheets, 1) if not sheet.hidden]
    wanted = [place.sheet] if place.sheet else visible[: shown.SHEETS]
    preview = Preview(notes=list(notes))
    preview.tables = [_table(sheets[number - 1], replace(place, sheet=number)) for number in wanted]
    if len(sheets) > shown.LISTED:
        preview.notes.append(f"The workbook has {len(sheets):,} sheets. Download it to see those not named here.")
    for number, sheet in enumerate(sheets[: shown.LISTED], 1):
        name = shown.cut(sheet.name, shown.CELL)
        if sheet.hidden:
            preview.notes.append(f"The sheet “{name}” is hidden in the workbook.")
        elif number not in wanted and not place.sheet:
            preview.notes.append(f"The sheet “{name}” is not shown here.")
        if number not in wanted:
            label = f"{'Hidden sheet' if sheet.hidden else 'Sheet'} “{name}”"
            preview.more.append(Link(label, Place(place.attachment, number).query))
    return preview, b""


def _table(sheet: Sheet, place: Place) -> Table:
    rows, hidden_rows, follows, part = _window(sheet, place)
    used = sorted({column for row in rows for column in row.cells})
    hidden_columns = {column for column in used if any(column in each for each in sheet.hidden_columns)}
    used = [column for column in used if place.hidden or column not in hidden_columns]
    across = used.index(place.column) // shown.COLUMNS + 1 if place.column in used else place.across
    place = replace(place, part=part, across=across, row=0, column=0)
    columns = used[(place.across - 1) * shown.COLUMNS : place.across * shown.COLUMNS]
    if (place.part > 1 and not rows) or (place.across > 1 and not columns):
        raise NoSuchPlace
    notes, more = [], shown.neighbours(replace(place, across=1), "rows", follows=follows)
    if follows:
        notes.append(f"More rows follow row {rows[-1].number:,}.")
    if others := [column for column in used if column not in columns]:
        notes.append(f"Columns not shown here: {_runs(others, letters)}.")
        moves = [("Earlier", -1)] * (place.across > 1) + [("Next", 1)] * (others[-1] > columns[-1])
        more += [Link(f"{word} columns", replace(place, across=place.across + move).query) for word, move in moves]
    for noun, found, label in (("rows", hidden_rows, str), ("columns", sorted(hidden_columns), letters)):
        if found:
            notes.append(f"Hidden {noun}, {'shown here' if place.hidden else 'left out'}: {_runs(found, label)}.")
    if (hidden_rows or hidden_columns) and not place.hidden:
        more.append(Link("Show the hidden rows and columns", Place(place.attachment, place.sheet, hidden=True).query))
    texts = [[_text(row, column, notes) for column in columns] for row in rows]
    name = shown.cut(sheet.name, shown.CELL) + (" (hidden)" if sheet.hidden else "")
    numbers = [row.number for row in rows]
    return Table(name, list(map(letters, columns)), numbers, texts, shown.bounded([*notes, *sheet.notes]), more)


def _window(sheet: Sheet, place: Place) -> tuple[list[Row], list[int], bool, int]:
    """The rows of this part, the numbers of the hidden ones among them, whether more follow, and the part."""
    rows: list[Row] = []
    hidden: list[int] = []
    part, to_skip = place.part, (place.part - 1) * shown.ROWS
    for row in sheet.rows(sheet):
        if not row.cells:
            continue
        counts = place.hidden or not row.hidden
        if to_skip:
            to_skip -= counts
            continue
        if counts and len(rows) == shown.ROWS:
            if row.number > place.row:
                return rows, hidden, True, part
            rows, hidden, part = [], [], part + 1
        if row.hidden:
            hidden.append(row.number)
        if counts:
            rows.append(row)
    return rows, hidden, False, part


def _text(row: Row, column: int, notes: list[str]) -> str:
    if (cell := row.cells.get(column)) is None:
        return ""
    where = f"{letters(column)}{row.number}"
    if cell.value is None:
        notes.append(f"{where} is a formula whose result was not saved. Open the workbook to work it out.")
        return "(formula)"
    stored = cell.value if isinstance(cell.value, str) else number_formats.general(cell.value)
    try:
        text = number_formats.displayed(cell.value, cell.format, from_1904=cell.from_1904)
        unsigned = number_formats.hides_sign(cell.value, cell.format)
        if text and (unsigned or number_formats.disguises(cell.value, cell.format)):
            notes.append(f"{where} holds {stored}, which its format shows as {text}")
        text = f"[negative: {text}]" if unsigned else text
    except (ValueError, ArithmeticError):
        notes.append(f"{where} is shown without its format, {cell.format}")
        text = stored
    if stored.strip() and not text:
        notes.append(f"{where} has a format that hides its value: {stored}")
    elif len(text) > shown.CELL:
        notes.append(f"{where} is cut short in the table. It reads: {text}")
    return shown.struck_out(shown.cut(text, shown.CELL)) if cell.struck else shown.cut(text, shown.CELL)


def _runs(numbers: Sequence[int], name: Callable[[int], str]) -> str:
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(name(run[0]) + (f" to {name(run[-1])}" if len(run) > 1 else "") for run in runs)
