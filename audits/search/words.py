"""Splits text into the words that are indexed and sought.

PostgreSQL's own parser is not used. It takes `quote_1117.pdf` for one word and the 0711 of `INV-0711` for a negative
number, it tells 14.81 from 14.8100, and what it calls a letter depends on the server's locale.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

# A tsvector holds 1 MB, and 255 positions of one word. A passage of this length can pass neither limit.
PASSAGE_WORDS = 250
OVERLAP = 30  # so that a phrase is found across the cut
SHORTEST_PART = 3
_LONGEST_WORD = 40
_WORD = re.compile(
    r"""
      [^\W\d_]+
    | \d{1,3}(?:,\d{3})+(?:\.\d+)?(?!\d)       # 12,500.00
    | (?<!\d\.)\d+\.\d+(?!\.?\d)               # 14.8100, but no part of 2025.11.17
    | (?<![\w.])\.\d+(?!\.?\d)                 # .35
    | \d+
    """,
    re.VERBOSE,
)
_STROKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe"})


class Word(NamedTuple):
    """A word or a number in the form that is compared, and where it lies in the text."""

    form: str
    start: int
    end: int


def tidy(text: str) -> str:
    """Return the text with its accents composed, its spaces single and no character that PostgreSQL refuses."""
    return " ".join(unicodedata.normalize("NFC", text).replace("\0", " ").split())


def words_of(text: str) -> list[Word]:
    """Return the runs of letters and the numbers of a tidy text. All else only separates them."""
    return [Word(form, *found.span()) for found in _WORD.finditer(text) if (form := _form(found[0][:_LONGEST_WORD]))]


@lru_cache(maxsize=50_000)
def _form(word: str) -> str:
    plain = unicodedata.normalize("NFKD", word).casefold().translate(_STROKED)
    plain = "".join(character for character in plain if character.isalnum() or character == ".")[:_LONGEST_WORD]
    whole, point, fraction = plain.partition(".")
    return f"{whole or 0}.{fraction}".rstrip("0").rstrip(".") if point else plain


def forms_of(word: Word, *, in_name: bool) -> set[str]:
    """Return what a word is indexed as. File names run words and numbers together, so their parts count too."""
    form = word.form
    if not in_name or "." in form:
        return {form}
    starts = range(len(form) - SHORTEST_PART + 1)
    if not form.isdecimal():
        return {form, *(form[start:] for start in starts)}  # a query matches the beginning of any of them
    return {form, *(form[start:end] for start in starts for end in range(start + SHORTEST_PART, len(form) + 1))}


def passages_of(text: str, *, is_name: bool = False) -> Iterator[tuple[str, str]]:
    """Cut a text into overlapping passages, and yield each with its tsvector."""
    words = words_of(text := tidy(text))
    for first in range(0, len(words), PASSAGE_WORDS - OVERLAP):
        last = first + PASSAGE_WORDS
        start, end = words[first].start if first else 0, words[last - 1].end if last < len(words) else None
        yield text[start:end], _vector(words[first:last], is_name)
        if end is None:
            return


def _vector(words: Sequence[Word], is_name: bool) -> str:
    """A form holds only letters, digits and points, so it needs no escaping."""
    positions = defaultdict(list)
    for position, word in enumerate(words, 1):
        for form in forms_of(word, in_name=is_name):
            positions[form].append(str(position))
    return " ".join(f"'{form}':{','.join(places)}" for form, places in positions.items())
