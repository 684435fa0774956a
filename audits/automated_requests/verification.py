"""Replays automated requests, and checks which of them each audit covers."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.db.models import F, QuerySet, TextField
from django.db.models.functions import Cast

from audits.automated_requests.models import AutomatedRequest, LaterScreening
from audits.cases.models import Case, Event
from audits.thresholds.verification import Replayers, replay_each
from compliance.ledger.verification import Report, by_rows
from rules.costs.working import rounded
from rules.engine.standard import OPENED
from rules.procedure.replay import Stored

_ANSWER = ("id", "rule_set_id", "status", "threshold", "approved_amount", "trace")
_TERMS = ("bid_type", "segment", "configuration", "requested_amount")
_Audited = AutomatedRequest.cases.through


@dataclass
class _Covered:
    opened: list[int] = field(default_factory=list)
    dropped: list[int] = field(default_factory=list)

    @property
    def left(self) -> list[int]:
        return [request for request in self.opened if request not in self.dropped]


# In this order, requests that share their prices come together, and are priced once.
@by_rows(AutomatedRequest.objects.order_by("resource_id", "trading_day", "market", "pk"))
def check(report: Report, requests: QuerySet[AutomatedRequest]) -> None:
    """Replay the requests."""
    rows = requests.values(*_ANSWER, *_TERMS, inputs_text=Cast("inputs", TextField()))
    replay_each(report, "Automated request", rows, differences)


@by_rows(Case.objects.only("prefix").order_by("pk"), "events")
def check_audited(report: Report, among: QuerySet[Case]) -> None:
    """Check that each case is linked to the requests that its events name."""
    named, linked = _covered_by(cases := list(among)), defaultdict(set)
    for case_id, request in _Audited.objects.filter(case__in=cases).values_list("case", "automatedrequest"):
        linked[case_id].add(request)
    for case in cases:
        covered = named[case.pk]
        if (now := sorted(linked[case.pk])) != covered.left:
            then = f"{covered.opened} and dropped {covered.dropped}" if covered.dropped else covered.opened
            report.differs(f"Case {case} is linked to the requests {now}, but was opened on {then}.")


@by_rows(LaterScreening.objects.order_by("request__resource_id", "request__trading_day", "request__market", "pk"))
def check_later_screenings(report: Report, screenings: QuerySet[LaterScreening]) -> None:
    """Replay the screenings of requests that were first left "Not screened"."""
    rows = screenings.values(
        *_ANSWER,
        **{name: F(f"request__{name}") for name in _TERMS},
        first_status=F("request__status"),
        inputs_text=Cast("inputs", TextField()),
    )
    replay_each(report, "Later screening", rows, _later_differences)


def _later_differences(row: Stored, replayers: Replayers) -> Iterator[str]:
    if row["first_status"] != AutomatedRequest.Status.RECEIVED:
        yield f"its request had already been {row['first_status']}"
    yield from differences(row, replayers)


def differences(row: Stored, replayers: Replayers) -> Iterator[str]:
    """Yield each way in which a stored answer differs from its replay.

    `row` may be a ledger's record, in which money is text and an empty field is left out.
    """
    replayer = replayers(row["rule_set_id"])
    trace = [replayer.step(fired) for fired in row["trace"]]
    stored = {name: _money(row.get(name)) for name in ("requested_amount", "threshold", "approved_amount")}
    evaluation = next((fired for fired in trace if "status" in fired.gives), None)
    facts, gives = (evaluation.facts, evaluation.gives) if evaluation else ({}, {})
    again = {name: facts.get(name, stored[name]) for name in ("requested_amount", "threshold")}
    again["approved_amount"] = gives.get("approved_amount")
    for name, value in again.items():
        if value != stored[name]:
            yield f"its {name} is {stored[name]}, but its trace has {value}"
    if (status := gives.get("status", AutomatedRequest.Status.REFUSED if trace else "undecided")) != row["status"]:
        yield f"its status replays as {status}, not {row['status']}"
    if (cap := facts.get("hard_cap")) is not None and not any(
        cap in (fired.gives.get("cap"), _cents(fired.facts.get("hourly_cap"))) for fired in trace
    ):
        yield f"no rule of its trace gives the hard cap of {cap}"
    if inputs := row.get("inputs_text") or (row.get("inputs") and json.dumps(row["inputs"])):
        level = replayer.level(inputs, row["bid_type"], row["segment"], row.get("configuration", ""))
        if level.threshold != stored["threshold"]:
            yield f"its threshold replays as {level.threshold}, not {stored['threshold']}"


def relink(case: Case) -> bool:
    """Link the case to the requests that its events name, and return whether that changed anything."""
    named = _covered_by([case])[case.pk].left
    if wrong := sorted(case.requests.values_list("pk", flat=True)) != named:
        case.requests.set(named)
    return wrong


def _covered_by(cases: Sequence[Case]) -> defaultdict[int, _Covered]:
    """By case, the requests that its events name."""
    events, covered = Event.objects.filter(case__in=cases), defaultdict[int, _Covered](_Covered)
    openings = events.filter(type=OPENED, details__has_key="requests")
    for case, requests in openings.values_list("case", "details__requests"):
        covered[case].opened = requests
    for case, request in events.filter(type="request_dropped").values_list("case", "particulars__dropped__request"):
        covered[case].dropped.append(request)
    return covered


def _cents(value: object) -> Decimal | None:
    return rounded(value) if isinstance(value, Decimal | int) else None


def _money(value: str | Decimal | None) -> Decimal | None:
    return None if value is None else Decimal(value)
