"""Which audits a request has been in. A withdrawn audit does not count, nor one from which it was dropped."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, QuerySet

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case, Event
from audits.request_audits.selectors.determinations import WITHDRAWN, determination_of
from audits.request_audits.selectors.outcomes import SUPPORTED

KIND = "reference_level_audit"


def audits() -> QuerySet[Case]:
    """Return the cases that have not been withdrawn."""
    return Case.objects.filter(~Exists(Event.objects.filter(case=OuterRef("pk"), type=WITHDRAWN)))


def is_audited() -> Exists:
    """Match the requests that are in an audit that has not been withdrawn."""
    withdrawn = Event.objects.filter(type=WITHDRAWN).values("case")
    links = AutomatedRequest.cases.through.objects.filter(automatedrequest=OuterRef("pk"))
    return Exists(links.exclude(case__in=withdrawn))


def failures(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Keep the failed audits that still count: those neither overturned nor struck out."""
    return cases.filter(kind=KIND, suspension__lifted=False)


def already_failed(requests: Collection[int]) -> set[int]:
    """Return those of the requests that are in a failure that still counts, unless it found them supported."""
    failed: set[int] = set()
    for case in failures(Case.objects.filter(requests__in=requests)).distinct():
        determination = determination_of(case)
        outcomes = determination.outcomes if determination else []
        supported = {each["request"] for each in outcomes if each["outcome"] == SUPPORTED}
        failed |= set(case.requests.filter(pk__in=requests).values_list("pk", flat=True)) - supported
    return failed
