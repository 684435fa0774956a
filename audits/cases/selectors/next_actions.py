"""Who owes a case's next action, and by when. It is read from the projections, so that a list needs no assessment."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache

from django.db import models
from django.db.models import F, FilteredRelation, Max, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce

from audits.cases.models import Case, Deadline
from audits.cases.selectors.histories import pack_of
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.rulebook.selectors import current_calendar, kinds_in_force
from rules.dates import pacific
from rules.engine.schema import Procedure
from rules.engine.standard import AWAITING_RESPONSE, CLOSED

# In Business Days. It only colours a list; the pack says when reminders go out.
SOON = 2

_PARTIES: dict[str, str] = {**dict(Role.choices), Role.AUDITOR: "Audit staff", Role.COORDINATOR: "Coordinator"}


@dataclass(frozen=True)
class NextAction:
    case: Case
    status: str
    status_label: str
    party: str
    deadline: Deadline | None
    days_left: int | None
    overdue: bool
    roles: frozenset[str]
    short_kind: str
    # How many more runs of the deadline's clock are still to be met.
    other_runs: int

    @property
    def kind(self) -> str:
        return pack_of(self.case).file.title

    @property
    def soon(self) -> bool:
        return self.days_left is not None and self.days_left <= SOON

    def falls_to(self, user: User) -> bool:
        """Tell whether it is this user's move. The audit staff's move is that of whoever has the case.

        Where staff can act too, it is another role's move only if the deadline is theirs.
        """
        if user.is_audit_staff:
            return Role.AUDITOR in self.roles and self.case.assignee_id == user.pk
        owed = self.deadline is not None and self.deadline.owed_by == user.role
        return owed or (user.role in self.roles and Role.AUDITOR not in self.roles)


def pressing(now: datetime, first: str = "") -> QuerySet[Deadline]:
    """Return the deadlines still to be met, nearest first. Those owed by the role `first` come before the rest.

    One that others missed counts until a clock has started after it ran out.
    """
    latest = Deadline.objects.filter(case=OuterRef("case")).values("case").annotate(last=Max("started")).values("last")
    current = Q(started=Subquery(latest)) | Q(expires__gt=Subquery(latest))
    missed = Q(optional=False, moot=False) & (Q(owed_by__in=AUDIT_STAFF) | current)
    theirs = [models.Case(When(owed_by=first, then=0), default=1)] if first else []
    return Deadline.objects.filter(Q(expires__gt=now) | missed, done=None).order_by(*theirs, "due", "pk")


def pressing_until(deadlines: Iterable[Deadline]) -> list[tuple[Deadline, datetime | None]]:
    """Return one case's `pressing` deadlines in order, each with when it stops being so, or None if it never does.

    A test holds the two together.
    """
    deadlines = sorted(deadlines, key=lambda each: (each.due, each.pk))

    def lasts(one: Deadline) -> bool:
        latest = max(each.started for each in deadlines)
        current = one.started == latest or one.expires > latest
        return not (one.optional or one.moot) and (one.owed_by in AUDIT_STAFF or current)

    return [(each, None if lasts(each) else each.expires) for each in deadlines if each.done is None]


def still_open(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Leave out the closed cases. Here and below, the cases must have `status`."""
    return cases.filter(~Q(recorded_status=CLOSED), ~Q(status=CLOSED))


def with_due(cases: QuerySet[Case], now: datetime, first: str = "") -> QuerySet[Case]:
    """Let a query filter and order by the next deadline's `due` and `owed_by`, and by the span's `drafter`.

    `first` is as for `pressing`.
    """
    begun, not_over = Q(spans__starts=None) | Q(spans__starts__lte=now), Q(spans__ends=None) | Q(spans__ends__gt=now)
    cases = cases.annotate(span=FilteredRelation("spans", condition=begun & not_over), first_role=Value(first))
    cases = cases.alias(span_id=F("span__id"), drafter=F("span__drafter"))
    if not first:
        return cases.alias(due=F("span__due"), owed_by=F("span__owed_by"))
    nearest = pressing(now, first).filter(case=OuterRef("pk"))

    def of_nearest(field: str) -> models.Case:
        return models.Case(When(~Q(status=CLOSED), then=Subquery(nearest.values(field)[:1])))

    return cases.alias(due=of_nearest("due"), owed_by=of_nearest("owed_by"))


