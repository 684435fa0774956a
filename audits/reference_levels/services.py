"""The steps of an audit (30.11.3.5). Each gathers facts; the pack decides whether the step may be taken."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from audits.automated_requests.locker import lodged_file
from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.cases import journal
from audits.cases.histories import pack_of
from audits.cases.models import Case, Event
from audits.cases.opening import open_case
from audits.cases.selectors import documents_of, with_status
from audits.cases.services import Effect, add_documents, begin, preview, record
from audits.reference_levels.review import review_of
from compliance.accounts.models import User
from compliance.evidence.models import Document
from compliance.evidence.services import Upload
from compliance.rulebook.selectors import pack_in_force
from rules.engine.standard import CLOSED
from rules.engine.values import plain
from rules.procedure.standing import check_role
from rules.source import PlacedError

KIND = "reference_level_audit"

FactsById = Mapping[int, Mapping[str, Any]]


def check_may_open(user: User) -> None:
    check_role(pack_in_force(KIND, timezone.localdate()), "opened", user.role)


@transaction.atomic
def open_audit(
    requests: Sequence[AutomatedRequest], *, by: User, message: str = "", now: datetime | None = None
) -> Case:
    """Ask the coordinator for the calculations and documents behind its requests (30.11.3.5(a))."""
    check_may_open(by)
    if not requests:
        raise PlacedError(("requests",), "Choose at least one request to audit.")
    first = requests[0]
    now = journal.lock(first.coordinator_id, now)
    earlier = with_status(Case.objects.filter(requests__in=requests), now)
    facts = {
        "coordinators_named": len({request.coordinator_id for request in requests}),
        "resources_named": len({request.resource_id for request in requests}),
        "refused_requests": sum(request.status == AutomatedRequest.Status.REFUSED for request in requests),
        "requests_in_open_cases": earlier.filter(~Q(status=CLOSED)).count(),
        "requests_already_failed": standing_failures(earlier).count(),
    }
    data, details = {"message": message}, {"requests": sorted({request.pk for request in requests})}
    case = open_case(KIND, first.coordinator, first.resource, by=by, data=data, details=details, facts=facts, now=now)
    case.requests.set(requests)
    return case


def standing_failures(cases: QuerySet[Case]) -> QuerySet[Case]:
    return cases.filter(kind=KIND, suspension__lifted=False)


def produce_lodged(case: Case, *, receipt: Lodgement, by: User, now: datetime | None = None, **stated: Any) -> Document:
    """Put a document from the evidence locker into the case. From then on staff can open it."""
    if receipt.coordinator_id != case.coordinator_id:
        raise PlacedError(("receipt",), f"{receipt} was lodged for another Scheduling Coordinator.")
    with lodged_file(receipt) as file:
        return add_documents(case, [Upload(file, **stated)], by=by, now=now)[0]


def submit_response(case: Case, *, by: User, statement: str = "", now: datetime | None = None) -> Event:
    """The deliberate submission that starts the time for a determination (30.11.3.5(a))."""
    return record(case, "responded", by=by, data={"statement": statement}, now=now)


@transaction.atomic
def enter_facts(
    case: Case,
    *,
    by: User,
    requests: FactsById | None = None,
    documents: FactsById | None = None,
    now: datetime | None = None,
) -> Event:
    """A fact left out keeps its last entry, and None withdraws it."""
    now = begin(case, "facts_entered", by=by, now=now)
    details = {
        "requests": _as_stored("requests", requests or {}, case.requests.values_list("pk", flat=True)),
        "documents": _as_stored("documents", documents or {}, documents_of(case).values_list("pk", flat=True)),
    }
    return record(case, "facts_entered", by=by, details=details, now=now)


def latest_draft(case: Case) -> Event | None:
    return case.events.filter(type="determination_drafted").last()


@transaction.atomic
def draft_determination(
    case: Case, *, by: User, outcome: str, reasons: str, departure_reason: str = "", now: datetime | None = None
) -> Event:
    """Each draft replaces the one before, and keeps the findings that its writer saw."""
    now = begin(case, "determination_drafted", by=by, now=now)
    review = review_of(case)
    return record(
        case,
        "determination_drafted",
        by=by,
        data={"outcome": outcome, "reasons": reasons, "departure_reason": departure_reason},
        details={"review": review.as_json(), "responded": _has_responded(case)},
        facts={
            "proposed_outcome": outcome,
            "recommendation": review.recommendation,
            "departure_explained": bool(departure_reason.strip()),
        },
        now=now,
    )


@transaction.atomic
def countersign(case: Case, *, by: User, draft: int, now: datetime | None = None) -> Event:
    """Issue the determination. The signer names the draft that they read, so an edit voids the signature."""
    now = begin(case, "determined", by=by, now=now)
    latest, review = latest_draft(case), review_of(case)
    seen = (latest.details["review"]["recommendation"], latest.details["responded"]) if latest else None
    return record(
        case,
        "determined",
        by=by,
        # With no draft the pack refuses the step, whatever outcome stands in for it.
        data=latest.data if latest else {"outcome": "supported"},
        details={"draft": draft, "review": review.as_json()},
        facts={
            "signs_latest_draft": latest is not None and latest.pk == draft,
            "signs_own_draft": latest is not None and latest.actor_id == by.pk,
            "record_changed_since_draft": seen not in (None, (review.recommendation, _has_responded(case))),
        },
        now=now,
    )


def request_adr(
    case: Case, *, by: User, grounds: str = "", received_at: datetime | None = None, now: datetime | None = None
) -> Event:
    """Take an unsupported determination to ADR (30.11.3.5(b)). Staff give the time at which a letter was received."""
    facts = {"receipt_time_given": received_at is not None}
    return record(case, "adr_requested", by=by, data={"grounds": grounds}, facts=facts, at=received_at, now=now)


def preview_adr_outcomes(case: Case, *, by: User, at: datetime | None = None) -> dict[str, list[Effect]]:
    outcomes = pack_of(case).procedure.events["adr_resolved"].fields["outcome"].choices
    return {outcome: preview(case, "adr_resolved", by=by, data={"outcome": outcome}, at=at) for outcome in outcomes}


def record_adr_outcome(
    case: Case, *, by: User, outcome: str, award: str = "", at: datetime | None = None, now: datetime | None = None
) -> Event:
    data = {"outcome": outcome, "award": award}
    return record(case, "adr_resolved", by=by, data=data, at=at, now=now)


def part_played(case: Case, user: User) -> dict[str, bool]:
    """Read from the events, so a change of role does not undo it. Any draft counts, even one that was replaced."""
    return {
        "decided_the_case": case.events.filter(type__in=["determination_drafted", "determined"], actor=user).exists()
    }


def _has_responded(case: Case) -> bool:
    return case.events.filter(type="responded").exists()


def _as_stored(group: str, entries: FactsById, in_case: Collection[int]) -> dict[str, dict[str, Any]]:
    for pk in entries.keys() - set(in_case):
        raise PlacedError((group,), f"{pk} is not among this case's {group}.")
    return {str(pk): {name: plain(value) for name, value in facts.items()} for pk, facts in entries.items()}
