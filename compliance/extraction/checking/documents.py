"""The checks of a stored document."""

from compliance.evidence.models import Document
from compliance.extraction.checking import stated
from compliance.extraction.checking.results import Check
from compliance.extraction.models import Extraction

# Looking through a long text takes seconds, and each turn of a page asks again. A key holds all that they rest on.
_remembered: dict[object, list[Check]] = {}
_MOST_REMEMBERED = 200


def checks_of(document: Document, extraction: Extraction | None) -> list[Check]:
    """Check a document as it is described. `extraction` is None while it is unread or quarantined."""
    if extraction:
        dated, lines, text, suggested = document.dated, document.price_lines, extraction.text, extraction.suggested
        key = extraction.pk, hash(text), hash(suggested), repr((dated, lines))
        if (checks := _remembered.get(key)) is None:
            if len(_remembered) >= _MOST_REMEMBERED:
                _remembered.clear()
            checks = _remembered[key] = stated.check(dated, lines, text, suggested)
        return list(checks)
    why = "The document is in quarantine." if document.scan.quarantined else "The document has not been read yet."
    return stated.unchecked(document.dated, document.price_lines, why)
