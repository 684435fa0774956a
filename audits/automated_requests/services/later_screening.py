"""Screens a request that was left "Not screened", once its data has arrived. The first answer stays."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from http import HTTPStatus

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from audits.automated_requests.models import Answer, AutomatedRequest, LaterScreening
from audits.automated_requests.selectors.lookups import requests_for, unscreened
from audits.automated_requests.services.screening import Screener, Terms
from audits.cases.services import journal
from compliance.accounts.access import require_acting_for, require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.ledger.services import seal, seal_all
from compliance.ledger.verification import chunks
from compliance.notices.services import notify
from compliance.registry.models import Coordinator
from compliance.web.statuses import Declined
from rules import words
from rules.errors import InputError
from rules.files.source import PlacedError

_TO = "screen a request"


class CannotScreen(Declined):
    status, code = HTTPStatus.CONFLICT, "cannot_screen"


@dataclass
class Outcome:
    """The IDs of the requests that were screened, and for each of the others what it still lacks."""

    screened: list[int] = field(default_factory=list)
    waiting: dict[int, str] = field(default_factory=dict)


def waiting_for(user: User) -> QuerySet[AutomatedRequest]:
    """Return the unscreened requests that this user may have screened."""
    require_role(user, *AUDIT_STAFF, Role.COORDINATOR, to=_TO)
    return unscreened(requests_for(user))


@transaction.atomic
def screen_request(request: AutomatedRequest, *, by: User, now: datetime | None = None) -> LaterScreening:
    """Screen a request that was left "Not screened". If data is still missing, store nothing and say what."""
    if not by.is_audit_staff:
        require_acting_for(by, request.coordinator, to=_TO)
    now = journal.lock(request.coordinator_id, now)
    if not unscreened(AutomatedRequest.objects.filter(pk=request.pk)).exists():
        raise CannotScreen(f"{request} already has its answer, and an answer is never made again.")
    screening = _screen(Screener(), request, by, now)
    screening.save()
    _announce(request.coordinator, [screening], by, now)
    return seal(screening)


def screen_all(*, by: User, now: datetime | None = None) -> Outcome:
    """Screen every waiting request that the user can see.

    It works in short transactions, so that a long backlog does not hold up a coordinator's filing.
    """
    outcome, backlog = Outcome(), defaultdict(list)
    in_order = waiting_for(by).order_by("resource_id", "trading_day", "pk")  # neighbours share their prices
    for coordinator, pk in in_order.values_list("coordinator", "pk"):
        backlog[coordinator].append(pk)
    for coordinator, ids in backlog.items():
        for chunk in chunks(ids):
            _screen_chunk(coordinator, chunk, outcome, by, now)
    return outcome


@transaction.atomic
def _screen_chunk(coordinator_id: int, ids: list[int], outcome: Outcome, by: User, now: datetime | None) -> None:
    now = journal.lock(coordinator_id, now)
    screener, screenings = Screener(), []
    for request in waiting_for(by).filter(pk__in=ids).order_by("pk"):  # read again, now that no one else can screen
        try:
            screenings.append(_screen(screener, request, by, now))
        except CannotScreen as error:
            outcome.waiting[request.pk] = str(error)
    if screenings:
        seal_all(LaterScreening.objects.bulk_create(screenings))
        _announce(screenings[0].request.coordinator, screenings, by, now)
        outcome.screened += [screening.request_id for screening in screenings]


def _screen(screener: Screener, request: AutomatedRequest, by: User, now: datetime) -> LaterScreening:
    """The answer that the request would have had when it was submitted, on the data stored now."""
    taken = request.source == AutomatedRequest.Source.RECORDED
    try:
        again = screener.screen(
            request.coordinator, request.resource, Terms.of(request), request.submitted_at, taken=taken
        )
    except InputError as error:  # such as a segment that the cost data turns out not to have
        problem = error.problem if isinstance(error, PlacedError) else error
        raise CannotScreen(f"The request could not be screened. {problem}") from error
    if again.status == AutomatedRequest.Status.RECEIVED:
        raise CannotScreen(next(fired["because"] for fired in again.trace if "threshold" in fired["facts"]))
    answer = {each.attname: getattr(again, each.attname) for each in Answer._meta.fields}
    return LaterScreening(**answer, request=request, screened_at=now, screened_by=by)


def _announce(coordinator: Coordinator, screenings: list[LaterScreening], by: User, now: datetime) -> None:
    """Tell the coordinator of what staff screened. A notice leaves by mail, so it holds no amount."""
    if not by.is_audit_staff:
        return
    first, alone = screenings[0].request, len(screenings) == 1
    what = str(first) if alone else f"{len(screenings):,} requests"
    notify(
        User.objects.filter(is_active=True, role=Role.COORDINATOR, coordinators=coordinator),
        [coordinator.email],
        subject=f"{what} screened",
        body=f"Audit staff screened {what} from {coordinator} at {words.instant(now)}, now that the missing data is "
        "stored. Sign in to read the result. Tariff section 30.11.3.4.",
        path=first.get_absolute_url() if alone else reverse("requests"),
        now=now,
    )
