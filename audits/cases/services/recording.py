"""How a case changes: `record` for a person's step, and `record_consequence` for an entry of the service's own.

`now` is for replaying the past; otherwise the clock is read.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from audits.cases.models import Case, Event, Exhibit
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors.documents import Produced, particulars_of, produced_in
from audits.cases.selectors.histories import history_of, pack_of, proposers, suspended_siblings, with_other_cases
from audits.cases.selectors.support import check_links
from audits.cases.services import journal
from compliance.accounts.models import User
from compliance.evidence.descriptions import Description
from compliance.evidence.models import Document
from compliance.evidence.services import intake as evidence
from compliance.ledger.services import seal
from rules import words
from rules.engine.schema import EventType
from rules.engine.standard import DOCUMENT_ADDED, NOTE, OPENED
from rules.engine.values import Facts, Value, plain
from rules.engine.vocabulary import PROPOSER
from rules.files.source import PlacedError
from rules.procedure import history
from rules.procedure.assessment import assess
from rules.procedure.casefile import read_new_fields
from rules.procedure.history import History
from rules.procedure.standing import check_order, check_role, check_step
from rules.procedure.suspensions import Suspension


@dataclass(frozen=True)
class Effect:
    """What a step would do to one suspension."""

    case: Case
    before: Suspension
    after: Suspension


def begin(case: Case, type: str, *, by: User, now: datetime | None) -> datetime:
    """Check the role and take the lock. A service calls this before it reads what its step depends on."""
    check_role(pack_of(case), type, by.role)
    return journal.lock(case.coordinator_id, now)


@transaction.atomic
def record(
    case: Case,
    type: str,
    *,
    by: User,
    data: Mapping[str, object] | None = None,
    particulars: Mapping[str, Any] | None = None,
    details: Mapping[str, Any] | None = None,
    facts: Facts | None = None,
    at: datetime | None = None,
    now: datetime | None = None,
) -> Event:
    """Record a person's step if the pack allows it. `facts` feed its checks; `at` dates a step in the past."""
    now = begin(case, type, by=by, now=now)
    return _record(case, type, by, now, data=data, particulars=particulars, details=details, facts=facts, at=at)


def record_consequence(
    case: Case,
    type: str,
    fields: Mapping[str, Value] | None = None,
    *,
    now: datetime,
    at: datetime | None = None,
    details: Mapping[str, Any] | None = None,
) -> Event:
    """Record an event that follows from another, and that no person takes. The caller holds the lock."""
    return journal.append(case, journal.proposed(type, at or now, fields), now=now, details=details)


def _record(
    case: Case,
    type: str,
    by: User,
    now: datetime,
    *,
    particulars: Mapping[str, Any] | None,
    details: Mapping[str, Any] | None,
    data: Mapping[str, object] | None = None,
    facts: Facts | None = None,
    at: datetime | None = None,
) -> Event:
    """Do the work of `record`, for a caller that has called `begin`."""
    if at is None and Case.objects.filter(pk=case.pk, next_alarm_at__lte=now).exists():
        journal.catch_up(case, now)
    past = history_of(case)
    spec = past.pack.procedure.events[type]
    data = with_other_cases(data or {}, spec, case.kind, case.resource_id, case.pk, at or now)
    entry = _checked(past, type, data, at, now)
    if spec.repeats and (last := case.events.filter(type=type).last()):
        said = {name: plain(value) for name, value in entry.fields.items()}
        same = (last.actor_id, last.data, at or last.at) == (by.pk, said, last.at)
        same = same and (last.particulars, last.details) == (particulars or {}, details or {})
        if same and not case.events.filter(pk__gt=last.pk, actor__isnull=False).exists():
            return last  # a double click
    _run_checks(case, past, entry, by, facts or {})
    return journal.append(case, entry, now=now, by=by, particulars=particulars, details=details, past=past)


def _run_checks(case: Case, past: History, entry: history.Event, by: User, facts: Facts) -> None:
    spec = past.pack.procedure.events[entry.type]
    if spec.checks:
        people = {"role": by.role, **({PROPOSER: _proposer(case, past, spec.seconds, by)} if spec.seconds else {})}
        check_step(past, entry, {**people, **proceeding_of(case).facts(case, by), **facts})


def with_step(case: Case, past: History, type: str, data: Mapping[str, Any], *, by: User, now: datetime) -> History:
    """Return the history as it would be after `take_step`, or raise what that would. Nothing is recorded."""
    check_role(past.pack, type, by.role)
    at = data.get("at")
    data = with_other_cases(data, plain_step(case, type), case.kind, case.resource_id, case.pk, at or now)
    entry = _checked(past, type, data, at, now)
    _run_checks(case, past, entry, by, {})
    return past.plus(entry)


def preview(case: Case, type: str, *, by: User, data: Mapping[str, object], at: datetime | None = None) -> list[Effect]:
    """Return what `record` would do to the case's suspension, and to each other one that it changes."""
    check_role(pack_of(case), type, by.role)
    now = timezone.now().replace(microsecond=0)
    before = {case: history_of(case), **suspended_siblings(case)}
    after = {**before, case: before[case].plus(_checked(before[case], type, data, at, now))}
    effects = []
    for other in before:
        old = assess(before[other], before.values(), now).latest_suspension
        new = assess(after[other], after.values(), now).latest_suspension
        if old and new and (other == case or (old.days, old.ends) != (new.days, new.ends)):
            effects.append(Effect(other, old, new))
    return effects


def mended_entry(case: Case, type: str) -> Event | None:
    """Return the entry that this step would now replace or strike out."""
    past = history_of(case)
    mistake = past.mended_by(journal.proposed(type, timezone.now()), past.mended(past.events))
    return case.events.get(pk=mistake.sequence) if mistake else None


