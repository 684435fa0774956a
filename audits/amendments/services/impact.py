"""The impact report: each real case's events and each stored request, under the rules with and without an amendment."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from functools import lru_cache
from itertools import chain

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from audits.amendments.models import RequestShift, Review, Revision, Shift
from audits.amendments.services import announcements, repricing
from audits.amendments.services.draft_report import Planned
from audits.cases.models import Case
from audits.cases.selectors.histories import histories_of
from audits.conduct.selectors.sanctions import last_determination, recalled
from audits.conduct.services.opening import KIND as CONDUCT
from compliance.rulebook.selectors import operator_parameters, stored_pack
from rules.amending import impact
from rules.amending.book import EXAMPLE
from rules.conduct import meter, sanctions
from rules.conduct.records import Record, outcome
from rules.engine.pack import Pack
from rules.files.source import Source
from rules.procedure.caching import remembering
from rules.procedure.history import History
from rules.procedure.replay import FAULTS

_SANCTION_PACKS = {sanctions.PACK, meter.PACK}
_CASES_AT_ONCE = 100
_WORKER_SECONDS = 20


def cases_under(pack: str, now: datetime) -> QuerySet[Case]:
    """Return the cases opened by `now` that the pack governs, or whose sanctions it sets."""
    return Case.objects.filter(kind=CONDUCT if pack in _SANCTION_PACKS else pack, opened_at__lte=now)


def can_matter(version: Planned) -> bool:
    """Return whether the version changes more than examples, readings, headings and statuses."""
    return any(each.kind not in {EXAMPLE, "Reading", "Heading", "Status"} for each in version.differences)


def advance_all() -> None:
    """Work on each unfinished impact report that someone may still be waiting for."""
    waiting = Review.objects.filter(
        ~Exists(Revision.objects.filter(draft=OuterRef("revision__draft"), pk__gt=OuterRef("revision"))),
        ~Exists(Review.objects.filter(revision=OuterRef("revision"), pk__gt=OuterRef("pk"))),
        finished_at=None,
        revision__draft__withdrawn_at=None,
    )
    for pk in waiting.values_list("pk", flat=True):
        advance(pk, _WORKER_SECONDS)


@transaction.atomic
def advance(pk: int, seconds: float) -> None:
    """Examine more of a review's cases and requests, for about so long. Safe to repeat, in several workers."""
    review = Review.objects.select_for_update(skip_locked=True, no_key=True).filter(pk=pk, finished_at=None).first()
    if review is None or review.replaces_id is None:
        return
    packs = stored_pack(review.replaces_id), _loaded(review.report.versions[0].text)
    before, after = (pack.with_parameters(operator_parameters(pack)) for pack in packs)
    stop = time.monotonic() + seconds
    lines: list[Shift | RequestShift] = []
    work = _examine(review, before, after), repricing.examine(review, before, after)
    for found in chain[Sequence[Shift | RequestShift]](*work):
        lines += found
        if time.monotonic() >= stop:
            break
    else:
        review.finished_at = timezone.now()
    Shift.objects.bulk_create([line for line in lines if isinstance(line, Shift)], batch_size=2000)
    RequestShift.objects.bulk_create([line for line in lines if isinstance(line, RequestShift)], batch_size=2000)
    review.save(update_fields=Review.mutable)
    announcements.tell_publishers(review, timezone.now())


def _examine(review: Review, before: Pack, after: Pack) -> Iterator[list[Shift]]:
    """Yield the lines of each case that is left, and note the progress on the review."""
    readers = [_reader(pack, review.checked_at) for pack in (before, after)]
    for case, history in _remaining(review, before.name):
        review.reached, review.examined = case, review.examined + 1
        shifts = impact.shifts(*(read(case, history) for read in readers))
        yield [Shift(review=review, case=case, **asdict(shift)) for shift in shifts]


def _remaining(review: Review, pack: str) -> Iterator[tuple[Case, History]]:
    """A coordinator's cases come together, since one can escalate another."""
    cases = cases_under(pack, review.checked_at).order_by("coordinator_id", "pk")
    while True:
        after = Q()
        if last := review.reached:
            after = Q(coordinator__gt=last.coordinator_id) | Q(coordinator=last.coordinator_id, pk__gt=last.pk)
        if not (histories := histories_of(cases.filter(after)[:_CASES_AT_ONCE])):
            return
        yield from histories.items()


def _reader(pack: Pack, as_of: datetime) -> Callable[[Case, History], impact.Results]:
    def under(history: History) -> History:
        return remembering(replace(history, pack=pack))

    @lru_cache(1)
    def suspended(coordinator: int) -> list[History]:
        cases = Case.objects.filter(coordinator=coordinator, kind=pack.name, suspension__isnull=False)
        return [under(history) for history in histories_of(cases.order_by("pk")).values()]

    def read(case: Case, history: History) -> impact.Results:
        try:
            if pack.name in _SANCTION_PACKS:
                return _sanction(case, pack)
            return impact.results(under(history), suspended(case.coordinator_id), as_of)
        except FAULTS:  # the cause may quote the case
            return {"fault": ("The case as a whole", "These rules cannot decide it")}

    return read


def _sanction(case: Case, pack: Pack) -> impact.Results:
    if (determined := last_determination(case)) is None:
        return {}
    record = Record.read(determined.details["sanction"], recalled)
    packs = {name: each for entry in (*record.before, record.entry) for name, each in entry.packs.items()}
    result = record.sanction(lambda name, day: pack if name == pack.name else packs[name])
    return {"sanction": ("Sanction", impact.Withheld(outcome(result.as_json())))}


@lru_cache(maxsize=4)
def _loaded(text: str) -> Pack:
    """It has passed its trial."""
    return Pack.load(Source("The draft", text))
