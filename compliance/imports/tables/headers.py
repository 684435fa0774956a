"""Finds the header row, and the declared columns in it."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from compliance.imports.tables import limits, lone_values
from compliance.imports.tables.cells import tidy
from compliance.imports.tables.columns import Column, Type, spelling
from compliance.imports.tables.layout import Layout
from compliance.imports.tables.options import COLUMN
from compliance.imports.tables.report import Question, Unreadable, quoted
from compliance.imports.tables.sheet import Cell, Header
from rules import words

_HEADINGS_SHOWN = 12
_HEADINGS_OFFERED = 200
_ROWS_SAMPLED = 30
_SAMPLES_SHOWN = 3
_FIGURE = re.compile(r"[-$(]*\d[\d\W]*$")
_NOT_A_START = re.compile(r"(?:trade|trading|opr)?(?:date|day|dt)")
_WHEN = (Type.DATE, Type.INSTANT)


@dataclass(frozen=True)
class FoundHeader(Header):
    below: Sequence[Sequence[Cell]] = ()  # the first few rows
    guessed: Mapping[str, str] = field(default_factory=dict)  # columns without a usual heading, and any reason
    above: Sequence[Sequence[Cell]] = ()  # any title

    @property
    def fit(self) -> tuple[int, int]:
        """A guess is better than a missing column, and worse than a usual heading."""
        return -2 * len(self.missing) - bool(self.guessed), len(self.positions)


class HeaderFinder:
    """`chosen` gives the heading of a column by its name. A blank heading leaves the column out."""

    def __init__(
        self,
        columns: Sequence[Column],
        given: Collection[str],
        oasis_reports: Sequence[str] = (),
        chosen: Mapping[str, str] | None = None,
    ) -> None:
        self.oasis_reports = oasis_reports
        self._columns = {column.name: column for column in columns}
        self._given = given
        self._required = [column.name for column in columns if column.required and column.name not in given]
        self.chosen = {name: " ".join(heading.split()) for name, heading in (chosen or {}).items()}
        usual = {column.name: column.spellings(column.name, *column.aliases) for column in columns}
        # A heading that was chosen for one column no longer stands for another.
        moved = {spelling(text) for name, text in self.chosen.items() if spelling(text) not in usual.get(name, ())}
        self._spellings = {
            name: [each for each in spellings if each not in moved]
            for name, spellings in usual.items()
            if name not in self.chosen
        }
        self._fallbacks = {
            column.name: [each for each in column.spellings(*column.fallbacks) if each not in moved]
            for column in columns
            if column.name not in self.chosen and column.name not in given
        }
        self.known = {each for spellings in usual.values() for each in spellings} | set(
            map(spelling, self.chosen.values())
        ) - {""}

    def choosing(self, more: Mapping[str, str]) -> "HeaderFinder":
        return HeaderFinder(list(self._columns.values()), self._given, self.oasis_reports, {**self.chosen, **more})

    def match(self, number: int, cells: Sequence[Cell]) -> FoundHeader:
        headings = [" ".join(str(cell).split()) for cell in cells]
        found = {spelling(heading): position for position, heading in enumerate(headings) if heading}
        positions = {}
        for name in self._columns:
            if name in self.chosen:
                position = _place_of(self.chosen[name], headings, found)
            else:
                position = next((found[each] for each in self._spellings[name] if each in found), None)
            if position is not None:
                positions[name] = position
        guessed = {}
        for name, spellings in self._fallbacks.items():
            position = next((found[each] for each in spellings if each in found), None)
            if position is not None and not self._is_supplied(name, positions):
                positions[name], guessed[name] = position, ""
        positions = {name: at for name, at in positions.items() if not self._is_stray_end(name, headings, positions)}
        wanted = [name for name in self._columns if name in self._required or self.chosen.get(name)]
        return FoundHeader(number, headings, positions, [name for name in wanted if name not in positions], (), guessed)

    def _is_supplied(self, name: str, positions: Mapping[str, int]) -> bool:
        """One column that says when is enough."""
        says_when = any(self._columns[each].type in _WHEN and not self._columns[each].ends for each in positions)
        return name in positions or (says_when and self._columns[name].type in _WHEN)

    def _is_stray_end(self, name: str, headings: Sequence[str], positions: Mapping[str, int]) -> bool:
        """A range does not run from a trade date, or from a bare "Date", to the end of delivery."""
        column = self._columns[name]
        if not column.ends or name in self.chosen or spelling(headings[positions[name]]) == spelling(name):
            return False
        start = positions.get(column.ends)
        return start is None or bool(_NOT_A_START.fullmatch(spelling(headings[start])))

    def best(self, rows: Iterable[Sequence[Cell]]) -> Header | None:
        """The early row that names the most columns, since a title may name one too. None if all are blank."""
        top = list(top_rows(rows, limits.ROWS_TO_HEADER + _ROWS_SAMPLED))
        headers = (
            self._with_lone_value(
                replace(self.match(number, cells), above=top[: number - 1], below=top[number : number + _ROWS_SAMPLED])
            )
            for number, cells in enumerate(top[: limits.ROWS_TO_HEADER], 1)
        )
        return max((header for header in headers if any(header.headings)), key=_rank, default=None)

    def _with_lone_value(self, header: FoundHeader) -> FoundHeader:
        lacking = [self._columns[name] for name in header.missing if not self._columns[name].option]
        if not header.positions or len(lacking) != 1 or not lacking[0].lone or lacking[0].name in self.chosen:
            return header
        name = lacking[0].name
        if (position := lone_values.position_of(lacking[0], unclaimed(header))) is None:
            return header
        return replace(
            header,
            positions={**header.positions, name: position},
            missing=[each for each in header.missing if each != name],
            guessed={**header.guessed, name: ", since no other column holds numbers"},
        )

    def check(self, header: Header) -> None:
        if header.missing or not header.positions:
            raise self._lacking(header)
        spellings = [spelling(heading) for heading in header.headings]
        for name, position in header.positions.items():
            if self._columns[name].doubtful and name not in self.chosen:
                continue  # it is checked once it is known to be meant
            heading = header.headings[position]
            is_exact = self.chosen.get(name) == heading
            if (header.headings.count(heading) if is_exact else spellings.count(spellings[position])) > 1:
                raise Unreadable(f"two columns are headed {quoted(heading)}. Keep one.", header.row)

    def layout(self, header: Header) -> Layout:
        offered = islice(((at, heading) for at, heading in enumerate(header.headings) if heading), _HEADINGS_OFFERED)
        return Layout(
            list(self._columns.values()),
            {heading: [text[:60] for text in samples(header, at)[:_SAMPLES_SHOWN]] for at, heading in offered},
            {name: header.headings[position] for name, position in header.positions.items()},
        )

    def _lacking(self, header: Header) -> Unreadable:
        missing = header.missing or list(self._columns)
        if all(self._columns[name].option and not self.chosen.get(name) for name in missing):
            advice = f"Name the {words.name(missing[0])} of the whole file."
            question = Question(missing[0], layout=self.layout(header))
        else:
            advice = "Is it the right file?"
            about = [name for name in header.missing if self.chosen.get(name) or not self._columns[name].option]
            question = Question(COLUMN, about=about, layout=self.layout(header))
        return Unreadable(
            f"no column for {'; '.join(map(self._describe, missing))}. {advice} {listed(header)}",
            question=question,
        )

    def _describe(self, name: str) -> str:
        if heading := self.chosen.get(name):
            return f"{name} (chosen as {quoted(heading)})"
        column = self._columns[name]
        return name + (f" (or {words.either(column.aliases)})" if column.aliases else "")


def top_rows(rows: Iterable[Sequence[Cell]], most: int) -> Iterator[Sequence[Cell]]:
    """The first rows, and fewer if they are too large to hold together."""
    size = 0
    for cells in islice(rows, most):
        yield cells
        if (size := size + sum(1 + len(cell) if isinstance(cell, str) else 1 for cell in cells)) > limits.ROW_BYTES:
            return


def samples(header: Header, position: int) -> list[str]:
    """Return what the first few rows hold in one column, without the blanks."""
    below = header.below if isinstance(header, FoundHeader) else ()
    return [text for cells in below if position < len(cells) and (text := tidy(cells[position]))]


def unclaimed(header: Header) -> dict[int, tuple[str, list[str]]]:
    """Return the heading and first values of each position that no column has taken."""
    taken = header.positions.values()
    return {at: (each, samples(header, at)) for at, each in enumerate(header.headings) if each and at not in taken}


def listed(header: Header) -> str:
    """Name the headings in a sentence."""
    found = [quoted(heading) for heading in header.headings if heading]
    shown = ", ".join(found[:_HEADINGS_SHOWN]) + (", ..." if len(found) > _HEADINGS_SHOWN else "")
    return f"{f'Row {header.row}' if header.row else 'Each item'} holds {shown}."


def _place_of(chosen: str, headings: Sequence[str], by_spelling: Mapping[str, int]) -> int | None:
    """Punctuation can be all that tells two headings apart, as with "Change $" and "Change %"."""
    if chosen and chosen in headings:
        return headings.index(chosen)
    return by_spelling.get(spelling(chosen)) if spelling(chosen) else None


def _rank(header: FoundHeader) -> tuple[int, int, bool, bool]:
    if header.positions:
        return *header.fit, False, False
    # With no column recognised, the likeliest header is a row of several words just above some figures.
    next_row = header.below[0] if header.below else ()
    is_above_figures = not any(map(_FIGURE.match, header.headings)) and any(
        _FIGURE.match(tidy(each)) for each in next_row
    )
    return *header.fit, sum(map(bool, header.headings)) > 1, is_above_figures
