"""Taking in automated requests (30.11.3)."""

from dataclasses import asdict, dataclass
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction

from audits.automated_requests.eligibility import eligibility
from audits.automated_requests.models import AutomatedRequest
from audits.cases import journal
from compliance.accounts.access import require_acting_for, require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinator_on
from compliance.rulebook.selectors import pack_in_force
from compliance.rulebook.services import keep_pack
from rules import pacific, words
from rules.source import PlacedError


@dataclass(frozen=True)
class Terms:
    """What a request asks for."""

    market: str
    trading_day: date
    bid_type: str
    requested_amount: Decimal
    segment: int = 1
    fuel_price: Decimal | None = None


def file_request(
    coordinator: Coordinator, resource: Resource, terms: Terms, *, by: User, now: datetime | None = None
) -> AutomatedRequest:
    """A refused request is kept too, as proof of the attempt, before the refusal is raised."""
    require_acting_for(by, coordinator, to="file a request")
    with transaction.atomic():
        now = journal.lock(coordinator.pk, now)
        standing = eligibility(coordinator, resource, now)
        request = AutomatedRequest.objects.create(
            **asdict(terms),
            coordinator=coordinator,
            resource=resource,
            submitted_at=now,
            recorded_at=now,
            recorded_by=by,
            source=AutomatedRequest.Source.FILED,
            status=AutomatedRequest.Status.RECEIVED if standing.eligible else AutomatedRequest.Status.REFUSED,
            pack_id=keep_pack(pack_in_force('change_requests', pacific.day_of(now))),
            trace=[step.as_json() for step in standing.refusals],
        )
    for step in standing.refusals:
        raise step.refusal(request=request.pk, **standing.bar)
    return request


@transaction.atomic
def record_past_request(
    resource: Resource,
    terms: Terms,
    *,
    submitted_at: datetime,
    by: User,
    coordinator: Coordinator | None = None,
    now: datetime | None = None,
) -> AutomatedRequest:
    """Enter a request that the market has already taken, so that it can be audited. Entering it twice adds nothing."""
    require_role(by, *AUDIT_STAFF, to="record a past request")
    day = pacific.day_of(submitted_at)
    coordinator = coordinator or coordinator_on(resource, day)
    if coordinator is None:
        raise PlacedError(
            ("coordinator",), f"{resource} had no coordinator on {words.day(day)}. Name the one that filed."
        )
    now = journal.lock(coordinator.pk, now)
    if submitted_at > now:
        raise PlacedError(("submitted_at",), f"{words.instant(submitted_at)} is in the future.")
    return AutomatedRequest.objects.get_or_create(
        **asdict(terms),
        coordinator=coordinator,
        resource=resource,
        submitted_at=submitted_at,
        source=AutomatedRequest.Source.RECORDED,
        defaults={"pack_id": keep_pack(pack_in_force("change_requests", day)), "recorded_at": now, "recorded_by": by, "status": AutomatedRequest.Status.RECEIVED},
    )[0]
