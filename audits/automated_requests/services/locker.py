"""The evidence locker. A receipt proves that a document existed by its time; staff read it only once it is produced."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, TypeAlias

from django.core.files import File
from django.db import transaction
from django.db.models import Min, QuerySet
from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest, Lodgement
from compliance.accounts.access import require_acting_for
from compliance.accounts.models import User
from compliance.evidence.services import intake as evidence
from compliance.evidence.services import serving
from compliance.ledger.services import seal
from compliance.registry.models import Coordinator
from rules.files.source import PlacedError

# A document, or its SHA-256 alone.
Item: TypeAlias = "File[Any] | str"
SHA256 = r"^[0-9a-fA-F]{64}$"


@transaction.atomic
def lodge(
    coordinator: Coordinator,
    items: Sequence[Item],
    *,
    by: User,
    request: AutomatedRequest | None = None,
    now: datetime | None = None,
) -> list[Lodgement]:
    """Lodge documents or hashes, and return a receipt for each. The same thing again gets its first receipt."""
    require_acting_for(by, coordinator, to="lodge a document")
    if not items:
        raise PlacedError(("file",), "Choose a document to lodge, or give its SHA-256.")
    now = (now or timezone.now()).replace(microsecond=0)
    defaults = {"lodged_at": now, "lodged_by": by}
    receipts = []
    for item in items:
        if isinstance(item, str):
            sha256, filename = item.lower(), ""
        else:
            sha256, filename = evidence.keep(item, coordinator=coordinator, now=now), item.name or ""
        same = {"coordinator": coordinator, "request": request, "sha256": sha256, "filename": filename}
        receipts.append(Lodgement.objects.filter(**same).last() or seal(Lodgement.objects.create(**same, **defaults)))
    return receipts


def own_lodgements(user: User) -> QuerySet[Lodgement]:
    """Return the receipts of the user's coordinators. No other role has any."""
    return Lodgement.objects.filter(coordinator__in=user.coordinators.all()).select_related("coordinator", "request")


def lodged_file(lodgement: Lodgement) -> "File[Any]":
    """Open the lodged document, or refuse if only its hash was lodged."""
    if not lodgement.filename:
        raise PlacedError(("receipt",), f"{lodgement} holds only a hash. Upload the document itself.")
    return File(serving.open_stored(lodgement), lodgement.filename)


def first_lodged(coordinator_id: int, hashes: Iterable[str]) -> dict[str, datetime]:
    """Return when the coordinator first lodged each of these hashes, leaving out any that it never has."""
    receipts = Lodgement.objects.filter(coordinator=coordinator_id, sha256__in=list(hashes))
    return dict(receipts.order_by().values_list("sha256").annotate(Min("lodged_at")))
