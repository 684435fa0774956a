"""The dashboard's figures. The database does the counting."""

from collections import Counter
from datetime import date, datetime
from itertools import cycle
from typing import Any

from django.db.models import Count, F, Q, QuerySet
from django.db.models.functions import TruncMonth

from audits.cases.filters import kind_labels, status_labels
from audits.cases.models import Case, Deadline, Suspension
from audits.cases.selectors import next_actions
from audits.cases.selectors.lookups import in_force, with_status
from audits.desk.selectors import outcomes
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.rulebook.selectors import current_calendar
from compliance.web.charts import Tally
from rules import words
from rules.dates import pacific

MONTHS = (3, 6, 12, 24)
USUAL_MONTHS = 12
# What became of each of the `settled_deadlines`.
TIMELINESS = {"met": Q(done__lt=F("expires")), "late": Q(done__gte=F("expires")), "missed": Q(done=None)}


def figures(user: User, now: datetime, months: int, kind: str = "") -> dict[str, list[Tally]]:
    """Count the workload, timeliness, outcomes and suspensions, for one kind of case or for all.

    Workload is as of now. The rest covers this Pacific month and those before it, `months` in all.
    """
    require_role(user, *AUDIT_STAFF, to="see the dashboard")
    today = pacific.day_of(now)
    last = today.year * 12 + today.month - 1
    period = [date(index // 12, index % 12 + 1, 1) for index in range(last - months + 1, last + 1)]
    cases = Case.objects.filter(kind=kind) if kind else Case.objects.all()
    # Every kind's outcomes at once would be too many charts to read.
    shown, titles = kind or _commonest_kind(), dict(kind_labels())
    return {
        "workload": _workload(cases, now, kind),
        "timeliness": _timeliness(period[0], now, kind),
        "outcomes": [_outcomes(each, period, titles[each.kind]) for each in outcomes.decisions() if each.kind == shown],
        "suspensions": _suspensions(period, now, kind),
    }


def settled_deadlines(now: datetime) -> QuerySet[Deadline]:
    """Return the deadlines that had to be met, and that have been met or have run out."""
    return Deadline.objects.filter(Q(done__isnull=False) | Q(expires__lte=now), optional=False)


def _commonest_kind() -> str:
    counted = Case.objects.values_list("kind").annotate(count=Count("pk")).order_by("-count", "kind")
    return next((kind for kind, _ in counted[:1]), "")


def _workload(cases: QuerySet[Case], now: datetime, kind: str) -> list[Tally]:
    today = pacific.day_of(now)
    soon = current_calendar().add(today, next_actions.SOON)
    cases = next_actions.by_urgency(next_actions.with_due(with_status(cases, now), now)).annotate(day=F("due"))
    counts: dict[str, Counter[tuple[object, int]]] = {"assignee": Counter(), "kind": Counter(), "status": Counter()}
    for *keys, due, count in cases.values_list("assignee", "kind", "status", "day").annotate(Count("pk")).order_by():
        urgency = 2 if due is None or due > soon else 1 if due >= today else 0
        for by, key in zip(counts, keys, strict=True):
            counts[by][key, urgency] += count
    people = list(User.objects.filter(pk__in=[pk for pk, _ in counts["assignee"] if pk]))
    namesakes = Counter(map(str, people))
    names = {p.pk: str(p) if namesakes[str(p)] == 1 else f"{p} ({p.username})" for p in people} | {None: "Nobody"}
    series = {"Overdue": "bad", "Due soon": "warn", "Other": "main"}

    def rows(by: str, labels: dict[Any, str]) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for (key, urgency), count in counts[by].items():  # a status or a kind may have left the packs in force
            found.setdefault(labels.get(key) or _label(str(key)), [0, 0, 0])[urgency] += count
        return dict(sorted(found.items()))

    note = f"As of now. Soon is within {next_actions.SOON} Business Days."
    return [
        *([] if kind else [Tally("Open cases by kind", "Kind", series, rows("kind", dict(kind_labels())), note)]),
        Tally("Open cases by status", "Status", series, rows("status", dict(status_labels(kind))), note),
        Tally("Open cases by person", "Assigned to", series, rows("assignee", names), note),
    ]


def _label(name: str) -> str:
    return words.sentence_case(words.name(name))


def _timeliness(since: date, now: datetime, kind: str) -> list[Tally]:
    """A row for each kind of case, or for each deadline of the one chosen."""
    deadlines = settled_deadlines(now).filter(due__gte=since)
    deadlines = deadlines.filter(case__kind=kind) if kind else deadlines
    named = deadlines.annotate(staff=Q(owed_by__in=AUDIT_STAFF)).values_list("staff", "label" if kind else "case__kind")
    counted = list(named.annotate(**{name: Count("pk", filter=where) for name, where in TIMELINESS.items()}).order_by())
    series = {"On time": "main", "Late": "warn", "Missed": "bad"}
    note = "Those due since the period began, except any still running and optional steps."
    parties = {"Deadlines of audit staff": True, "Deadlines of coordinators": False}
    titles = {} if kind else dict(kind_labels())

    def rows(owed: bool) -> dict[str, Any]:
        return dict(sorted((titles.get(name, name), counts) for staff, name, *counts in counted if staff == owed))

    return [Tally(title, "Deadline" if kind else "Kind", series, rows(owed), note) for title, owed in parties.items()]


def _outcomes(decision: outcomes.Decision, period: list[date], about: str) -> Tally:
    entries = decision.entries().filter(Q(took_effect__gte=pacific.start_of(period[0])))
    rows = entries.values_list(TruncMonth("took_effect"), "outcome").annotate(Count("pk")).order_by()
    counts = Counter({(pacific.day_of(month), outcome): count for month, outcome, count in rows})
    choices = decision.spec.fields["outcome"].choices
    series = dict(zip(map(_label, choices), cycle(("main", "warn", "bad", "plain", "good"))))
    by_month = {f"{month:%b %Y}": [counts[month, choice] for choice in choices] for month in period}
    note = f"{about}, by the month in which it took effect."
    return Tally(decision.spec.label, "Month", series, by_month, note, over_time=True)


def _suspensions(period: list[date], now: datetime, kind: str) -> list[Tally]:
    """Each month's figure is taken at its last moment, and this month's now."""
    if kind and not outcomes.procedures()[kind].suspension:
        return []
    ends = [*(pacific.start_of(month) - datetime.resolution for month in period[1:]), now]
    held = Suspension.objects.filter(Q(ends=None) | Q(ends__gte=pacific.start_of(period[0])))
    held = held.filter(case__kind=kind) if kind else held
    series = {"First": "main", "Repeat": "warn"}

    def tally(title: str, conditions: list[Q], note: str) -> Tally:
        wanted = [condition & Q(escalated=repeat) for condition in conditions for repeat in (False, True)]
        found = held.aggregate(**{f"n{index}": Count("pk", filter=each) for index, each in enumerate(wanted)})
        counts = {f"{month:%b %Y}": [found[f"n{2 * i}"], found[f"n{2 * i + 1}"]] for i, month in enumerate(period)}
        return Tally(title, "Month", series, counts, note, over_time=True)

    started = [Q(starts__range=(pacific.start_of(month), end)) for month, end in zip(period, ends, strict=True)]
    return [
        tally("Suspensions started", started, "Those lifted since are included."),
        tally("Suspensions in force", [in_force(end) for end in ends], "At the end of each month, and now."),
    ]
