"""Opening many audits at once: one case for each coordinator and resource."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from django.db.models import Prefetch

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case
from audits.request_audits.selectors.audited import audits
from audits.request_audits.services.auditing import check_may_open, open_audit
from compliance.accounts.models import User
from compliance.registry.models import Coordinator, Resource
from rules.errors import Refusal
from rules.files.source import PlacedError

# Each case is assessed, and gets its letter, while the user waits.
MAX_CASES = 100
MAX_REQUESTS = 50_000


@dataclass(frozen=True)
class Group:
    coordinator: Coordinator
    resource: Resource
    requests: list[AutomatedRequest]
    case: Case | None = None
    refusal: Refusal | None = None

    @property
    def ids(self) -> list[int]:
        return [request.pk for request in self.requests]

    @property
    def earlier_cases(self) -> list[Case]:
        return sorted({case for request in self.requests for case in request.cases.all()}, key=lambda case: case.pk)


@dataclass(frozen=True)
class Outcome:
    opened: list[Group] = field(default_factory=list)
    refused: list[Group] = field(default_factory=list)


def grouped(ids: Collection[int]) -> list[Group]:
    """Group the requests by coordinator and resource. Refuse an unknown id, or too many."""
    if not 0 < len(ids) <= MAX_REQUESTS:
        raise PlacedError(("requests",), f"Choose at least one request to audit, and at most {MAX_REQUESTS:,}.")
    found = AutomatedRequest.objects.filter(pk__in=ids).select_related("coordinator", "resource")
    found = found.defer("inputs", "working", "trace").prefetch_related(Prefetch("cases", audits()))
    groups = defaultdict(list)
    for request in found.order_by("coordinator__code", "resource__resource_id", "trading_day", "pk"):
        groups[request.coordinator, request.resource].append(request)
    if unknown := set(ids) - {request.pk for requests in groups.values() for request in requests}:
        raise PlacedError(("requests",), f"There is no request {min(unknown)}.")
    return [Group(coordinator, resource, requests) for (coordinator, resource), requests in groups.items()]


def open_audits(requests: Collection[int], *, by: User, message: str = "") -> Outcome:
    """Open an audit for each group of requests. Each has a transaction of its own, so a refusal stops no other."""
    check_may_open(by)
    groups, outcome = grouped(requests), Outcome()
    if len(groups) > MAX_CASES:
        raise PlacedError(("requests",), f"That makes {len(groups)} cases. Open at most {MAX_CASES} at a time.")
    for group in groups:
        tried = [_tried(group, by, message)]
        fresh = [request for request in group.requests if _is_fresh(request)]
        if tried[0].refusal and 0 < len(fresh) < len(group.requests):  # the fresh ones need not share the refusal
            doubtful = [request for request in group.requests if not _is_fresh(request)]
            tried = [replace(tried[0], requests=doubtful), _tried(replace(group, requests=fresh), by, message)]
        for each in tried:
            (outcome.opened if each.case else outcome.refused).append(each)
    return outcome


def _is_fresh(request: AutomatedRequest) -> bool:
    return request.status != AutomatedRequest.Status.REFUSED and not request.cases.all()


def _tried(group: Group, by: User, message: str) -> Group:
    try:
        return replace(group, case=open_audit(group.requests, by=by, message=message))
    except Refusal as refusal:
        return replace(group, refusal=refusal)
