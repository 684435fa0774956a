"""The steps of an audit (30.11.3.5). Each gathers facts; the pack decides whether the step may be taken."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.automated_requests.services.locker import lodged_file
from audits.cases.models import Case, Event
from audits.cases.selectors.histories import pack_of
from audits.cases.selectors.lookups import documents_of, with_status
from audits.cases.services import journal
from audits.cases.services.opening import open_case
from audits.cases.services.recording import Effect, add_documents, begin, preview, record
from audits.request_audits.selectors import determinations
from audits.request_audits.selectors import outcomes as per_request
from audits.request_audits.selectors.audited import KIND as KIND
from audits.request_audits.selectors.audited import already_failed
from audits.request_audits.selectors.determinations import CORRECTED, DETERMINED, DRAFTED, DROPPED, RETURNED
from audits.request_audits.selectors.review import review_of
from compliance.accounts.models import User
from compliance.evidence.lines import MAX_LINES, PriceLine
from compliance.evidence.models import Document
from compliance.evidence.services.intake import Upload
from compliance.notices.services import notify
from compliance.rulebook.selectors import pack_in_force
from rules import words
from rules.dates import pacific
from rules.engine.standard import CLOSED
from rules.engine.values import Facts, plain
from rules.errors import InputError, Refusal
from rules.files.source import PlacedError
from rules.procedure.standing import check_role

FactsById = Mapping[int, Mapping[str, Any]]


def check_may_open(user: User) -> None:
    """Refuse a user whose role may not open an audit."""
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
    facts: dict[str, int | str] = {
        "coordinators_named": len({request.coordinator_id for request in requests}),
        "resources_named": len({request.resource_id for request in requests}),
        "refused_requests": sum(request.status == AutomatedRequest.Status.REFUSED for request in requests),
        "requests_in_open_cases": len(still_open := list(earlier.filter(~Q(status=CLOSED)))),
        "requests_already_failed": len(already_failed([request.pk for request in requests])),
    }
    data, details = {"message": message}, {"requests": sorted({request.pk for request in requests})}
    if still_open and "open_cases" in pack_in_force(KIND, pacific.day_of(now)).types:
        facts["open_cases"] = ", ".join(sorted({case.reference for case in still_open}))
    in_order = sorted(set(requests), key=lambda request: (request.trading_day, request.pk))
    said: dict[str, Any] = {"data": data, "particulars": {"audited": [*map(per_request.named, in_order)]}}
    try:
        case = open_case(KIND, first.coordinator, first.resource, by=by, **said, details=details, facts=facts, now=now)
    except Refusal as refusal:
        if still_open:
            refusal.context |= {"case": still_open[0].pk, "reference": still_open[0].reference}
        raise
    case.requests.set(requests)
    return case


@transaction.atomic
def drop_request(case: Case, *, request: int, reason: str, by: User, now: datetime | None = None) -> Event:
    """Take one request out of the audit, undecided. It can be audited again."""
    now = begin(case, DROPPED, by=by, now=now)
    audited = case.requests.in_bulk()
    if request not in audited:
        raise PlacedError(("request",), f"{request} is not among this case's requests.")
    particulars, facts = {"dropped": per_request.named(audited[request])}, {"requests_left": len(audited) - 1}
    event = record(case, DROPPED, by=by, data={"reason": reason}, particulars=particulars, facts=facts, now=now)
    case.requests.remove(request)
    return event


def produce_lodged(case: Case, *, receipt: Lodgement, by: User, now: datetime | None = None, **stated: Any) -> Document:
    """Put a document from the evidence locker into the case. From then on staff can open it."""
    if receipt.coordinator_id != case.coordinator_id:
        raise PlacedError(("receipt",), f"{receipt} was lodged for another Scheduling Coordinator.")
    with lodged_file(receipt) as file:
        return add_documents(case, [Upload(file, **stated)], by=by, now=now)[0]


def submit_response(case: Case, *, by: User, statement: str = "", now: datetime | None = None) -> Event:
    """Record the coordinator's deliberate submission, which starts the time for a determination (30.11.3.5(a))."""
    return record(case, "responded", by=by, data={"statement": statement}, now=now)