@transaction.atomic
def add_documents(
    case: Case, uploads: Sequence[evidence.Upload], *, by: User, now: datetime | None = None
) -> list[Document]:
    """Add all the uploads to the case or none, and return each one's document.

    A file that comes twice, now or later, is one document with the lines of both.
    """
    now = begin(case, DOCUMENT_ADDED, by=by, now=now)
    check_may_take(case, DOCUMENT_ADDED, now)
    for upload in uploads:
        evidence.check(upload, now)
        check_links(case, upload.requests, upload.file.name)
    known, documents = _by_identity(case, by), {}
    for upload in evidence.merged(uploads):
        if same := known.get(upload.identity):  # its receipt still promises that the store holds the file
            evidence.keep(upload.file, coordinator=case.coordinator, now=now)
        document = same.document if same else evidence.receive(upload, coordinator=case.coordinator, by=by, now=now)
        documents[upload.identity] = _produce(
            case, document, upload.stated, upload.requests, same, by, now, upload.suggested
        )
    return [documents[upload.identity] for upload in uploads]


def exhibit(case: Case, document: Document, description: Description, *, by: User, now: datetime) -> Document:
    """Put a stored document into the case. The caller has called `begin`."""
    same = _by_identity(case, by).get(description.identity(document.sha256))
    same = same or next((each for each in produced_in(case) if each.document == document), None)
    return _produce(case, same.document if same else document, description, (), same, by, now)


def repeats_in(case: Case, uploads: Sequence[evidence.Upload], *, by: User) -> list[str]:
    """Return what to tell the sender of the uploads that `add_documents` would join to another."""
    current = (each for each in _by_identity(case, by).values() if each.is_current)
    known = {each.identity: (each.document.filename, each.description) for each in current}
    return list(dict.fromkeys(evidence.repeats(uploads, known)))


def _by_identity(case: Case, by: User) -> dict[tuple[str, bool], Produced]:
    """The documents from this user's side. Of two with one identity, the later that is current."""
    ours = [each for each in produced_in(case) if each.by_staff != by.is_coordinator]
    return {each.identity: each for each in sorted(ours, key=lambda e: e.is_current)}


def _produce(
    case: Case,
    document: Document,
    description: Description,
    requests: Collection[int],
    same: Produced | None,
    by: User,
    now: datetime,
    suggested: Mapping[str, Any] | None = None,
) -> Document:
    """`same` is what the case already has of the document. One that is no longer current starts afresh."""
    requests = frozenset(requests)
    if same and same.is_current:
        description, requests = same.description.plus(description), requests | same.requests
        if (description, requests) == (same.description, same.requests):
            return document
    description.check(document.filename, now)
    details = {} if same else {"document": document.pk, "sha256": document.sha256}
    particulars = particulars_of(document, description, requests) | ({"suggested": suggested} if suggested else {})
    event = _record(case, DOCUMENT_ADDED, by, now, particulars=particulars, details=details)
    if not same:
        seal(Exhibit.objects.create(case=case, document=document, event=event))
    return description.applied_to(document)


def check_may_take(case: Case, type: str, now: datetime) -> None:
    """Refuse a step that is out of order, before any work is done for it."""
    check_order(history_of(case), journal.proposed(type, now))


def take_step(
    case: Case,
    type: str,
    data: Mapping[str, object],
    *,
    by: User,
    at: datetime | None = None,
    now: datetime | None = None,
) -> Event:
    """Record a step that needs nothing but the fields that its pack declares."""
    plain_step(case, type)
    return record(case, type, by=by, data=data, at=at, now=now)


def plain_step(case: Case, type: str) -> EventType:
    """Return the pack's description of a step that needs no page of its own, or raise Http404."""
    spec = pack_of(case).procedure.events.get(type)
    if spec is None or not spec.action or type == OPENED:
        raise Http404(f"Case {case} has no such step.")
    return spec


def add_note(case: Case, *, by: User, text: str, now: datetime | None = None) -> Event:
    """Record a note that only audit staff can read."""
    return record(case, NOTE, by=by, data={"text": text}, now=now)


@transaction.atomic
def assign_case(case: Case, assignee: User, *, by: User, now: datetime | None = None) -> Event:
    """Hand the case to an active member of the audit staff, and record that."""
    now = begin(case, "assigned", by=by, now=now)
    if not (assignee.is_active and assignee.is_audit_staff):
        raise PlacedError(("assignee",), f"{assignee} is not an active member of the audit staff.")
    case.assignee = assignee
    case.save(update_fields=["assignee"])
    return record(case, "assigned", by=by, data={"auditor": str(assignee)}, details={"assignee": assignee.pk}, now=now)


def _proposer(case: Case, past: History, proposal: str, by: User) -> str:
    """Who proposed the step that `by` is taking. Any other person's proposal will do, if it has not been used."""
    found = proposers(case, past, proposal)
    return "another_person" if found - {by.pk} else "same_person" if found else "nobody"


def _checked(past: History, type: str, data: Mapping[str, object], at: datetime | None, now: datetime) -> history.Event:
    if at and at > now:
        raise PlacedError(("at",), f"{words.instant(at)} is in the future.")
    specs = past.pack.procedure.events
    entry = journal.proposed(type, (at or now).replace(microsecond=0), read_new_fields(specs[type], data))
    if past.events and entry.at < past.events[0].at:
        raise PlacedError(("at",), f"The case was not opened until {words.instant(past.events[0].at)}.")
    check_order(past, entry)
    for later in past.mended(past.events):  # an earlier date must not undo what has been done since
        if later.order > entry.order and specs[later.type].by and not specs[later.type].mends:
            check_order(past.plus(entry), later)
    return entry
