from django.db.models import QuerySet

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
    return requests.select_related("coordinator", "resource").defer("inputs")
