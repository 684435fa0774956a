"""What each figure counts. A figure and the list behind it come from the same definition."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cache, partial
from statistics import median
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors import lookups as automated
from audits.cases.filters import kind_labels
from audits.cases.models import Event
from audits.cases.selectors.lookups import in_force, readable_by, suspensions_for
from audits.desk.selectors import dashboard, outcomes
from audits.manual_requests import selectors as manual
from audits.manual_requests.models import ManualRequest
from audits.reports.selectors.scope import Scope
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.rulebook.selectors import current_calendar
from rules import words
from rules.dates import pacific

AUDIT = "reference_level_audit"


@dataclass(frozen=True)
class Measure:
    """`span` gives the time from a record's `began` to its `when`, and `summary` makes one figure of them all."""

    unit: str
    span: Callable[[datetime, datetime], Decimal]
    summary: Callable[[Sequence[Decimal]], Decimal]


@dataclass(frozen=True)
class Definition:
    """Counts, or measures, those of `records` that meet `where`. Each record has `when`, which dates it."""

    name: str
    label: str
    records: QuerySet[Any]
    where: Q = field(default_factory=Q)
    measure: Measure | None = None


@dataclass(frozen=True)
class Topic:
    """`sparse` leaves out the figures that count nothing, and the topic too if all do."""

    title: str
    note: str
    define: Callable[[Scope], list[Definition]]
    sparse: bool = False


def _automated(scope: Scope) -> list[Definition]:
    found = automated.requests_for(scope.user).filter(scope.parties, scope.during("submitted_at"))
    return _by_status(found.annotate(state=automated.latest("status")), AutomatedRequest.Status.choices)


def _manual(scope: Scope) -> list[Definition]:
    found = manual.requests_for(scope.user).filter(scope.parties, scope.during("submitted_at"))
    return _by_status(found.annotate(state=F("status")), ManualRequest.Status.choices)


def _by_status(requests: QuerySet[Any], statuses: Sequence[tuple[str, Any]]) -> list[Definition]:
    requests = requests.annotate(when=F("submitted_at"))
    each = (Definition(name, label, requests, Q(state=name)) for name, label in statuses)
    return [Definition("all", "Submitted", requests), *each]


def _steps(scope: Scope, entries: QuerySet[Event], dated_by: str = "took_effect") -> QuerySet[Any]:
    found = readable_by(scope.user, entries).filter(scope.during(dated_by), scope.of_cases)
    return found.annotate(when=F(dated_by))


def _audit_entries(event: str) -> QuerySet[Any]:
    return outcomes.Decision(AUDIT, event, outcomes.procedures()[AUDIT]).entries()


def _has(entries: QuerySet[Event], case: str = "case") -> Q:
    """Match the records whose case has such an entry. Unlike IN, it need not read every entry to test a few records."""
    return Q(Exists(entries.filter(case=OuterRef(case))))


def _opened(scope: Scope) -> QuerySet[Any]:
    return scope.cases.filter(scope.during("opened_at")).annotate(when=F("opened_at"))


def _audits(scope: Scope) -> list[Definition]:
    audits = _opened(scope).filter(kind=AUDIT)
    determined, withdrawn = (_has(_audit_entries(step), "pk") for step in ("determined", "withdrawn"))
    return [
        Definition("all", "Opened", audits),
        Definition("undecided", "Not yet determined", audits, ~determined & ~withdrawn),
        Definition("determined", "Determined", audits, determined),
        Definition("withdrawn", "Withdrawn", audits, withdrawn),
    ]


def _determinations(scope: Scope) -> list[Definition]:
    issued = _steps(scope, Event.objects.filter(case__kind=AUDIT, type="determined"), "at")
    kept = outcomes.Decision(AUDIT, "determined", outcomes.procedures()[AUDIT]).stands()
    failed = kept & Q(data__outcome="unsupported")
    overturned = _has(_audit_entries("adr_resolved").filter(outcome="overturned"))
    return [
        Definition("all", "Determinations issued", issued),
        Definition("supported", "Supported", issued, kept & Q(data__outcome="supported")),
        Definition("unsupported", "Unsupported, and standing", issued, failed & ~overturned),
        Definition("overturned", "Unsupported, and overturned in ADR", issued, failed & overturned),
        Definition("struck_out", "Struck out", issued, ~kept),
        Definition("withdrawn", "Audits withdrawn instead", _steps(scope, _audit_entries("withdrawn"))),
    ]


def _suspensions(scope: Scope) -> list[Definition]:
    held = suspensions_for(scope.user).filter(scope.parties).annotate(when=F("starts"))
    started = scope.during("starts")
    moment = "now" if scope.last_moment == scope.now else "at the period's end"
    return [
        Definition("all", "Started", held, started),
        Definition("first", "First", held, started & Q(escalated=False)),
        Definition("repeat", "Repeat", held, started & Q(escalated=True)),
        Definition("lifted", "Lifted since", held, started & Q(lifted=True)),
        Definition("in_force", f"In force {moment}", held, in_force(scope.last_moment)),
    ]


