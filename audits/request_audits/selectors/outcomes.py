"""An outcome for each request, as a draft and a determination keep it. The case is unsupported if any request is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Event
from audits.cases.proceedings import Table
from audits.request_audits.selectors.review import RequestReview, Review
from rules import words
from rules.files.source import PlacedError

SUPPORTED, UNSUPPORTED = "supported", "unsupported"
_SEE_REASONS = "See the reasons for the determination."


@dataclass(frozen=True)
class Outcome:
    """`outcome` is None if only the case as a whole was decided. `own_reason` is the drafter's, if any."""

    item: RequestReview
    outcome: str | None
    own_reason: str = ""

    @property
    def follows_result(self) -> bool:
        return self.outcome is not None and self.outcome == self.item.outcome_by_rules

    @property
    def departs(self) -> bool:
        return self.outcome is not None and not self.follows_result

    def as_json(self) -> dict[str, Any]:
        reason = self.own_reason or (self.item.reason if self.follows_result else _SEE_REASONS)
        return {**named(self.item.request), "outcome": self.outcome, "reason": reason}


def named(request: AutomatedRequest) -> dict[str, Any]:
    """Return a request as an event's particulars name it."""
    return {
        "request": request.pk,
        "trading_day": request.trading_day.isoformat(),
        "market": request.market,
        "level": request.level_name,
        "requested_amount": str(request.requested_amount),
    }


def of_whole_case(review: Review, outcome: str) -> list[Outcome]:
    """Apply one outcome for the case to each request. "Unsupported" does not say which, unless a test does."""
    if outcome == SUPPORTED or len(review.requests) == 1:
        return [Outcome(item, outcome) for item in review.requests]
    a_test_fails = any(item.review.result == "fail" for item in review.requests)
    return [Outcome(item, item.outcome_by_rules if a_test_fails else None) for item in review.requests]


def as_chosen(review: Review, chosen: Mapping[int, Mapping[str, str]]) -> list[Outcome]:
    """Return each request's outcome as the drafter chose it.

    `chosen` gives an `outcome`, and perhaps a `reason`, by request. A request left out follows its result.
    """
    if unknown := chosen.keys() - {item.request.pk for item in review.requests}:
        raise PlacedError(("outcomes",), f"{min(unknown)} is not among this case's requests.")
    outcomes = []
    for item in review.requests:
        choice = chosen.get(item.request.pk, {})
        outcome = choice.get("outcome") or item.outcome_by_rules
        if outcome not in (SUPPORTED, UNSUPPORTED):
            raise PlacedError(("outcomes",), f"{item.request} needs an outcome: {SUPPORTED} or {UNSUPPORTED}.")
        outcomes.append(Outcome(item, outcome, choice.get("reason", "").strip()))
    return outcomes


def overall(outcomes: Sequence[Outcome]) -> str:
    """Return the case's outcome: unsupported if any request is."""
    return UNSUPPORTED if any(each.outcome == UNSUPPORTED for each in outcomes) else SUPPORTED


def of_draft(draft: Event, review: Review) -> list[dict[str, Any]]:
    """Return a draft's outcome for each request. A draft of release 0.1.0 has one outcome, for the whole case."""
    kept = draft.particulars.get("outcomes")
    return list(kept or (each.as_json() for each in of_whole_case(review, draft.data["outcome"])))


def typed_in(draft: Event, review: Review) -> dict[int, tuple[str | None, str]]:
    """Return, by request, the outcome and the drafter's own reason that a new draft starts from.

    A request whose result has changed starts from its new result.
    """
    then = {each["request"]: each for each in draft.details["review"]["requests"]}
    now = {item.request.pk: item for item in review.requests}
    typed = {}
    for each in draft.particulars.get("outcomes", ()):
        if item := now.get(pk := each["request"]):
            outcome = each["outcome"] if then[pk]["result"] == item.review.result else item.outcome_by_rules
            is_own = each["reason"] not in (then[pk]["reason"], _SEE_REASONS) and outcome == each["outcome"]
            typed[pk] = outcome, each["reason"] if is_own else ""
    return typed


def is_overtaken(draft: Event, review: Review) -> bool:
    """Tell whether the record has changed under a draft.

    It has if the response has since arrived, a request has gone or changed its result, or a quoted reason is stale.
    """
    then = {each["request"]: each for each in draft.details["review"]["requests"]}
    quoted = {each["request"]: each["reason"] for each in draft.particulars.get("outcomes", ())}

    def has_changed(item: RequestReview) -> bool:
        seen = then[item.request.pk]
        stale = "reason" in seen and quoted.get(item.request.pk) == seen["reason"] != item.reason
        return bool(stale or seen["result"] != item.review.result)

    same_requests = then.keys() == {item.request.pk for item in review.requests}
    return draft.details["responded"] != review.responded or not same_requests or any(map(has_changed, review.requests))


def described(request: Mapping[str, Any]) -> str:
    """Put into words a request that `named` has named."""
    _, day, amount = _cells(request)
    return f"{request['request']}, for {day}: {request['level']}, {request['market']}, {amount}"


def table(outcomes: Sequence[Mapping[str, Any]]) -> Table:
    """Lay out each request's outcome and reason, for a letter or a dossier."""
    rows = [
        (*_cells(each), words.sentence_case(each["outcome"] or "not decided separately"), each["reason"])
        for each in outcomes
    ]
    columns = {"Request": 20, "Trading Day": 15, "Amount": 14, "Outcome": 16, "Reason": 35}
    return Table("The outcome for each request", columns, rows)


def table_of_requests(requests: Sequence[Mapping[str, Any]]) -> Table:
    """Lay out the requests under audit, for the opening letter."""
    return Table("The requests under audit", {"Request": 50, "Trading Day": 25, "Amount": 25}, [*map(_cells, requests)])


def _cells(request: Mapping[str, Any]) -> tuple[str, str, str]:
    day, amount = date.fromisoformat(request["trading_day"]), Decimal(request["requested_amount"])
    return f"{request['request']}: {request['level']}, {request['market']}", words.day(day), words.money(amount)
