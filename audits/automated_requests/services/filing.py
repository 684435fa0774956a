"""Taking in automated requests (30.11.3)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from itertools import groupby
from operator import attrgetter

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services import locker
from audits.automated_requests.services.screening import Screener, Terms
from audits.cases.services import journal
from compliance import prepared
from compliance.accounts.access import require_acting_for, require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.ledger.services import seal, seal_all
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinator_on
from rules import words
from rules.dates import pacific
from rules.engine.values import plain
from rules.errors import Refusal
from rules.files.source import PlacedError

MAX_BATCH = 1_000


@dataclass(frozen=True)
class Filing:
    resource: Resource
    terms: Terms
    lodge: Sequence[locker.Item] = ()
    idempotency_key: str = ""


def preview(coordinator: Coordinator, resource: Resource, terms: Terms, *, by: User) -> AutomatedRequest:
    """Return the answer that filing now would get, without saving the request."""
    require_acting_for(by, coordinator, to="preview a request")
    return Screener().answer_filing(coordinator, resource, terms, timezone.now().replace(microsecond=0))


def file_request(
    coordinator: Coordinator,
    resource: Resource,
    terms: Terms,
    *,
    by: User,
    lodge: Sequence[locker.Item] = (),
    idempotency_key: str = "",
    now: datetime | None = None,
) -> AutomatedRequest:
    """File and screen one request. A refused one is kept too, as proof of the attempt, before the refusal is raised."""
    try:
        (request,) = file_batch(
            coordinator, [Filing(resource, terms, lodge)], by=by, idempotency_key=idempotency_key, now=now
        )
    except PlacedError as error:
        raise PlacedError(error.place[2:] or error.place, error.problem) from error
    if request.status == AutomatedRequest.Status.REFUSED:
        fired, case = request.trace[0], request.barred_by
        suspended = {"case": case.pk, "reference": case.reference, "ends": plain(request.barred_until)} if case else {}
        raise Refusal(fired["rule"], fired["section"], fired["because"], {"request": request.pk, **suspended})
    return request


@transaction.atomic
def file_batch(
    coordinator: Coordinator,
    filings: Sequence[Filing],
    *,
    by: User,
    idempotency_key: str = "",
    now: datetime | None = None,
) -> list[AutomatedRequest]:
    """File and screen many requests.

    Each gets its own answer, but bad input files none. A key sent again gets its first answers back.
    """
    require_acting_for(by, coordinator, to="file a request")
    if not 0 < len(filings) <= MAX_BATCH:
        raise PlacedError(("requests",), f"A batch holds 1 to {MAX_BATCH:,} requests, not {len(filings):,}.")
    now = journal.lock(coordinator.pk, now)
    requests = _filed_before(coordinator, filings, idempotency_key)
    screener, new = Screener(), {position: each for position, each in enumerate(filings) if position not in requests}
    for position, filing in new.items():
        try:
            request = screener.answer_filing(coordinator, filing.resource, filing.terms, now)
        except PlacedError as error:
            raise PlacedError(("requests", position, *error.place), error.problem) from error
        request.source, request.recorded_at, request.recorded_by = AutomatedRequest.Source.FILED, now, by
        own = filing.idempotency_key  # such a row is stored as if it had been filed alone
        request.idempotency_key, request.position = (own, 0) if own else (idempotency_key, position)
        requests[position], request.bare = request, not filing.lodge
    if new:
        seal_all(AutomatedRequest.objects.bulk_create(requests[position] for position in new))
    for position, filing in new.items():
        if filing.lodge:
            locker.lodge(coordinator, filing.lodge, by=by, request=requests[position], now=now)
    return [requests[position] for position in range(len(filings))]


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
    coordinator = coordinator or filer_of(resource, submitted_at)
    now = journal.lock(coordinator.pk, now)
    return keep_past(Screener(), coordinator, resource, terms, submitted_at, by=by, now=now)[0]


def filer_of(resource: Resource, submitted_at: datetime) -> Coordinator:
    """Return the resource's coordinator on the day of submission, or ask for one to be named."""
    day = pacific.day_of(submitted_at)
    if found := coordinator_on(resource, day):
        return found
    raise PlacedError(("coordinator",), f"{resource} had no coordinator on {words.day(day)}. Name the one that filed.")


def keep_past(
    screener: Screener,
    coordinator: Coordinator,
    resource: Resource,
    terms: Terms,
    submitted_at: datetime,
    *,
    by: User | None,
    now: datetime,
) -> tuple[AutomatedRequest, bool]:
    """Store a past request unless it is already known. Return it, and whether it is new."""
    if submitted_at > now:
        raise PlacedError(("submitted_at",), f"{words.instant(submitted_at)} is in the future.")
    same = AutomatedRequest.objects.filter(
        **asdict(terms), coordinator=coordinator, resource=resource, submitted_at=submitted_at
    )
    if known := same.first():
        return known, False
    request = screener.screen(coordinator, resource, terms, submitted_at, taken=True)
    request.source, request.recorded_at, request.recorded_by = AutomatedRequest.Source.RECORDED, now, by
    request.save()
    return seal(request), True


def _positions_by_key(filings: Sequence[Filing], batch_key: str) -> dict[str, list[int]]:
    """The batch's key stands for all the rows that have none of their own."""
    positions: dict[str, list[int]] = {}
    for position, filing in enumerate(filings):
        if (own := filing.idempotency_key) and (own == batch_key or own in positions):
            problem = "Another row, or the batch itself, has this key. Give each a key of its own."
            raise PlacedError(("requests", position, "idempotency_key"), problem)
        if key := own or batch_key:
            positions.setdefault(key, []).append(position)
    return positions


def _filed_before(coordinator: Coordinator, filings: Sequence[Filing], batch_key: str) -> dict[int, AutomatedRequest]:
    """The requests already filed under these keys, by their positions in this batch."""
    positions = _positions_by_key(filings, batch_key)
    found: dict[int, AutomatedRequest] = {}
    for key, group in groupby(_keyed(coordinator.pk, list(positions)), attrgetter("idempotency_key")):
        earlier, again = list(group), [filings[position] for position in positions[key]]
        if [(r.resource_id, Terms.of(r)) for r in earlier] != [(each.resource.pk, each.terms) for each in again]:
            row = () if key == batch_key else ("requests", positions[key][0])
            used = f"This key was already used for {earlier[0]}, on other terms."
            raise PlacedError((*row, "idempotency_key"), f"{used} Give each new filing a key of its own.")
        found.update(zip(positions[key], earlier, strict=True))
    return found


@prepared.Query
def _keyed(coordinator: int, keys: list[str]) -> QuerySet[AutomatedRequest]:
    # The index leaves out requests with no key, and PostgreSQL uses it only if told the same.
    keyed = AutomatedRequest._base_manager.filter(coordinator=coordinator).exclude(idempotency_key="")
    return keyed.filter(idempotency_key__in=keys).order_by("idempotency_key", "position")