@transaction.atomic
def enter_facts(
    case: Case,
    *,
    by: User,
    requests: FactsById | None = None,
    documents: FactsById | None = None,
    links: Mapping[int, Mapping[int, bool | None]] | None = None,
    now: datetime | None = None,
) -> Event:
    """Record facts for the documentation tests. A fact left out keeps its last entry, and None withdraws it.

    `links` say, by request and then by document, whether the one is tested against the other.
    """
    now = begin(case, "facts_entered", by=by, now=now)
    requests, documents, links = requests or {}, documents or {}, links or {}
    _require("requests", [*requests, *links], case.requests.values_list("pk", flat=True))
    named = [*documents, *(document for ruled in links.values() for document in ruled)]
    _require("documents", named, documents_of(case).values_list("pk", flat=True))
    details = {
        "requests": {str(pk): _as_stored(facts) for pk, facts in requests.items()},
        "documents": {str(pk): _as_stored(facts) for pk, facts in documents.items()},
    }
    if links:
        if not can_overrule_links(case):
            raise PlacedError(("links",), "This case's rules test every document. Move it to the current rules first.")
        details["links"] = {str(pk): {str(d): linked for d, linked in ruled.items()} for pk, ruled in links.items()}
    return record(case, "facts_entered", by=by, details=details, now=now)


def can_overrule_links(case: Case) -> bool:
    """Tell whether the case's rules let an auditor say which documents a request is tested against."""
    return "linked_by_auditor" in pack_of(case).types


def latest_draft(case: Case) -> Event | None:
    """Return the case's last draft, even if it was signed or returned."""
    return case.events.filter(type=DRAFTED).last()


@transaction.atomic
def draft_determination(
    case: Case,
    *,
    by: User,
    reasons: str,
    outcome: str | None = None,
    outcomes: Mapping[int, Mapping[str, str]] | None = None,
    departure_reason: str = "",
    now: datetime | None = None,
) -> Event:
    """Record a draft of the determination. It replaces the one before, and keeps the review that its writer saw.

    Give `outcomes`, an `outcome` and perhaps a `reason` by request, or one `outcome` for the whole case.
    """
    now = begin(case, DRAFTED, by=by, now=now)
    review = review_of(case)
    if outcomes:
        decided = per_request.as_chosen(review, outcomes)
        if outcome not in (None, overall := per_request.overall(decided)):
            raise PlacedError(("outcome",), f"The outcomes of the requests make the case {overall}, not {outcome}.")
        outcome = overall
    elif outcome:
        decided = per_request.of_whole_case(review, outcome)
    else:
        raise PlacedError(("outcome",), "Give an outcome for each request, or one for the whole case.")
    departing = [each for each in decided if each.departs]
    explained = bool(departure_reason.strip() or (departing and all(each.own_reason for each in departing)))
    facts: Facts = {
        "proposed_outcome": outcome,
        "recommendation": review.recommendation,
        "departure_explained": explained,
    }
    unexplained = ", ".join(str(each.item.request) for each in departing if not each.own_reason)
    counted = _declared(case, {"departing_requests": len(departing), "unexplained_requests": unexplained})
    if departing and not (explained or counted) and outcome == review.recommendation:  # older rules cannot see this
        raise PlacedError(("outcomes",), f"{departing[0].item.request} departs from its result. Give your reason.")
    return record(
        case,
        DRAFTED,
        by=by,
        data={"outcome": outcome, "reasons": reasons, "departure_reason": departure_reason},
        particulars={"outcomes": [each.as_json() for each in decided]},
        details={"review": review.as_json(), "responded": review.responded},
        facts={**facts, **counted},
        now=now,
    )


@transaction.atomic
def return_draft(case: Case, *, by: User, draft: int, comment: str, now: datetime | None = None) -> Event:
    """Send the draft back unsigned. The lead names the draft that they read."""
    now = begin(case, RETURNED, by=by, now=now)
    waiting = determinations.waiting_draft(case)
    if waiting and waiting.pk != draft:
        raise PlacedError(("draft",), "The draft that you read is not the latest one. Read the current draft first.")
    facts = {"draft_is_waiting": waiting is not None}
    event = record(case, RETURNED, by=by, data={"comment": comment}, details={"draft": draft}, facts=facts, now=now)
    if waiting and (drafter := waiting.actor):
        _tell_drafter(case, event, drafter)
    return event


@transaction.atomic
def countersign(case: Case, *, by: User, draft: int, now: datetime | None = None) -> Event:
    """Issue the determination. The signer names the draft that they read, so an edit voids the signature."""
    now = begin(case, DETERMINED, by=by, now=now)
    current, review = determinations.draft_of(case), review_of(case)
    latest = current.event if current else None
    return record(
        case,
        DETERMINED,
        by=by,
        # With no draft the pack refuses the step, whatever outcome stands in for it.
        data=latest.data if latest else {"outcome": "supported"},
        particulars={"outcomes": per_request.of_draft(latest, review) if latest else []},
        details={"draft": draft, "review": review.as_json()},
        facts={
            "signs_latest_draft": latest is not None and latest.pk == draft,
            "signs_own_draft": latest is not None and latest.actor_id == by.pk,
            "record_changed_since_draft": latest is not None and per_request.is_overtaken(latest, review),
            **_declared(case, {"draft_is_waiting": current is not None and not current.returned}),
        },
        now=now,
    )


