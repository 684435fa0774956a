"""Replays each event of each case, and compares the projections and the exhibits with the events."""

from collections.abc import Callable, Iterator
from datetime import datetime
from functools import lru_cache

from django.db.models import BigIntegerField, BooleanField, F, Q, QuerySet
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from audits.cases.models import Case, Event, Exhibit
from audits.cases.selectors.replaying import FAULTS, Past, pasts
from compliance.ledger.verification import Report, by_rows
from compliance.rulebook.selectors import stored_pack
from compliance.rulebook.services import digest_of
from rules.dates.calendar import Calendar
from rules.procedure.replay import Replayer, assessment_differences, unreplayable


# A coordinator's cases stay together, so that those that can escalate the others are read once.
@by_rows(Case.objects.order_by("coordinator_id", "pk"), "events", "exhibits", size=50, together="coordinator_id")
def check(report: Report, cases: QuerySet[Case]) -> None:
    """Replay the cases, and report each difference from what is stored."""
    now = timezone.now()
    replayers = lru_cache(32)(lambda digest: Replayer([stored_pack(digest)], Calendar({})))
    for case, past in pasts(cases):
        report.checked["cases"] += 1
        if isinstance(past, Exception):
            report.differs(f"Case {case}: {unreplayable(past)}.")
            continue
        report.checked["events replayed"] += len(past.events)
        for difference in _differences(past, replayers, now):
            report.differs(f"Case {case}{difference}.")
    _check_exhibits(report, cases)


def _differences(past: Past, replayers: Callable[[str], Replayer], now: datetime) -> Iterator[str]:
    for event in past.events:
        where = f", event {event['id']} ({event['type']})"
        try:
            assessment = past.assessed(event)
            yield from (f"{where}: {found}" for found in assessment_differences(assessment, event["assessment"]))
            if event is past.events[-1]:
                yield from (f": {found}" for found in past.projection_differences(assessment, now))
            replayers(digest_of(assessment.history.pack)).replay_within(event["details"])
        except FAULTS as error:
            yield f"{where}: {unreplayable(error)}"


def _check_exhibits(report: Report, cases: QuerySet[Case]) -> None:
    named = Cast(KeyTextTransform("document", "event__details"), BigIntegerField())
    sha256 = KeyTextTransform("sha256", "event__details")
    agrees = Q(case=F("event__case"), document=named, document__sha256=sha256)
    exhibits = Exhibit.objects.filter(case__in=cases).alias(agrees=Coalesce(agrees, False, output_field=BooleanField()))
    for exhibit in exhibits.filter(agrees=False).select_related("case"):
        report.differs(f"Case {exhibit.case}: exhibit {exhibit.pk} is not the document that its event names.")
    bare = Event.objects.filter(case__in=cases, type="document_added", details__has_key="document", exhibit=None)
    for event in bare.select_related("case"):
        report.differs(f"Case {event.case}: the document of event {event.pk} is not among its exhibits.")
