from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from audits.automated_requests.models import AutomatedRequest
from compliance.accounts.access import own_records
from compliance.accounts.models import User


def requests_for(user: User) -> QuerySet[AutomatedRequest]:
    """Requests hold fuel prices. An ADR administrator sees those that can be disputed, and an administrator none."""
    requests = AutomatedRequest.objects.filter(own_records(user))
    if user.is_adr_administrator:
        requests = requests.filter(cases__suspension__isnull=False).distinct()
    elif user.is_administrator:
        requests = requests.none()
    return requests.select_related("coordinator", "resource").defer("inputs", "later_screening__inputs")


def latest(name: str) -> Coalesce:
    """A field of `AutomatedRequest.answer`, for use in a query."""
    return Coalesce(f"later_screening__{name}", name)


def unscreened(requests: QuerySet[AutomatedRequest]) -> QuerySet[AutomatedRequest]:
    return requests.filter(status=AutomatedRequest.Status.RECEIVED, later_screening__isnull=True)
