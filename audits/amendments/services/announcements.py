"""Tells those who can publish a draft that it waits for them."""

from datetime import datetime

from audits.amendments.models import Review
from audits.amendments.selectors import publishers
from compliance.notices.services import notify
from rules import words


def tell_publishers(review: Review, now: datetime) -> None:
    """Send the notice if the review is complete and passed. Checking the same draft again does not repeat it."""
    if review.finished_at is None or not review.report.passes:
        return
    alike = review.revision.reviews.filter(effective=review.effective, against=review.against, pk__lt=review.pk)
    draft = review.revision.draft
    if draft.latest != review.revision or any(each.report.passes for each in alike.exclude(finished_at=None)):
        return
    rules, day = words.name(draft.pack), words.day(review.effective)
    notify(
        publishers(draft),
        [],
        subject=f"Draft {draft.pk} of the rules waits to be published",
        body=f"Draft {draft.pk} amends the rules named “{rules}” from {day}. It has passed its check, and takes effect"
        " only if someone who did not work on it publishes it. You can.",
        path=draft.get_absolute_url(),
        now=now,
    )
