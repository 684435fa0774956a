"""Taking in manual requests (30.11.4.1 and 30.11.4.2)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction

from audits.cases.services import journal
from audits.manual_requests.models import ManualRequest
from audits.manual_requests.services.announcements import announce
from audits.manual_requests.services.screening import screen
from audits.thresholds.choices import BidType
from audits.thresholds.selectors.cut_off import PACK, cut_off
from audits.thresholds.services.rule_sets import keep_rules
from compliance.accounts.access import require_acting_for
from compliance.accounts.models import User
from compliance.evidence.services.intake import Upload, check, receive
from compliance.ledger.services import seal
from compliance.registry.models import Coordinator, Resource
from compliance.rulebook.selectors import current_calendar, library, pack_in_force
from compliance.rulebook.services import keep_calendar, keep_pack
from rules.files.source import PlacedError


@dataclass(frozen=True)
class Terms:
    """What a request asks for. For gas, `fuel_price` leaves out transport."""

    market: str
    trading_day: date
    bid_types: Sequence[str]
    fuel_price: Decimal
    includes_imbalance_penalties: bool = False
    volume: Decimal | None = None
    explanation: str = ""


def file_request(
    coordinator: Coordinator,
    resource: Resource,
    terms: Terms,
    uploads: Sequence[Upload],
    *,
    by: User,
    now: datetime | None = None,
) -> ManualRequest:
    """File a manual request with its documents.

    A refused one is kept too, without its documents, as proof of the attempt. Then the refusal is raised.
    """
    require_acting_for(by, coordinator, to="file a manual request")
    if not terms.bid_types or not set(terms.bid_types) <= set(BidType.values):
        raise PlacedError(("bid_types",), f"Name one or more of: {', '.join(BidType.values)}.")
    terms = replace(terms, bid_types=[bid for bid in BidType.values if bid in terms.bid_types])
    with transaction.atomic():
        now = journal.lock(coordinator.pk, now)
        for upload in uploads:
            check(upload, now)
        if same := _already_waiting(coordinator, resource, terms, uploads):
            return same
        pack, calendar = pack_in_force(PACK, terms.trading_day), current_calendar()
        request = ManualRequest(
            **asdict(terms),
            coordinator=coordinator,
            resource=resource,
            submitted_at=now,
            submitted_by=by,
            due_at=cut_off(terms.trading_day, terms.market),
            pack_id=keep_pack(pack),
            calendar_id=keep_calendar(calendar),
            rule_set_id=keep_rules(library(), calendar, terms.trading_day, pack),
        )
        admitted, trace = screen(request, uploads, pack)
        request.status = ManualRequest.Status.PENDING if admitted else ManualRequest.Status.REFUSED
        request.trace = [fired.as_json() for fired in trace]
        request.save()
        if admitted:
            request.documents.set([receive(upload, coordinator=coordinator, by=by, now=now) for upload in uploads])
        seal(request)
        if admitted:
            announce(request, now)
            return request
    raise trace[0].refusal(request=request.pk)


def _already_waiting(
    coordinator: Coordinator, resource: Resource, terms: Terms, uploads: Sequence[Upload]
) -> ManualRequest | None:
    """A double click, or a retry after a lost answer."""
    hashes = {upload.description["sha256"] for upload in uploads}
    alike = coordinator.manual_requests.filter(**asdict(terms), resource=resource, status=ManualRequest.Status.PENDING)
    return next((other for other in alike if {doc.sha256 for doc in other.documents.all()} == hashes), None)
