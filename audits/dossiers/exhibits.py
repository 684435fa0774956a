"""A dossier's documents as its own events describe them. Nothing here reads the database."""

from collections.abc import Iterable
from datetime import datetime

from django.core.exceptions import ValidationError

from audits.cases.selectors import documents
from audits.cases.selectors.documents import Produced
from audits.dossiers.format import EVENT, EXHIBIT, Chain, Entry
from compliance.evidence.models import Document
from rules.errors import InputError


def exhibits_of(own: Chain, records: Iterable[Entry]) -> list[Produced]:
    """Return the documents in `records`, each as the case's own chain describes it."""
    exhibited = {exhibit["event_id"]: exhibit["document_id"] for exhibit in own.records(EXHIBIT)}
    steps = (
        {**event, "at": datetime.fromisoformat(event["at"]), "exhibited": exhibited.get(event["id"])}
        for event in own.records(EVENT)
        if "role" in event  # an internal step may be given in outline only
    )
    return documents.read({entry.row: _document(entry) for entry in records}, steps)


def taken_back(own: Chain, records: Iterable[Entry]) -> set[str]:
    """Return the SHA-256 of each file that was taken back, which the dossier must leave out."""
    return documents.sealed_off(exhibits_of(own, records))


def _document(entry: Entry) -> Document:
    record = entry.record
    fields = (field for field in Document._meta.concrete_fields if field.name in record)
    try:
        return Document(**{field.name: field.to_python(record[field.name]) for field in fields})
    except ValidationError as error:
        raise InputError(f"the record of document {entry.row} is malformed: {error.messages[0]}") from error
