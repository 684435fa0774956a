"""Reads what a user typed, and marks it in a passage. Any text is a valid query."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from audits.search.words import SHORTEST_PART, forms_of, tidy, words_of

LONGEST_QUERY = 200
_BEFORE, _SNIPPET = 70, 240  # characters
# A minus before a number is its sign, and excludes nothing.
_PIECE = re.compile(r'(?P<minus>-(?![\d$.]))?(?:"(?P<quoted>[^"]*)"?|(?P<bare>[^\s"]+))')
_QUOTES = str.maketrans("“”„«»", '"""""')


@dataclass(frozen=True)
class Term:
    """Words that must stand in a row. Unless it is `exact`, the last may be a word's beginning or its plural."""

    forms: tuple[str, ...]
    exact: bool

    def _choices(self) -> Iterator[list[tuple[str, bool]]]:
        """For each place, the forms that may stand there, and whether each is only a beginning."""
        *first, last = self.forms
        yield from ([(form, False)] for form in first)
        loose = not self.exact and last.isalpha() and len(last) >= SHORTEST_PART
        singular = [(last[:-1], False)] if loose and last.endswith("s") and len(last) > SHORTEST_PART else []
        yield [(last, loose), *singular]

    @property
    def tsquery(self) -> str:
        places = (" | ".join(f"'{form}'{':*' * begins}" for form, begins in place) for place in self._choices())
        return " <-> ".join(f"({place})" for place in places)

    def starts_in(self, indexed: Sequence[set[str]]) -> list[int]:
        """Return where it matches in a run of words, as PostgreSQL would with `tsquery`."""
        places = list(self._choices())

        def fits(place: list[tuple[str, bool]], forms: set[str]) -> bool:
            return any(it.startswith(form) if begins else it == form for form, begins in place for it in forms)

        starts = range(len(indexed) - len(places) + 1)
        return [at for at in starts if all(fits(place, indexed[at + n]) for n, place in enumerate(places))]


@dataclass(frozen=True)
class Query:
    """A record matches if it has a term of each of `needed`, and no term of `excluded`."""

    needed: tuple[tuple[Term, ...], ...]
    excluded: tuple[Term, ...]


class Piece(NamedTuple):
    """A part of a snippet. It is plain text, never markup."""

    text: str
    matched: bool


def parse(text: str) -> Query:
    """Read words, "quoted phrases", OR and -exclusions. Other signs are ignored."""
    needed: list[tuple[Term, ...]] = []
    excluded, after_or = [], False
    for piece in _PIECE.finditer(tidy(text).translate(_QUOTES)):
        if piece[0] in ("OR", "AND"):
            after_or = piece[0] == "OR"
        elif forms := tuple(word.form for word in words_of(piece["quoted"] or piece["bare"] or "")):
            term = Term(forms, exact=bool(piece["quoted"] or piece["minus"]))
            if piece["minus"]:
                excluded.append(term)
            else:
                needed.append((*needed.pop(), term) if after_or and needed else (term,))
            after_or = False
    return Query(tuple(dict.fromkeys(needed)), tuple(excluded))


def any_of(terms: Iterable[Term]) -> str:
    """Return the tsquery that any of the terms satisfies."""
    return " | ".join(f"({term.tsquery})" for term in terms)


def snippet(query: Query, text: str, *, is_name: bool = False) -> list[Piece]:
    """Return the stretch of a passage that holds most of the query, with the matches marked."""
    words = words_of(text)
    indexed = [forms_of(word, in_name=is_name) for word in words]
    matches = sorted(
        (words[at].start, words[at + len(term.forms) - 1].end, number)
        for number, terms in enumerate(query.needed)
        for term in terms
        for at in term.starts_in(indexed)
    )

    def terms_from(start: int) -> int:
        return len(
            {number for begins, ends, number in matches if start <= begins and ends <= start + _SNIPPET - _BEFORE}
        )

    anchor = max((start for start, _, _ in matches), key=terms_from, default=0)
    start, end = _between_words(text, anchor)
    pieces, done = [Piece("… " * (start > 0), False)], start
    for begins, ends, _ in matches:
        if begins < end and ends > done:
            begins, ends = max(begins, done), min(ends, end)
            pieces += [Piece(text[done:begins], False), Piece(text[begins:ends], True)]
            done = ends
    pieces.append(Piece(text[done:end] + " …" * (end < len(text)), False))
    return [piece for piece in pieces if piece.text]


def _between_words(text: str, anchor: int) -> tuple[int, int]:
    """A snippet is cut at spaces, so that it shows no part of a number as if it were the whole."""
    start = max(0, anchor - _BEFORE)
    if start:
        start = text.find(" ", start - 1, anchor) + 1 or anchor
    end = start + _SNIPPET
    if end >= len(text):
        return start, len(text)
    space = text.rfind(" ", anchor, end + 1)
    return start, space if space > anchor else end
