"""Every change to a case goes through `record`. `now` is for replaying the past; otherwise the clock is read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from audits.cases import journal
from audits.cases.histories import history_of, pack_of, suspended_siblings, with_other_cases
from audits.cases.models import Case, Event, Exhibit
from audits.cases.proceedings import proceeding_of
from compliance.accounts.models import User
from compliance.evidence import services as evidence
from compliance.evidence.models import Document
from compliance.ledger.services import seal
from rules import words
from rules.engine.schema import EventType
from rules.engine.standard import NOTE, OPENED
from rules.engine.values import Facts, plain
from rules.procedure import history
from rules.procedure.assessment import assess
from rules.procedure.casefile import read_fields
from rules.procedure.history import History
from rules.procedure.standing import check_order, check_role, check_step
from rules.procedure.suspensions import Suspension
from rules.source import PlacedError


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
    if spec.checks:
        check_step(past, entry, {"role": by.role, **proceeding_of(case).facts(case, by), **(facts or {})})
    return journal.append(case, entry, now=now, by=by, particulars=particulars, details=details)


def preview(case: Case, type: str, *, by: User, data: Mapping[str, object], at: datetime | None = None) -> list[Effect]:
    """What `record` would do to the case's suspension, and to each other one that it changes."""
    check_role(pack_of(case), type, by.role)
    now = timezone.now().replace(microsecond=0)
    before = {case: history_of(case), **suspended_siblings(case)}
    after = {**before, case: before[case].plus(_checked(before[case], type, data, at, now))}
    effects = []
    for other in before:
        old, new = (assess(histories[other], histories.values(), now).suspension for histories in (before, after))
        if old and new and (other == case or (old.days, old.ends) != (new.days, new.ends)):
            effects.append(Effect(other, old, new))
    return effects


def mended_entry(case: Case, type: str) -> Event | None:
    """The entry that this step would now replace or strike out."""
    past = history_of(case)
    mistake = past.mended_by(journal.proposed(type, timezone.now()), past.mended(past.events))
    return case.events.get(pk=mistake.sequence) if mistake else None


@transaction.atomic
def add_documents(
    case: Case, uploads: Sequence[evidence.Upload], *, by: User, now: datetime | None = None
) -> list[Document]:
    """All of them or none. One that is already in the case, described alike, is not added again."""
    now = begin(case, "document_added", by=by, now=now)
    _checked(history_of(case), "document_added", {}, None, now)
    for upload in uploads:
        evidence.check(upload, now)
    documents = []
    for upload in uploads:
        document = Document.objects.filter(exhibits__case=case, **upload.description).first()
        if document is None:
            document = evidence.receive(upload, coordinator=case.coordinator, by=by, now=now)
            details = {"document": document.pk, **{name: plain(v) for name, v in upload.description.items()}}
            event = record(case, "document_added", by=by, details=details, now=now)
            seal(Exhibit.objects.create(case=case, document=document, event=event))
        documents.append(document)
    return documents


def take_step(
    case: Case,
    type: str,
    data: Mapping[str, object],
    *,
    by: User,
    at: datetime | None = None,
    now: datetime | None = None,
) -> Event:
    """A step that needs nothing but the fields that its pack declares."""
    plain_step(case, type)
    return record(case, type, by=by, data=data, at=at, now=now)


def plain_step(case: Case, type: str) -> EventType:
    spec = pack_of(case).procedure.events.get(type)
    if spec is None or not spec.action or type == OPENED:
        raise Http404(f"Case {case} has no such step.")
    return spec


def add_note(case: Case, *, by: User, text: str, now: datetime | None = None) -> Event:
    return record(case, NOTE, by=by, data={"text": text}, now=now)


@transaction.atomic
def assign_case(case: Case, assignee: User, *, by: User, now: datetime | None = None) -> Event:
    now = begin(case, "assigned", by=by, now=now)
    if not (assignee.is_active and assignee.is_audit_staff):
        raise PlacedError(("assignee",), f"{assignee} is not an active member of the audit staff.")
    case.assignee = assignee
    case.save(update_fields=["assignee"])
    return record(case, "assigned", by=by, data={"auditor": str(assignee)}, details={"assignee": assignee.pk}, now=now)


def _checked(past: History, type: str, data: Mapping[str, object], at: datetime | None, now: datetime) -> history.Event:
    if at and at > now:
        raise PlacedError(("at",), f"{words.instant(at)} is in the future.")
    specs = past.pack.procedure.events
    entry = journal.proposed(type, (at or now).replace(microsecond=0), read_fields(specs[type], data))
    if past.events and entry.at < past.events[0].at:
        raise PlacedError(("at",), f"The case was not opened until {words.instant(past.events[0].at)}.")
    check_order(past, entry)
    for later in past.mended(past.events):  # an earlier date must not undo what has been done since
        if later.order > entry.order and specs[later.type].by and not specs[later.type].mends:
            check_order(past.plus(entry), later)
    return entry
