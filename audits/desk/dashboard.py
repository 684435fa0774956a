"""The dashboard's figures. The database does the counting."""

from collections import Counter
from datetime import date, datetime
from itertools import cycle
from typing import Any

from django.db.models import Count, F, Q
from django.db.models.functions import TruncMonth

from audits.cases import moves
from audits.cases.filters import status_labels
from audits.cases.models import Case, Deadline, Suspension
from audits.cases.selectors import in_force, with_status
from audits.desk import outcomes
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.rulebook.selectors import current_calendar
from compliance.web.charts import Tally
from rules import pacific, words

MONTHS = (3, 6, 12, 24)
USUAL_MONTHS = 12


def figures(user: User, now: datetime, months: int) -> dict[str, list[Tally]]:
    """Workload is as of now. The rest covers this Pacific month and those before it, `months` in all."""
    require_role(user, *AUDIT_STAFF, to="see the dashboard")
    today = pacific.day_of(now)
    last = today.year * 12 + today.month - 1
    period = [date(index // 12, index % 12 + 1, 1) for index in range(last - months + 1, last + 1)]
    return {
        "workload": _workload(now),
        "timeliness": _timeliness(period[0], now),
        "outcomes": [_outcomes(decision, period) for decision in outcomes.decisions()],
        "suspensions": _suspensions(period, now),
    }


def _workload(now: datetime) -> list[Tally]:
    today = pacific.day_of(now)
    soon = current_calendar().add(today, moves.SOON)
    cases = moves.with_due(moves.still_open(with_status(Case.objects.all(), now)), now).annotate(day=F("due"))
    counts: dict[str, Counter[tuple[object, int]]] = {"assignee": Counter(), "status": Counter()}
    for assignee, status, due, count in cases.values_list("assignee", "status", "day").annotate(Count("pk")).order_by():
        urgency = 2 if due is None or due > soon else 1 if due >= today else 0
        counts["assignee"][assignee, urgency] += count
        counts["status"][status, urgency] += count
    people = list(User.objects.filter(pk__in=[pk for pk, _ in counts["assignee"] if pk]))
    namesakes = Counter(map(str, people))
    names = {p.pk: str(p) if namesakes[str(p)] == 1 else f"{p} ({p.username})" for p in people} | {None: "Nobody"}
    series = {"Overdue": "bad", "Due soon": "warn", "Other": "main"}

    def rows(by: str, labels: dict[Any, str]) -> dict[str, list[int]]:
        found = {label: [counts[by][key, urgency] for urgency in range(3)] for key, label in labels.items()}
        return {label: row for label, row in found.items() if any(row)}

    note = f"As of now. Soon is within {moves.SOON} Business Days."
    return [
        Tally("Open cases by person", "Assigned to", series, rows("assignee", names), note),
        Tally("Open cases by status", "Status", series, rows("status", dict(status_labels())), note),
    ]


def _timeliness(since: date, now: datetime) -> list[Tally]:
    deadlines = Deadline.objects.filter(Q(done__isnull=False) | Q(expires__lte=now), optional=False, due__gte=since)
    counted = deadlines.values_list("label").annotate(
        met=Count("pk", filter=Q(done__lt=F("expires"))),
        late=Count("pk", filter=Q(done__gte=F("expires"))),
        missed=Count("pk", filter=Q(done=None)),
    )
    series = {"On time": "main", "Late": "warn", "Missed": "bad"}
    note = "Those due since the period began, except any still running and optional steps."
    parties = {
        "Deadlines of audit staff": Q(owed_by__in=AUDIT_STAFF),
        "Deadlines of coordinators": ~Q(owed_by__in=AUDIT_STAFF),
    }
    return [
        Tally(title, "Deadline", series, {row[0]: row[1:] for row in counted.filter(owed).order_by("label")}, note)
        for title, owed in parties.items()
    ]


def _outcomes(decision: outcomes.Decision, period: list[date]) -> Tally:
    entries = decision.standing().filter(Q(took_effect__gte=pacific.start_of(period[0])))
    rows = entries.values_list(TruncMonth("took_effect"), "outcome").annotate(Count("pk")).order_by()
    counts = Counter({(pacific.day_of(month), outcome): count for month, outcome, count in rows})
    choices = decision.spec.fields["outcome"].choices
    labels = (words.sentence_case(words.name(choice)) for choice in choices)
    series = dict(zip(labels, cycle(("main", "warn", "bad", "plain", "good"))))
    by_month = {f"{month:%b %Y}": [counts[month, choice] for choice in choices] for month in period}
    return Tally(decision.spec.label, "Month", series, by_month, "By the month in which it took effect.", True)


def _suspensions(period: list[date], now: datetime) -> list[Tally]:
    """Each month's figure is taken at its last moment, and this month's now."""
    ends = [*(pacific.start_of(month) - datetime.resolution for month in period[1:]), now]
    bars = Suspension.objects.filter(Q(ends=None) | Q(ends__gte=pacific.start_of(period[0])))
    series = {"First": "main", "Repeat": "warn"}

    def tally(title: str, conditions: list[Q], note: str) -> Tally:
        wanted = [condition & Q(escalated=repeat) for condition in conditions for repeat in (False, True)]
        found = bars.aggregate(**{f"n{index}": Count("pk", filter=each) for index, each in enumerate(wanted)})
        counts = {f"{month:%b %Y}": [found[f"n{2 * i}"], found[f"n{2 * i + 1}"]] for i, month in enumerate(period)}
        return Tally(title, "Month", series, counts, note, over_time=True)

    started = [Q(starts__range=(pacific.start_of(month), end)) for month, end in zip(period, ends, strict=True)]
    return [
        tally("Suspensions started", started, "Those lifted since are included."),
        tally("Suspensions in force", [in_force(end) for end in ends], "At the end of each month, and now."),
    ]
