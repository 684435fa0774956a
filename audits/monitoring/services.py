"""The nightly verification: what is new, and the night's slice of the rest.

Only a run that ends with no difference moves it on. So what a missed, broken or failed night should have covered is
covered by the next, and a difference is found again each night until it is mended.
"""

import logging
import time
from datetime import date, datetime, timedelta
from functools import partial

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone

from audits.monitoring.models import Verification
from audits.monitoring.selectors import WATCHERS
from compliance import locks
from compliance.accounts.models import User
from compliance.ledger.models import Checkpoint
from compliance.ledger.services import Topic, log
from compliance.ledger.verification import Report, Slices, verify
from compliance.notices.services import notify
from rules import words
from rules.dates import pacific
from rules.errors import InputError

logger = logging.getLogger(__name__)
# In a process of its own and at a low priority, it takes neither the worker's interpreter nor a busy core.
_verify_aside = partial(verify, processes=1, niceness=10)


def verify_if_due(now: datetime | None = None) -> Verification | None:
    """Make the night's verification, unless it is done or under way, or nothing has been signed yet."""
    now, started = now or timezone.now(), time.monotonic()
    night = (pacific.wall_clock(now) - timedelta(hours=settings.VERIFY_HOUR)).date()
    with locks.unless_taken("nightly verification") as free:
        latest = Verification.objects.first()
        checkpoint = Checkpoint.objects.aggregate(latest=Max("number"))["latest"]
        if not free or not checkpoint or (latest and latest.night == night):
            return None
        report, slices = _verify(night, latest)
        with transaction.atomic():
            done = Verification.objects.create(
                night=night,
                started_at=now,
                finished_at=now + timedelta(seconds=time.monotonic() - started),
                checkpoint=checkpoint,
                since=report.since,
                slices=slices,
                days=settings.VERIFY_DAYS,
                checked=report.checked,
                problems=report.problems,
                problem_count=report.problem_count,
            )
            if done.problem_count:
                _raise_alert(done, latest)
        return done


def _verify(night: date, latest: Verification | None) -> tuple[Report, int]:
    """Return the report, and how many slices it covers."""
    clean, days = Verification.objects.filter(problem_count=0).first(), settings.VERIFY_DAYS
    failed_whole = latest and latest.problem_count and latest.since is None
    if clean and clean.days == days and not failed_whole and 0 < (nights := (night - clean.night).days) < days:
        owed = frozenset((night.toordinal() - back) % days for back in range(nights))
        try:
            return _verify_aside(since=clean.checkpoint, slices=Slices(owed, days)), nights
        except InputError as error:
            logger.warning("The whole record is verified tonight. %s", error)
    return _verify_aside(), days


def _raise_alert(done: Verification, before: Verification | None) -> None:
    """People are told once of each difference. Its text may quote a price, so it stays on the page."""
    found = f"The nightly verification of {words.day(done.night)} found differences: {done.problem_count:,}"
    logger.error(found)
    if not before or done.problem_count > before.problem_count or set(done.problems) - set(before.problems):
        notify(
            User.objects.filter(is_active=True, role__in=WATCHERS),
            [],
            subject="The record does not verify",
            body=f"{found}. A stored record may have been changed, lost or added outside the service.",
            path=reverse("verification"),
            now=done.finished_at,
        )
    log(Topic.OPERATION, found, by=None, details={"verification": done.pk}, now=done.finished_at)