def by_urgency(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Keep the open cases, most urgent first. The query must have been through `with_due`."""
    # Those with a span are the open ones. The first test lets a count read the index of open cases alone.
    cases = cases.filter(~Q(recorded_status=CLOSED) & Q(span_id__isnull=False))
    return cases.order_by(F("due").asc(nulls_last=True), "pk")


def overdue(now: datetime) -> Q:
    """Match the cases whose next deadline has passed. The query must have been through `with_due`."""
    return Q(due__lt=pacific.day_of(now))


def roles_to_act(procedure: Procedure, status: str) -> set[str]:
    """Return the roles that can take a case onward from this status."""
    steps = (spec for spec in procedure.events.values() if status in (spec.during or ()))
    onward = (spec for spec in steps if not (spec.internal or spec.repeats or spec.mends or spec.aside))
    return {role for spec in onward for role in spec.owners}


def waits_on(roles: Collection[str], now: datetime) -> Q:
    """Match the open cases whose next action `next_actions_of` gives to one of the roles, `waits_for` apart.

    The query must have been through `with_due`.
    """
    can_act = Q(pk__in=[])
    for pack in kinds_in_force(pacific.day_of(now)):
        theirs = [name for name in pack.procedure.statuses if _free_to_act(pack.procedure, name) & set(roles)]
        can_act |= Q(kind=pack.name, status__in=theirs)
    by_status = models.Case(When(can_act, then=True), default=False)
    awaited = models.Case(When(overdue(now), then=Q(owed_by__in=roles)), default=Role.COORDINATOR in roles)
    return Q(
        models.Case(
            When(overdue(now) & Q(owed_by=Role.COORDINATOR), then=by_status),
            When(status=AWAITING_RESPONSE, then=awaited),
            default=Coalesce(Q(owed_by__in=roles), by_status),
            output_field=models.BooleanField(),
        )
    )


def _free_to_act(procedure: Procedure, status: str) -> set[str]:
    """Whose move it is when no deadline says. An auditor stands for all of the audit staff."""
    roles = set() if status == CLOSED else roles_to_act(procedure, status) or {Role.AUDITOR}
    return roles - set(AUDIT_STAFF) | {Role.AUDITOR} if roles & set(AUDIT_STAFF) else roles


def next_actions_of(cases: Iterable[Case], now: datetime, first: str = "") -> list[NextAction]:
    """Return each case's next action. A case may carry `waits_for`, a role that its proceeding knows to be next.

    `first` is as for `pressing`. Cases that have been through `with_due` carry their own.
    """
    cases, today, between = list(cases), pacific.day_of(now), cache(current_calendar().between)
    statuses: dict[int, str] = {case.pk: case.status for case in cases}  # type: ignore[attr-defined]
    first = getattr(cases[0], "first_role", first) if cases else ""
    running = pressing(now, first).filter(case__in=[pk for pk, status in statuses.items() if status != CLOSED])
    running = running.reverse()
    nearest = {deadline.case_id: deadline for deadline in running}
    runs = Counter((deadline.case_id, deadline.name) for deadline in running)
    # A case opened under a pack with no short title takes the one that its kind has now.
    short_titles = {pack.name: pack.file.short_title for pack in kinds_in_force(today)}
    actions = []
    for case in cases:
        procedure, status, deadline = pack_of(case).procedure, statuses[case.pk], nearest.get(case.pk)
        late = deadline is not None and deadline.expires <= now
        if role := getattr(case, "waits_for", None):
            roles = {role}
        elif status == AWAITING_RESPONSE and not late:
            roles = {Role.COORDINATOR}
        elif deadline and not (late and deadline.owed_by == Role.COORDINATOR):
            roles = {deadline.owed_by}
        else:  # others need not wait for a coordinator who is late
            roles = _free_to_act(procedure, status)
        party = " or ".join(sorted(_PARTIES[role] for role in roles))
        days_left = between(today, deadline.due) if deadline else None
        file, label = pack_of(case).file, procedure.statuses[status]
        short = short_titles.get(case.kind) or file.short_title or file.title
        more = runs[case.pk, deadline.name] - 1 if deadline else 0
        actions.append(NextAction(case, status, label, party, deadline, days_left, late, frozenset(roles), short, more))
    return actions
