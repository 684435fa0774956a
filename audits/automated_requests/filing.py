"""Taking in automated requests (30.11.3)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from audits.automated_requests import locker
from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.screening import Screener, Terms
from audits.cases import journal
from compliance.accounts.access import require_acting_for, require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.ledger.services import seal, seal_all
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinator_on
from rules import pacific, words
from rules.engine.values import plain
from rules.errors import Refusal
from rules.source import PlacedError

MAX_BATCH = 1_000


@dataclass(frozen=True)
class Filing:
    resource: Resource
    terms: Terms
    lodge: Sequence[locker.Item] = ()


def preview(coordinator: Coordinator, resource: Resource, terms: Terms, *, by: User) -> AutomatedRequest:
    """The answer that filing now would get. The request is not saved."""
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
    """A refused request is kept too, as proof of the attempt, before the refusal is raised."""
    try:
        (request,) = file_batch(
            coordinator, [Filing(resource, terms, lodge)], by=by, idempotency_key=idempotency_key, now=now
        )
    except PlacedError as error:
        raise PlacedError(error.place[2:] or error.place, error.problem) from error
    if request.status == AutomatedRequest.Status.REFUSED:
        step, case = request.trace[0], request.barred_by
        bar = {"case": case.pk, "reference": case.reference, "ends": plain(request.barred_until)} if case else {}
        raise Refusal(step["rule"], step["section"], step["because"], {"request": request.pk, **bar})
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
    """Each request gets its own answer, but bad input files none. A key sent again gets its first answers back."""
    require_acting_for(by, coordinator, to="file a request")
    if not 0 < len(filings) <= MAX_BATCH:
        raise PlacedError(("requests",), f"A batch holds 1 to {MAX_BATCH:,} requests, not {len(filings):,}.")
    now = journal.lock(coordinator.pk, now)
    if idempotency_key and (earlier := _filed_under(idempotency_key, coordinator, filings)):
        return earlier
    screener, requests = Screener(), []
    for position, filing in enumerate(filings):
        try:
            request = screener.answer_filing(coordinator, filing.resource, filing.terms, now)
        except PlacedError as error:
            raise PlacedError(("requests", position, *error.place), error.problem) from error
        request.source, request.recorded_at, request.recorded_by = AutomatedRequest.Source.FILED, now, by
        request.idempotency_key, request.position = idempotency_key, position
        requests.append(request)
    seal_all(AutomatedRequest.objects.bulk_create(requests))
    for request, filing in zip(requests, filings, strict=True):
        if filing.lodge:
            locker.lodge(coordinator, filing.lodge, by=by, request=request, now=now)
    return requests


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
    """The request, and whether it is new."""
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


def _filed_under(key: str, coordinator: Coordinator, filings: Sequence[Filing]) -> list[AutomatedRequest]:
    earlier = list(coordinator.automated_requests.filter(idempotency_key=key).order_by("position"))
    then = [(r.resource_id, Terms.of(r)) for r in earlier]
    if earlier and then != [(filing.resource.pk, filing.terms) for filing in filings]:
        problem = f"This key was already used for {earlier[0]}, on other terms. Give each new filing a key of its own."
        raise PlacedError(("idempotency_key",), problem)
    return earlier
