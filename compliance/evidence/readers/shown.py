"""What a reader is asked for, and what it gives back."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import groupby
from urllib.parse import urlencode

# The most that one preview holds.
PAGES, SHEETS, ROWS, COLUMNS, CHARACTERS = 3, 5, 40, 16, 4_000
CELL, NOTE, LISTED = 200, 1_000, 100
DEPTH = 4  # of attachments within attachments
_STRUCK = "[struck out: "


class Locked(Exception):
    """The file cannot be read without a password or a key."""


class NoReader(ValueError):
    """The file is of a type that no reader takes."""


class NoSuchPlace(Exception):
    """The file has no such attachment, sheet or part."""


@dataclass(frozen=True)
class Place:
    """Where in a file to look. All count from 1, and a `sheet` of 0 means the first visible ones."""

    attachment: str = ""  # "2.1" is the first attachment of the second
    sheet: int = 0
    part: int = 1
    across: int = 1
    hidden: bool = False
    page: int = 0  # one page alone, drawn finely, in place of a `part`
    row: int = 0  # with `column`, a cell whose `part` and `across` are to be found
    column: int = 0

    @property
    def query(self) -> str:
        start = asdict(Place())
        return urlencode({name: str(value).lower() for name, value in asdict(self).items() if value != start[name]})

    def inside(self, number: int) -> "Place":
        return Place(f"{self.attachment}.{number}".lstrip("."))


@dataclass(frozen=True)
class Link:
    label: str
    query: str


@dataclass
class Table:
    """`columns` and `numbers` are the sheet's own letters and row numbers."""

    name: str
    columns: list[str]
    numbers: list[int]
    rows: list[list[str]]
    notes: list[str] = field(default_factory=list)
    more: list[Link] = field(default_factory=list)

    @property
    def numbered(self) -> Iterable[tuple[int, list[str]]]:
        return zip(self.numbers, self.rows, strict=True)


@dataclass
class Preview:
    """With nothing set, the document can only be downloaded. `notes` name what is left out, and `more` leads to it."""

    picture: bool = False
    pages: int = 0  # in the file, if one `page` was asked for
    size: tuple[int, int] = (0, 0)  # of that page's picture
    tables: list[Table] = field(default_factory=list)
    text: str | None = None
    problem: str = ""
    name: str = ""  # of the attachment, if this is one
    query: str = ""
    headers: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    more: list[Link] = field(default_factory=list)
    attachments: list[Link] = field(default_factory=list)

    @property
    def rows(self) -> list[list[str]] | None:
        return self.tables[0].rows if self.tables else None


@dataclass(frozen=True)
class Attached:
    name: str
    read: Callable[[], bytes]
    repeats_body: bool = False


@dataclass(frozen=True)
class Prose:
    """Each line is a list of cells, and has one unless it is a table's row. Words that are struck out are marked."""

    lines: Iterable[Sequence[str]]
    headers: Sequence[str] | None = None  # of a mail


@dataclass(frozen=True)
class Opened:
    """`show` gives the preview of a place, and its PNG if it has one.

    `whole` is for a caller that wants all of the file: a `Prose`, `grids.Workbook`, `pages.Pdf` or `pages.Frames`.
    `beyond_reach` says what the file holds that neither gives.
    """

    show: Callable[[Place], tuple[Preview, bytes]]
    whole: object
    attached: Sequence[Attached] = ()
    beyond_reach: Sequence[str] = ()


def cut(text: str, most: int) -> str:
    """Cut a text to `most` characters, and mark the cut."""
    return text if len(text) <= most else f"{text[:most]}…"


def struck_out(text: str) -> str:
    """Mark a text as struck out, in words."""
    return f"{_STRUCK}{text}]" if text.strip() else text


def runs_of(marked: str) -> list[tuple[str, bool]]:
    """Undo `struck_out`: return a text in parts, each of which is struck out or not."""
    if _STRUCK not in marked:
        return [(marked, False)]
    parts: list[tuple[str, bool]] = []
    brackets: list[str] = []  # those that are open, from the outermost mark inwards
    for part in filter(None, re.split(rf"({re.escape(_STRUCK)}|\[|\])", marked)):
        if part == _STRUCK or (part == "[" and brackets):
            brackets.append(part)
        if part != _STRUCK and not (part == "]" and brackets and brackets.pop() == _STRUCK):
            parts.append((part, bool(brackets)))
    return [("".join(text for text, _ in run), struck) for struck, run in groupby(parts, lambda part: part[1])]


def lines_of(text: str) -> Iterator[list[str]]:
    """Yield the lines of a text that has no tables, as `Prose` holds them."""
    for line in text.splitlines():
        yield [line]


def bounded(notes: Iterable[str]) -> list[str]:
    """Return the notes without repeats, and no more or longer than a preview holds."""
    notes = list(dict.fromkeys(notes))
    rest = [f"{len(notes) - LISTED:,} more notes are left out."] if len(notes) > LISTED else []
    return [cut(note, NOTE) for note in notes[:LISTED]] + rest


def span(place: Place, size: int, count: int) -> range:
    """Return the indexes in this part, out of `count` things that are shown `size` at a time."""
    found = range(count)[(place.part - 1) * size : place.part * size]
    if not found and place.part > 1:
        raise NoSuchPlace
    return found


def neighbours(place: Place, noun: str, *, follows: bool) -> list[Link]:
    """Return the links to the part before this one and the part after, where those exist."""
    moves = [("Earlier", -1)] * (place.part > 1) + [("Next", 1)] * follows
    return [Link(f"{word} {noun}", replace(place, part=place.part + move).query) for word, move in moves]


def of_text(text: str, notes: Sequence[str] = (), whole: Prose | None = None) -> Opened:
    """Open a text for preview, a part at a time."""
    prose = whole or Prose(lines_of(text))

    def show(place: Place) -> tuple[Preview, bytes]:
        shown = span(place, CHARACTERS, len(text))
        preview = Preview(text=text[_break(text, shown.start) : _break(text, shown.stop)], notes=list(notes))
        preview.headers = [cut(header, NOTE) for header in prose.headers or ()]
        if len(shown) < len(text):
            preview.notes.insert(0, f"This is part {place.part:,} of {-(-len(text) // CHARACTERS):,} of the text.")
            preview.more = neighbours(place, "part", follows=shown.stop < len(text))
        return preview, b""

    return Opened(show, prose)


def _break(text: str, at: int) -> int:
    """Just after a space near `at`, so that no figure is split between two parts."""
    if at in (0, len(text)):
        return at
    return next((index for index in range(at, at - 80, -1) if text[index - 1].isspace()), at)
