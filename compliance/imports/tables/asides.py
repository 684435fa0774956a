"""Rows among the data that are not data: totals, units, footnotes and comments."""

import re
from collections.abc import Sequence, Set

from compliance.imports.tables.columns import spelling
from compliance.imports.tables.units import is_only_a_unit

_TOTAL = re.compile(r"(?:grand |sub-?)?totals?(?: ?:| \(.*\))?", re.IGNORECASE)
_NOTE = re.compile(
    r"#|\*|\u00a9|[-=_]{3}|(?:data )?sources?\b|notes?\b|totals?\b|copyright\b|confidential\b|end of\b|page \d"
    r"|(?:report )?(?:generated|exported|printed|downloaded|created|prepared)\b|\(?\d+ (?:rows?|records?)\b",
    re.IGNORECASE,
)


def may_open_one(text: str) -> bool:
    """Tell whether a cell could be the first of a row that is not data."""
    return bool(_TOTAL.fullmatch(text) or _NOTE.match(text))


def reason_to_skip(texts: Sequence[str], width: int, units: Set[str]) -> str | None:
    """Say why a row is not data, or return None.

    A full row is data whatever its first word: a resource may be called SOURCE 1.
    """
    filled = [text for text in texts if text]
    if _TOTAL.fullmatch(filled[0]):
        return "a total."
    spellings = set(map(spelling, filled)) - {""}
    if not spellings:
        return "only punctuation."
    if not texts[0] and (spellings <= units or all(map(is_only_a_unit, filled))):
        return "a row of units."
    is_prose = filled[0].startswith("# ") or (":" in filled[0] and len(texts) < width)
    if _NOTE.match(filled[0]) and (len(filled) == 1 or is_prose):
        return "a note."
    return None
