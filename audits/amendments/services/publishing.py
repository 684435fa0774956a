"""Checking a draft, and its publication by a second person."""

from datetime import date, datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from audits.amendments.models import REPORT, Draft, Review
from audits.amendments.selectors import is_author, require_reviewer
from audits.amendments.services import announcements, impact, planning, repricing
from audits.amendments.services.drafting import OutOfTurn, still_open, take
from compliance.accounts.models import User
from compliance.ledger.services import seal, seal_revision
from compliance.rulebook.lineage import Lineage, in_tariff_order
from compliance.rulebook.models import Amendment
from compliance.rulebook.selectors import library
from compliance.rulebook.services import keep_pack, record_amendment, wait_for_other_amendments
from rules import words
from rules.amending import untrusted
from rules.amending.periods import stamped
from rules.amending.provisions import touched
from rules.amending.trial import in_child
from rules.dates.calendar import FIRST_YEAR, LAST_YEAR
from rules.engine.pack import Pack
from rules.files.source import PlacedError, Source

_IMPACT_SECONDS = 2  # a worker does the rest


def check(
    draft: Draft, *, effective: date, by: User, now: datetime | None = None, trial: planning.Trial | None = None
) -> Review:
    """Merge and try the draft, and begin its impact report. `trial` is for text that is the project's own."""
    require_reviewer(by)
    require_usable(effective)
    draft, now = still_open(Draft.objects.get(pk=draft.pk)), now or timezone.now()
    lineage = Lineage(draft.pack)
    report = planning.plan(draft, lineage, effective, trial or in_child)
    first = report.versions[0] if report.passes else None
    replaced = lineage.numbered(first.replaces).pack if first and first.replaces else None
    matters = first and replaced and impact.can_matter(first)
    cases = impact.cases_under(draft.pack, now).count() if matters else 0
    requests = repricing.count(draft.pack, now) if matters else 0
    with transaction.atomic():
        take(draft)  # it may have been published meanwhile, on the review before this
        review = Review.objects.create(
            revision=draft.latest,
            effective=effective,
            against=lineage.state,
            stored_findings=REPORT.dump_python(report, mode="json"),
            checked_at=now,
            checked_by=by,
            replaces_id=keep_pack(replaced) if replaced else None,
            cases=cases,
            requests=requests or None,
            finished_at=None if cases or requests else now,
        )
        seal(review)
        announcements.tell_publishers(review, now)
    impact.advance(review.pk, _IMPACT_SECONDS)
    return Review.objects.get(pk=review.pk)


def require_usable(effective: date) -> None:
    """Refuse an effective date that the calendar does not cover."""
    if not FIRST_YEAR <= effective.year <= LAST_YEAR:
        raise PlacedError(("effective",), f"The year must be from {FIRST_YEAR} to {LAST_YEAR}.")


def hindrance(draft: Draft, lineage: Lineage) -> str | None:
    """Return why no one can publish the draft as it stands, or None."""
    if (review := draft.review) is None:
        edited = Review.objects.filter(revision__draft=draft).exists()
        return "The draft was edited after its review. Check it again." if edited else "The draft has not been checked."
    if review.against != lineage.state:
        return "The pack has had a new version since this review. Check the draft again."
    if not review.report.passes:
        return "The draft did not pass its check."
    if review.finished_at is None:
        return "The impact report is not finished yet."
    return next(planning.obstacles(draft, untrusted.read(draft.latest.text), lineage), None)


def publish(
    draft: Draft,
    *,
    review: int,
    effective: date,
    docket: str,
    by: User,
    confirmed: bool = False,
    now: datetime | None = None,
) -> Draft:
    """Publish exactly what `review` showed, which is the one that the publisher has read. An author is refused."""
    require_reviewer(by)
    with transaction.atomic():
        wait_for_other_amendments()
        draft = take(draft)
        if is_author(draft, by):
            raise PermissionDenied(
                "You worked on this draft, so another administrator or an audit lead must publish it."
            )
        lineage = Lineage(draft.pack)
        read = _as_read(draft, lineage, review, effective, confirmed)
        draft.amendment = _record(draft, lineage, read, " ".join(docket.split()), by, now or timezone.now())
        draft.save(update_fields=["amendment"])
        seal_revision(draft)
    library(fresh=True)
    return draft


def _as_read(draft: Draft, lineage: Lineage, pk: int, effective: date, confirmed: bool) -> Review:
    if (why := hindrance(draft, lineage)) or (review := draft.review) is None:
        raise OutOfTurn(why)
    if review.pk != pk:
        raise OutOfTurn("The draft has been checked again since that review. Read the latest one first.")
    if review.effective != effective:
        raise OutOfTurn(f"The review is for {words.day(review.effective)}. Check the draft for the new date first.")
    if review.report.to_confirm and not confirmed:
        lines = "\n".join(review.report.to_confirm)
        raise PlacedError(("confirmed",), f"Confirm that you have seen the following.\n{lines}")
    return review


def _record(draft: Draft, lineage: Lineage, review: Review, docket: str, by: User, now: datetime) -> Amendment:
    planned = review.report.versions
    texts = [stamped(each.text, each.number, each.starts, each.ends, docket) for each in planned]
    packs = [Pack.load(Source(draft.pack, text)) for text in texts]
    before = {pack.version: pack.source.text for pack in lineage.packs}
    changed = {place for each in planned if each.replaces for place in touched(before[each.replaces], each.text)}
    sections = {difference.section for each in planned for difference in each.differences} - {""}
    amendment = Amendment(
        pack=draft.pack,
        title=draft.latest.title,
        docket=docket,
        effective=review.effective,
        sections=sorted(sections, key=in_tariff_order),
        touches=sorted(map(list, changed)),
        shipped=[*map(keep_pack, lineage.taken_in), *filter(None, [draft.release_id])],
        published_at=now,
        published_by=by,
    )
    return record_amendment(amendment, [(pack, each.replaces) for pack, each in zip(packs, planned, strict=True)])
