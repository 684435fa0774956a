"""The checks of a stored document."""

from compliance.evidence.models import Document
from compliance.extraction.checking import stated
from compliance.extraction.checking.results import Check
from compliance.extraction.models import Extraction


def checks_of(document: Document, extraction: Extraction | None) -> list[Check]:
    """Check a document as it is described. `extraction` is None while it is unread or quarantined."""
    if extraction:
        return stated.check(document.dated, document.price_lines, extraction.text, extraction.suggested)
    why = "The document is in quarantine." if document.scan.quarantined else "The document has not been read yet."
    return stated.unchecked(document.dated, document.price_lines, why)
