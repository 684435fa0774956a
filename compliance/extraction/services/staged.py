"""Has the files on a form read while the form is being filled in."""

from collections.abc import Iterable
from datetime import datetime

from compliance.accounts.models import User
from compliance.evidence.services import staging
from compliance.extraction.models import StagedExtraction


def ask_to_read(tickets: Iterable[str], *, by: User, now: datetime) -> dict[str, StagedExtraction]:
    """Queue each staged file that is not yet queued, and return each sound ticket's row, read or waiting."""
    sound = {ticket: said for ticket in tickets if (said := staging.read_ticket(ticket))}
    rows = StagedExtraction.objects.filter(user=by, key__in=[said.key for said in sound.values()])
    found = {row.key: row for row in rows.defer("plain")}
    new = {
        said.key: StagedExtraction(
            key=said.key, filename=said.name[-255:], expires_at=said.expires_at, user=by, due_at=now
        )
        for said in sound.values()
        if said.key not in found
    }
    StagedExtraction.objects.bulk_create(new.values(), ignore_conflicts=True)
    return {ticket: found.get(said.key) or new[said.key] for ticket, said in sound.items()}


def clear_expired(now: datetime) -> None:
    """Delete the text of the staged files that have expired."""
    StagedExtraction.objects.filter(expires_at__lte=now).delete()
