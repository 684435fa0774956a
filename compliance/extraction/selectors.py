"""Finds what was read of documents. The caller has already checked that the user may open them."""

from collections.abc import Iterable

from compliance.evidence.models import Document
from compliance.extraction.models import Extraction


def extraction_of(document: Document) -> Extraction | None:
    """Return what was read of a document, or None if it is not yet read or is quarantined."""
    return extractions_of([document]).get(document.pk)


def extractions_of(documents: Iterable[Document], *, without: Iterable[str] = ()) -> dict[int, Extraction]:
    """Return `extraction_of` each document that has one, by the document's id, in one query.

    `without` names large fields that the caller will not use, such as `pages` and `plain`.
    """
    keys = {each.pk: (each.sha256, each.coordinator_id) for each in documents if not each.scan.quarantined}
    read = Extraction.objects.filter(
        state=Extraction.State.READ,
        sha256__in={sha256 for sha256, _ in keys.values()},
        coordinator__in={coordinator for _, coordinator in keys.values()},
    )
    found = {(each.sha256, each.coordinator_id): each for each in read.defer(*without)}
    return {pk: found[key] for pk, key in keys.items() if key in found}