@transaction.atomic
def correct_reason(case: Case, *, by: User, request: int, text: str, reason: str, now: datetime | None = None) -> Event:
    """Reword the reason that the determination gives for one request. Its outcome stays."""
    now = begin(case, CORRECTED, by=by, now=now)
    found = determinations.determination_of(case)
    if found is None or request not in [each["request"] for each in found.outcomes]:
        raise PlacedError(("request",), f"No determination in case {case} gives a reason for request {request}.")
    outcomes = [{**each, "reason": text} if each["request"] == request else each for each in found.outcomes]
    data = {"reasons": found.reasons, "reason": reason}
    return record(case, CORRECTED, by=by, data=data, particulars={"outcomes": outcomes}, now=now)


def request_adr(
    case: Case, *, by: User, grounds: str = "", received_at: datetime | None = None, now: datetime | None = None
) -> Event:
    """Take an unsupported determination to ADR (30.11.3.5(b)). Staff give the time at which a letter was received."""
    facts = {"receipt_time_given": received_at is not None}
    return record(case, "adr_requested", by=by, data={"grounds": grounds}, facts=facts, at=received_at, now=now)


def preview_adr_outcomes(case: Case, *, by: User, at: datetime | None = None) -> dict[str, list[Effect]]:
    """Return what each outcome of ADR would do to the suspensions that it touches."""
    outcomes = pack_of(case).procedure.events["adr_resolved"].fields["outcome"].choices
    return {outcome: preview(case, "adr_resolved", by=by, data={"outcome": outcome}, at=at) for outcome in outcomes}


def record_adr_outcome(
    case: Case, *, by: User, outcome: str, award: str = "", at: datetime | None = None, now: datetime | None = None
) -> Event:
    """Record how ADR ended. `at` is when, if that was earlier than now."""
    return record(case, "adr_resolved", by=by, data={"outcome": outcome, "award": award}, at=at, now=now)


def part_played(case: Case, user: User) -> dict[str, bool]:
    """Tell the pack whether the user drafted or signed the determination.

    This is read from the events, so a change of role does not undo it. Any draft counts, even one that was replaced.
    """
    return {"decided_the_case": case.events.filter(type__in=[DRAFTED, DETERMINED], actor=user).exists()}


def _declared(case: Case, facts: Facts) -> Facts:
    """Those that the case's rules know of. Older rules have fewer."""
    types = pack_of(case).types
    return {name: value for name, value in facts.items() if name in types}


def _tell_drafter(case: Case, event: Event, drafter: User) -> None:
    """The pack's notice reaches the case's auditor, who may not be the drafter."""
    if drafter.is_active and drafter.is_audit_staff and drafter.pk not in (case.assignee_id, event.actor_id):
        notify(
            [drafter],
            [],
            subject=f"{case} {case.resource}: {pack_of(case).procedure.events[RETURNED].label}",
            body=f"{event.actor} returned your draft in case {case} at {words.instant(event.at)}. "
            "The comment, and what is due, are on the case page.",
            path=case.get_absolute_url(),
            now=event.recorded_at,
        )


def _require(group: str, named: Iterable[int], in_case: Collection[int]) -> None:
    if unknown := set(named) - set(in_case):
        raise PlacedError((group,), f"{min(unknown)} is not among this case's {group}.")


def _as_stored(facts: Mapping[str, Any]) -> dict[str, Any]:
    stored: dict[str, Any] = {name: plain(value) for name, value in facts.items() if name != "lines"}
    if "lines" not in facts:
        return stored
    # New lines supersede a gas day or a price that was entered before them.
    lines = None if facts["lines"] is None else _checked_lines(facts["lines"])
    return {"gas_day": None, "price": None, **stored, "lines": lines}


def _checked_lines(lines: Sequence[PriceLine]) -> list[dict[str, str]]:
    if len(lines) > MAX_LINES:
        raise InputError(f"A document may have {MAX_LINES} lines.")
    for line in lines:
        line.check()
    return [line.as_json() for line in lines if not line.is_blank]
