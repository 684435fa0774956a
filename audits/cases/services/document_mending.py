"""Mending a case's documents, and using one again in another case. Each step is an event, and erases nothing."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime
from http import HTTPStatus

from django.core.exceptions import PermissionDenied
from django.db import transaction

from audits.cases.models import Case
from audits.cases.selectors import documents
from audits.cases.selectors.documents import CURRENT, TAKEN_BACK, WITHDRAWN, Produced, find, particulars_of
from audits.cases.selectors.support import check_links
from audits.cases.services.recording import add_documents, begin, check_may_take, exhibit, record
from compliance.accounts.models import User
from compliance.evidence.descriptions import Description
from compliance.evidence.lines import joined
from compliance.evidence.models import Document
from compliance.evidence.services.intake import Upload
from compliance.web.statuses import Declined
from rules.engine import standard
from rules.engine.standard import DOCUMENT_ADDED, DOCUMENT_DESCRIBED, DOCUMENT_TAKEN_BACK, DOCUMENT_WITHDRAWN
from rules.errors import InputError
from rules.files.source import PlacedError

# The states from which each step may be taken.
_FROM = {DOCUMENT_DESCRIBED: {CURRENT}, DOCUMENT_WITHDRAWN: {CURRENT}, DOCUMENT_TAKEN_BACK: {CURRENT, WITHDRAWN}}


class NotMendable(Declined):
    status, code = HTTPStatus.CONFLICT, "not_mendable"


def obstacle(case: Case, produced: Produced, step: str) -> str:
    """Say why the document cannot have this step, or return "". The pack says when the case allows it at all."""
    name = produced.document.filename
    if produced.by_staff:
        return f"{name} was put in the case by audit staff, so only they answer for it. Write to them about it."
    if produced.state not in _FROM[step]:
        return f"{name} has already been {produced.state_label.lower()}. Upload it again if you rely on it."
    if step == DOCUMENT_TAKEN_BACK and _was_submitted(case, produced.document):
        return f"{name} has been before audit staff for review, so it can no longer be taken back. You can withdraw it."
    return ""


@transaction.atomic
def describe_document(
    case: Case,
    document: int,
    description: Description,
    *,
    requests: Collection[int] = (),
    reason: str,
    by: User,
    now: datetime | None = None,
) -> Document:
    """Put a new description and new links in place of the old."""
    now, produced = _begin(case, document, DOCUMENT_DESCRIBED, by, now)
    description.check(produced.document.filename, now)
    description = replace(description, lines=joined(description.lines))
    check_links(case, set(requests) - produced.requests, produced.document.filename)  # one may since have been dropped
    if (description, frozenset(requests)) == (produced.description, produced.requests):
        raise InputError(f"{produced.document} is already described in this way. Change what is wrong.")
    particulars = particulars_of(produced.document, description, set(requests))
    record(case, DOCUMENT_DESCRIBED, by=by, data={"reason": reason}, particulars=particulars, now=now)
    return description.applied_to(produced.document)


@transaction.atomic
def withdraw_document(case: Case, document: int, *, reason: str, by: User, now: datetime | None = None) -> None:
    """Stop relying on a document. It can still be opened."""
    now, produced = _begin(case, document, DOCUMENT_WITHDRAWN, by, now)
    particulars = particulars_of(produced.document)
    record(case, DOCUMENT_WITHDRAWN, by=by, data={"reason": reason}, particulars=particulars, now=now)


@transaction.atomic
def replace_document(
    case: Case, document: int, upload: Upload, *, reason: str, by: User, now: datetime | None = None
) -> Document:
    """Withdraw a document and add another, or do neither."""
    now, old = _begin(case, document, DOCUMENT_WITHDRAWN, by, now)
    (new,) = add_documents(case, [upload], by=by, now=now)
    if new.sha256 == old.document.sha256:
        raise PlacedError(("file",), f"{upload.file.name} is the very file that it would replace. Choose the new one.")
    particulars = {**particulars_of(old.document), "replaced_by": new.pk}
    record(case, DOCUMENT_WITHDRAWN, by=by, data={"reason": reason}, particulars=particulars, now=now)
    return new


@transaction.atomic
def take_back_document(case: Case, document: int, *, reason: str, by: User, now: datetime | None = None) -> None:
    """Close a wrong file to everyone in this case, under every description that it has there."""
    now, named = _begin(case, document, DOCUMENT_TAKEN_BACK, by, now)
    for each in documents.produced_in(case):
        if each.document.sha256 == named.document.sha256 and each.state != TAKEN_BACK:
            if problem := obstacle(case, each, DOCUMENT_TAKEN_BACK):
                raise NotMendable(problem)
            particulars = particulars_of(each.document)
            record(case, DOCUMENT_TAKEN_BACK, by=by, data={"reason": reason}, particulars=particulars, now=now)


@transaction.atomic
def reuse_documents(case: Case, chosen: Sequence[int], *, by: User, now: datetime | None = None) -> list[Document]:
    """Produce current documents of the coordinator's other cases, as the latest of those describes them."""
    now = begin(case, DOCUMENT_ADDED, by=by, now=now)
    if not by.is_coordinator:
        raise PermissionDenied("Only the coordinator can use a document from another of its cases.")
    offered = {each.document.pk: each for _, each in reversed(documents.produced_elsewhere(case)) if each.is_current}
    if unknown := set(chosen) - offered.keys():
        raise PlacedError(("documents",), f"Document {min(unknown)} is current in none of your other cases.")
    sources = [offered[pk] for pk in dict.fromkeys(chosen)]
    return [exhibit(case, each.document, each.description, by=by, now=now) for each in sources]


def _begin(case: Case, document: int, step: str, by: User, now: datetime | None) -> tuple[datetime, Produced]:
    now = begin(case, step, by=by, now=now)
    produced = find(case, document)
    check_may_take(case, step, now)
    if problem := obstacle(case, produced, step):
        raise NotMendable(problem)
    return now, produced


def _was_submitted(case: Case, document: Document) -> bool:
    """Some kinds of case wait for a response more than once. What went in with an earlier one stays."""
    since = case.events.filter(pk__gte=case.exhibits.get(document=document).event_id)
    return since.exclude(assessment__status=standard.AWAITING_RESPONSE).exists()
