from datetime import date, datetime

from django.db.models import Case, F, Min, QuerySet, When

from audits.manual_requests.models import ManualRequest
from compliance.accounts.access import own_records
from compliance.accounts.models import User
from compliance.evidence.models import Document
from compliance.registry.models import Coordinator

Status = ManualRequest.Status


def requests_for(user: User) -> QuerySet[ManualRequest]:
    """Return the manual requests that the user may see, the most urgent first.

    They hold fuel prices, so only audit staff and their own coordinator see them.
    """
    if not (user.is_audit_staff or user.is_coordinator):
        return ManualRequest.objects.none()
    requests = ManualRequest.objects.filter(own_records(user)).select_related("coordinator", "resource")
    waiting_since = Case(When(status=Status.PENDING, then=F("due_at")))
    return requests.order_by(waiting_since.asc(nulls_last=True), "-id")


def first_denied(coordinator: Coordinator) -> dict[str, datetime]:
    """Return, by SHA-256, when the coordinator first had a request denied that the document backed (30.11.3.1)."""
    denied = Document.objects.filter(manual_requests__coordinator=coordinator, manual_requests__status=Status.DENIED)
    return dict(denied.order_by().values_list("sha256").annotate(Min("manual_requests__decided_at")))


def denied_hashes(coordinator: Coordinator, before: datetime) -> set[str]:
    """The SHA-256s of the documents behind its manual requests that were denied before the instant."""
    return {sha256 for sha256, denied_at in first_denied(coordinator).items() if denied_at < before}


def gas_request_beside(coordinator: Coordinator, region: str, market: str, trading_day: date) -> str:
    """Return how far the coordinator's requests for gas-fired resources have got: accepted, pending or none.

    A hydro request follows them (30.11.6).
    """
    beside = coordinator.manual_requests.filter(
        basis=ManualRequest.Basis.GAS, region=region, market=market, trading_day=trading_day
    )
    statuses = set(beside.values_list("status", flat=True))
    return next((status.value for status in (Status.ACCEPTED, Status.PENDING) if status in statuses), "none")
