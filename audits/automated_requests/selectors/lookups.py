from datetime import date

from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.cases.models import Case, Suspension
from audits.thresholds.selectors.lookups import Moment
from audits.thresholds.selectors.revisions import Revision
from compliance import prepared
from compliance.accounts.access import own_records
from compliance.accounts.models import User
from compliance.registry.models import Resource
from rules.costs.inputs import ApprovedLevel


def requests_for(user: User) -> QuerySet[AutomatedRequest]:
    """Return the requests that the user may see.

    They hold fuel prices, so an ADR administrator sees only those that can be disputed, and an administrator none.
    """
    requests = AutomatedRequest.objects.filter(own_records(user))
    if user.is_adr_administrator:
        failed = AutomatedRequest.cases.through.objects.filter(case__in=Suspension.objects.values("case"))
        requests = requests.filter(pk__in=failed.values("automatedrequest"))
    elif user.is_administrator:
        requests = requests.none()
    return requests.select_related("coordinator", "resource").defer("inputs", "later_screening__inputs")


@prepared.Query
def lodged_with(request: int) -> QuerySet[Lodgement]:
    """Return the receipts of the request with this key."""
    return Lodgement._base_manager.filter(request=request)


@prepared.Query
def cases_of(request: int) -> QuerySet[Case, tuple[int]]:
    """Return the keys of the cases that audit the request with this key."""
    return Case.objects.filter(requests=request).values_list("pk")


def latest(name: str) -> Coalesce:
    """Return a field of `AutomatedRequest.answer`, for use in a query."""
    return Coalesce(f"later_screening__{name}", name)


def unscreened(requests: QuerySet[AutomatedRequest]) -> QuerySet[AutomatedRequest]:
    """Narrow the requests to those that still wait for an answer."""
    return requests.filter(status=AutomatedRequest.Status.RECEIVED, later_screening__isnull=True)


def approved_for(resource: Resource, day: date, market: str, moment: Moment) -> list[Revision]:
    """Return what the resource's requests had obtained by that moment, earliest first."""
    rows = AutomatedRequest.objects.filter(
        resource=resource, trading_day=day, market=market, submitted_at__lte=moment.at
    ).annotate(
        amount=latest("approved_amount"),
        starts=latest("applies_from"),
        answered_at=Coalesce("later_screening__screened_at", "recorded_at"),
    )
    if moment.known_at:
        rows = rows.filter(answered_at__lte=moment.known_at)
    approved = rows.filter(amount__isnull=False).order_by("submitted_at", "pk")
    return [
        Revision(row.pk, ApprovedLevel.model_validate(row, from_attributes=True), row.submitted_at, row.starts)
        for row in approved.values_list("pk", "submitted_at", "starts", *ApprovedLevel.model_fields, named=True)
    ]
