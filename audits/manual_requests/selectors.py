from datetime import date, datetime

from django.db.models import Case, F, QuerySet, When

from audits.manual_requests.models import ManualRequest
from compliance.accounts.access import own_records
from compliance.accounts.models import User
from compliance.evidence.models import Document
from compliance.registry.models import Coordinator

Status = ManualRequest.Status


def requests_for(user: User) -> QuerySet[ManualRequest]:
    """They hold fuel prices, so only audit staff and their own coordinator see them. The most urgent come first."""
    if not (user.is_audit_staff or user.is_coordinator):
        return ManualRequest.objects.none()
    requests = ManualRequest.objects.filter(own_records(user)).select_related("coordinator", "resource")
    waiting_since = Case(When(status=Status.PENDING, then=F("due_at")))
    return requests.order_by(waiting_since.asc(nulls_last=True), "-id")


def denied_hashes(coordinator: Coordinator, before: datetime) -> set[str]:
    """The SHA-256s of the documents behind its manual requests that were denied before the instant (30.11.3.1)."""
    denied = coordinator.manual_requests.filter(status=Status.DENIED, decided_at__lt=before)
    return set(Document.objects.filter(manual_requests__in=denied).values_list("sha256", flat=True))


def gas_request_beside(coordinator: Coordinator, region: str, market: str, trading_day: date) -> str:
    """How far the coordinator's requests for gas-fired resources have got, for a hydro request to follow (30.11.6)."""
    beside = coordinator.manual_requests.filter(
        basis=ManualRequest.Basis.GAS, region=region, market=market, trading_day=trading_day
    )
    statuses = set(beside.values_list("status", flat=True))
    return next((status.value for status in (Status.ACCEPTED, Status.PENDING) if status in statuses), "none")
