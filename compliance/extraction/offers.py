"""A file's suggested facts as a form offers them: entries to fill in, where each was read, and candidates."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any

from django.utils.text import Truncator

from compliance.evidence.descriptions import Description
from compliance.evidence.lines import MAX_HUB, PriceLine
from compliance.extraction import limits
from compliance.extraction.models import ExtractionBase
from compliance.extraction.suggesting.results import Candidate, Line, Place
from rules import words
from rules.dates import pacific

Entries = dict[str, str]
"""What would be typed into a form's fields, by their names."""

_LONGEST_QUOTE = 160


@dataclass(frozen=True)
class Source:
    """A value in words, with the place and the row of text in which it was read."""

    what: str
    place: str
    quote: str


@dataclass(frozen=True)
class Choice:
    """A candidate, which is entered only if a person chooses it."""

    source: Source
    reason: str
    entries: Entries


@dataclass(frozen=True)
class Offer:
    """It is empty while the file waits to be read."""

    extraction: ExtractionBase

    @cached_property
    def description(self) -> Description:
        """Its kind is "" if none is suggested. A time in another zone is put in Pacific time."""
        suggestion = self.extraction.suggested
        day, clock = (suggestion.dated.day, suggestion.dated.time) if suggestion.dated else (None, None)
        if day and clock and clock.tzinfo and date.min < day < date.max:
            moment = datetime.combine(day, clock).astimezone(pacific.PACIFIC)
            day, clock = moment.date(), moment.time()
        lines = () if self.lines_left_out else tuple(map(_price_line, suggestion.lines))
        return Description(suggestion.kind or "", day, clock, lines)

    @property
    def lines_left_out(self) -> int:
        """A part of a long table could be taken for all of it, so none of its lines is offered."""
        count = len(self.extraction.suggested.lines)
        return count if count > limits.LINES_OFFERED else 0

    @property
    def whole(self) -> Entries:
        """The entries that hold for the whole document."""
        said = self.description
        clock = said.time_of_day and said.time_of_day.isoformat("seconds" if said.time_of_day.second else "minutes")
        entries = {"kind": said.kind, "dated": said.dated, "time_of_day": clock}
        return {name: str(value) for name, value in entries.items() if value}

    @property
    def lines(self) -> list[Entries]:
        return [_typed(line) for line in self.description.lines]

    @cached_property
    def sources(self) -> list[Source]:
        suggestion, said, found = self.extraction.suggested, self.description, []
        if said.kind and suggestion.kind_place:
            found.append(self._source(said.kind_label, suggestion.kind_place))
        if dated := suggestion.dated:
            zone = " (no zone is given)" if dated.time and not dated.time.tzinfo else ""
            found.append(self._source(f"Made on {said.made}{zone}", dated.place))
        for line, read in zip(said.lines, suggestion.lines, strict=False):
            if (read.days.place.page, read.days.place.row) != (read.place.page, read.place.row):
                found.append(self._source(f"For {line.days}", read.days.place))
            found.append(self._source(str(line), read.place))
        return list(dict.fromkeys(found))

    @cached_property
    def choices(self) -> list[Choice]:
        distinct = {str(each.entries): each for each in map(self._choice, reversed(self._candidates))}
        return list(reversed(distinct.values()))

    @property
    def choices_left_out(self) -> int:
        return len(self.extraction.suggested.candidates) - len(self._candidates)

    @property
    def by_ocr(self) -> bool:
        return any(page.by_ocr for page in self.extraction.text.pages)

    @property
    def record(self) -> dict[str, Any]:
        """What the sealed record keeps of the suggestion. It is empty if nothing is suggested."""
        if not (self.whole or self.lines):
            return {}
        places = [{"what": source.what, "place": source.place} for source in self.sources]
        return {**self.description.as_json(), "places": places, "reader_version": self.extraction.reader_version}

    @property
    def _candidates(self) -> tuple[Candidate, ...]:
        return self.extraction.suggested.candidates[: limits.CANDIDATES_OFFERED]

    def _choice(self, candidate: Candidate) -> Choice:
        if isinstance(candidate.value, date):
            what, entries = f"{words.day(candidate.value)} as the date made", {"dated": str(candidate.value)}
        else:
            first, last = (candidate.days.first, candidate.days.last) if candidate.days else (None, None)
            line = PriceLine(first, last, candidate.value)
            what, entries = " for ".join(filter(None, (words.money(candidate.value), line.days))), _typed(line)
        return Choice(self._source(what, candidate.place), candidate.reason, entries)

    def _source(self, what: str, place: Place) -> Source:
        page = self.extraction.text.pages[place.page]
        quote = Truncator(page.rows[place.row].text).chars(_LONGEST_QUOTE)
        return Source(what, f"{page.label}, row {place.row + 1}", quote)


def _price_line(line: Line) -> PriceLine:
    hub = (line.hub or "")[:MAX_HUB]
    return PriceLine(line.days.first, line.days.last, line.price, hub, line.volume, line.basis or "")


def _typed(line: PriceLine) -> Entries:
    """The price keeps its zeros, so that it reads as the document has it."""
    return {**line.as_typed(), "price": f"{line.price:f}"}
