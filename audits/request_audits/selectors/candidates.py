"""The stored requests as the screens in `rules.audit.candidates` see them. For audit staff."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.db.models import Q, QuerySet
from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors.lookups import latest
from audits.cases.models import Case
from audits.request_audits.selectors.audited import failures, is_audited
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.registry.models import Coordinator, Resource
from compliance.rulebook.selectors import pack_in_force
from rules.audit import candidates
from rules.engine.trace import FiredRule
from rules.files.source import PlacedError

_USUAL_PERIOD = timedelta(days=90)
# Day-ahead requests are for days to come.
_AHEAD = timedelta(days=7)


@dataclass(frozen=True)
class Period:
    """Of Trading Days, both ends included."""

    since: date
    until: date

    @classmethod
    def of(cls, since: date | None, until: date | None) -> "Period":
        today = timezone.localdate()
        period = cls(since or max(until or today, date.min + _USUAL_PERIOD) - _USUAL_PERIOD, until or today + _AHEAD)
        if period.since > period.until:
            raise PlacedError(("since",), "The period starts after it ends.")
        return period

    def requests(self) -> QuerySet[AutomatedRequest]:
        within = AutomatedRequest.objects.filter(trading_day__range=(self.since, self.until))
        return within.exclude(status=AutomatedRequest.Status.REFUSED).order_by()  # sorted, it would read every request


@dataclass(frozen=True)
class Candidate:
    coordinator: Coordinator
    resource: Resource
    requests: list[int]
    points: int
    leads: list[FiredRule]


@dataclass(frozen=True)
class Sample:
    seed: str
    size: int
    since: date
    until: date
    as_of: datetime
    population: int
    requests: list[AutomatedRequest]

    @property
    def ids(self) -> list[int]:
        return [request.pk for request in self.requests]


def ranked(user: User, period: Period) -> list[Candidate]:
    """Return the coordinators and resources whose requests in the period may be worth an audit, best first."""
    require_role(user, *AUDIT_STAFF, to="see audit candidates")
    rows = period.requests().annotate(suspended=Q(barred_by__isnull=False), audited=is_audited())
    rows = rows.exclude(later_screening__status=AutomatedRequest.Status.REFUSED)
    terms = ("pk", "coordinator", "resource", "trading_day", "requested_amount")
    answer = map(latest, ("threshold", "fuel_region", "implied_price"))
    seen = [candidates.Seen(*row) for row in rows.values_list(*terms, *answer, "suspended", "audited")]
    counts = Counter(failures(Case.objects.all()).order_by().values_list("coordinator", flat=True))
    found = candidates.rank(pack_in_force("audit_candidates", timezone.localdate()), seen, counts)
    coordinators = Coordinator.objects.in_bulk({each.coordinator for each in found})
    resources = Resource.objects.in_bulk({each.resource for each in found})
    return [Candidate(coordinators[c.coordinator], resources[c.resource], c.requests, c.points, c.leads) for c in found]


def sample(user: User, period: Period, *, seed: str, size: int, as_of: datetime | None = None) -> Sample:
    """Draw a random sample of the period's requests.

    It is drawn from what was on record at `as_of`, audited or not, so that later work does not change it.
    """
    require_role(user, *AUDIT_STAFF, to="draw a sample")
    now = timezone.now().replace(microsecond=0)
    if as_of and as_of > now:
        raise PlacedError(("as_of",), "A sample as of a time to come could not be reproduced.")
    # The present second may still gain requests.
    as_of = as_of or now - timedelta(seconds=1)
    ids = list(period.requests().filter(recorded_at__lte=as_of).values_list("pk", flat=True))
    drawn = candidates.sample(ids, seed=seed, size=size)
    requests = AutomatedRequest.objects.select_related("coordinator", "resource").in_bulk(drawn)
    return Sample(seed, size, period.since, period.until, as_of, len(ids), [requests[pk] for pk in drawn])
