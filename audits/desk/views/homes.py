"""Each role's first screen: what is theirs to do, and by when."""

from datetime import datetime
from typing import Any

from django.db.models import Count, Func, IntegerField, Q, QuerySet, Subquery

from audits.cases.selectors.next_actions import overdue, waits_on
from audits.correspondence.selectors import failing_deliveries
from audits.desk.selectors import docket, lookups
from audits.request_audits.selectors.drafts import for_signature, to_strike_out
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.registry.models import Resource
from compliance.registry.selectors import assignments_on, coordinator_counts
from compliance.web.views import PAGE_SIZE, Head
from rules.dates import pacific


def _staff(user: User, now: datetime) -> dict[str, Any]:
    team, mine, is_lead = lookups.queue(user, now), Q(assignee=user), user.role == Role.AUDIT_LEAD
    to_sign, to_move = for_signature(user) if is_lead else Q(pk__in=[]), lookups.staff_to_move(now)
    lanes = {"mine": mine & to_move, "others": mine & ~to_move & ~to_sign, "drafts": to_sign}
    figures = lanes | {"overdue": mine & overdue(now), "unassigned": Q(assignee=None)}
    counts = team.aggregate(**{name: Count("pk", filter=where) for name, where in figures.items()})
    heads = {
        name: Head(list(team.filter(where)[:PAGE_SIZE]) if counts[name] else [], counts[name])
        for name, where in lanes.items()
    }
    return {
        **counts,
        **heads,
        "drafts": heads["drafts"] if is_lead else None,
        "to_strike_out": Head.of(to_strike_out(lookups.named_cases(user, now), user)) if is_lead else None,
        "waiting": Head.of(lookups.waiting_requests(user)),
        "failing": failing_deliveries(),
    }


def _coordinator(user: User, now: datetime) -> dict[str, Any]:
    alone = waits_on([Role.COORDINATOR], now) & ~waits_on(AUDIT_STAFF, now)
    due, others = Head.split(lookups.queue(user, now), Q(owed_by=Role.COORDINATOR) | alone)
    return {
        "coordinators": user.coordinators.all(),
        "due": due,
        "suspensions": Head.of(lookups.suspensions_in_force(user, now)),
        "others": others,
        "waiting": Head.of(lookups.waiting_requests(user)),
    }


def _adr_administrator(user: User, now: datetime) -> dict[str, Any]:
    return {
        "disputes": Head.of(docket.disputes(user, now)),
        "windows": Head.of(docket.windows(user, now)),
        "outcomes": docket.recent_outcomes(user, now),
    }


def _administrator(user: User, now: datetime) -> dict[str, Any]:
    today = assignments_on(pacific.day_of(now)).exclude(coordinator=None)
    counted: list[QuerySet[Any]] = [User.objects.filter(is_active=True), Resource.objects.all(), today]
    count = Func("pk", function="COUNT", output_field=IntegerField())
    counts = (Subquery(found.order_by().values(count=count)) for found in counted)
    users, resources, assigned = User.objects.values_list(*counts).get(pk=user.pk)
    coordinators = coordinator_counts()
    return {
        "users": users,
        "coordinators": coordinators["all"],
        "without_users": coordinators["all"] - coordinators["joined"],
        "resources": resources,
        "unassigned": resources - assigned,
        "failing": failing_deliveries(),
    }


HOMES = {
    Role.AUDITOR: ("desk/staff.html", _staff),
    Role.AUDIT_LEAD: ("desk/staff.html", _staff),
    Role.COORDINATOR: ("desk/coordinator.html", _coordinator),
    Role.ADR_ADMINISTRATOR: ("desk/docket.html", _adr_administrator),
    Role.ADMINISTRATOR: ("desk/administrator.html", _administrator),
}