def _adr(scope: Scope) -> list[Definition]:
    asked, resolved = _steps(scope, _audit_entries("adr_requested")), _audit_entries("adr_resolved")
    ended = _steps(scope, resolved)
    return [
        Definition("requested", "Requested", asked),
        Definition("pending", "Requested, and still pending", asked, ~_has(resolved)),
        Definition("upheld", "Determination upheld", ended, Q(outcome="upheld")),
        Definition("overturned", "Determination overturned", ended, Q(outcome="overturned")),
        Definition("withdrawn", "Dispute withdrawn", ended, Q(outcome="withdrawn")),
    ]


def _deadlines(owed: Q, scope: Scope) -> list[Definition]:
    due = dashboard.settled_deadlines(scope.now).filter(owed, scope.of_cases)
    due = due.filter(Q(due__gte=scope.since) if scope.since else Q(), Q(due__lte=scope.until) if scope.until else Q())
    due = due.annotate(when=F("due"))
    labels = {"met": "Met on time", "late": "Met late", "missed": "Missed"}
    each = (Definition(name, labels[name], due, where) for name, where in dashboard.TIMELINESS.items())
    return [Definition("all", "Due", due), *each]


def _time_to_decide(scope: Scope) -> list[Definition]:
    between = cache(current_calendar().between)

    def days(began: datetime, ended: datetime) -> Decimal:
        return Decimal((pacific.day_of(ended) - pacific.day_of(began)).days)

    def business_days(began: datetime, ended: datetime) -> Decimal:
        return Decimal(between(pacific.day_of(began), pacific.day_of(ended)))

    def hours(began: datetime, ended: datetime) -> Decimal:
        return round(Decimal((ended - began).total_seconds()) / 3600, 1)

    determined = _steps(scope, _audit_entries("determined"))
    response = Event.objects.filter(case=OuterRef("case"), type="responded", at__lte=OuterRef("at")).values("at")
    answered = determined.annotate(began=Subquery(response[:1])).filter(began__isnull=False)
    decided = manual.requests_for(scope.user).filter(scope.parties, scope.during("decided_at"))
    decided = decided.filter(status__in=[ManualRequest.Status.ACCEPTED, ManualRequest.Status.DENIED])
    decided = decided.annotate(began=F("submitted_at"), when=F("decided_at"))
    spans = [
        ("opening", "Opening to determination", determined.annotate(began=F("case__opened_at")), "days", days),
        ("response", "Response to determination", answered, "Business Days", business_days),
        ("manual", "Manual request to decision", decided, "hours", hours),
    ]
    summaries: dict[str, Callable[[Sequence[Decimal]], Decimal]] = {"median": median, "longest": max}
    return [
        Definition(f"{name}_{how}", f"{label}, {how} ({unit})", records, measure=Measure(unit, span, summary))
        for name, label, records, unit, span in spans
        for how, summary in summaries.items()
    ]


def _other_cases(scope: Scope) -> list[Definition]:
    opened = _opened(scope)
    return [Definition(kind, title, opened, Q(kind=kind)) for kind, title in kind_labels() if kind != AUDIT]


def _other_outcomes(scope: Scope) -> list[Definition]:
    found, titles = [], dict(kind_labels())
    for decision in (each for each in outcomes.decisions() if each.kind != AUDIT):
        entries, about = _steps(scope, decision.entries()), f"{titles[decision.kind]}. {decision.spec.label}"
        for choice in decision.spec.fields["outcome"].choices:
            name = f"{decision.kind}.{decision.event}.{choice}"
            found.append(Definition(name, f"{about}: {words.name(choice)}", entries, Q(outcome=choice)))
    return found


_DUE = "In cases of every kind, by due date. Those still running, and optional steps, are left out."
_STAFF_OWE = Q(owed_by__in=AUDIT_STAFF)
TOPICS = {
    "automated": Topic("Automated requests", "By the day of submission, with the latest answer.", _automated),
    "manual": Topic("Manual requests", "By the day of submission, as they stand now.", _manual),
    "audits": Topic("Audits", "By the day of opening, as they stand now.", _audits),
    "outcomes": Topic("Outcomes of audits", "By the day of the step, as they stand now.", _determinations),
    "suspensions": Topic("Suspensions", "By the day on which they started.", _suspensions),
    "adr": Topic("ADR", "Requests by the day of receipt, and outcomes by the day on which ADR ended.", _adr),
    "staff_deadlines": Topic("Deadlines of audit staff", _DUE, partial(_deadlines, _STAFF_OWE)),
    "coordinator_deadlines": Topic("Deadlines of coordinators", _DUE, partial(_deadlines, ~_STAFF_OWE)),
    "time": Topic("Time to decide", "By the day of the decision. Those struck out are left out.", _time_to_decide),
    "other_cases": Topic("Other cases opened", "By the day of opening.", _other_cases, sparse=True),
    "other_outcomes": Topic("Outcomes of other cases", "By the day of the step.", _other_outcomes, sparse=True),
}
OF_A_PARTY = ("automated", "manual", "audits", "outcomes", "suspensions", "adr")


def topics_for(user: User) -> Sequence[str]:
    """Return the topics of which the user may see every record. A count of only some would mislead."""
    if user.is_audit_staff:
        return tuple(TOPICS)
    return OF_A_PARTY if user.is_coordinator else ("suspensions", "adr") if user.is_adr_administrator else ()
