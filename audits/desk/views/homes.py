"""Each role's first screen: what is theirs to do, and by when."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, Q, QuerySet

from audits.cases.selectors.next_actions import overdue, waits_on
from audits.correspondence.selectors import failing_deliveries
from audits.desk.selectors import docket, lookups
from audits.request_audits.selectors.drafts import for_signature, to_strike_out
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.registry.models import Resource
from compliance.registry.selectors import assignments_on, coordinator_counts
from compliance.web.views import PAGE_SIZE
from rules.dates import pacific


@dataclass(frozen=True)
class Head:
    """The start of a list, and the length of all of it."""

    items: list[Any]
    total: int

    @classmethod
    def of(cls, found: QuerySet[Any], most: int = PAGE_SIZE) -> "Head":
        items = list(found[:most])
        return cls(items, found.count() if len(items) == most else len(items))

    @classmethod
    def split(cls, found: QuerySet[Any], condition: Q) -> tuple["Head", "Head"]:
        """Return the start of those that meet the condition, and of the rest. Each row is tested only once."""
        tested = list(found.annotate(meets=condition).values_list("pk", "meets"))
        sides = [pk for pk, meets in tested if meets], [pk for pk, meets in tested if not meets]
        shown = found.order_by().in_bulk([pk for side in sides for pk in side[:PAGE_SIZE]])
        first, rest = (cls([shown[pk] for pk in side[:PAGE_SIZE] if pk in shown], len(side)) for side in sides)
        return first, rest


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
    resources = Resource.objects.count()
    coordinators = coordinator_counts()
    return {
        "users": User.objects.filter(is_active=True).count(),
        "coordinators": coordinators["all"],
        "without_users": coordinators["all"] - coordinators["joined"],
        "resources": resources,
        "unassigned": resources - assignments_on(pacific.day_of(now)).exclude(coordinator=None).count(),
        "failing": failing_deliveries(),
    }


HOMES = {
    Role.AUDITOR: ("desk/staff.html", _staff),
    Role.AUDIT_LEAD: ("desk/staff.html", _staff),
    Role.COORDINATOR: ("desk/coordinator.html", _coordinator),
    Role.ADR_ADMINISTRATOR: ("desk/docket.html", _adr_administrator),
    Role.ADMINISTRATOR: ("desk/administrator.html", _administrator),
}
