"""What the case of a Use-Limited Resource says of its limits, its use and the calculator's settings."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.histories import history_of
from audits.cases.selectors.lookups import case_for, cases_for, with_status
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.ledger import hashing
from compliance.registry.models import Resource
from rules.opportunity.periods import Limitation, Use
from rules.opportunity.results import UNITS

KIND = "use_limited_registration"
_STANDING = ("registered", "renewing")


@dataclass(frozen=True)
class UseSoFar:
    """`used` is the sum of what is reported for the period, and `unreported` its months that have no report."""

    limitation: Limitation
    since: date
    used: Decimal | None
    unreported: list[date]


@dataclass(frozen=True)
class Registration:
    """`settings` are the fields of the latest step that set up the calculator."""

    case: Case
    resource: Resource
    limitations: list[Limitation]
    use: Use
    settings: Mapping[str, Any]

    @property
    def digest(self) -> str:
        """Changes with anything here that a calculation rests on."""
        parts = [*(asdict(each) for each in self.limitations), self.settings]
        parts += [{f"{kind} {month}": used for (kind, month), used in self.use.items()}]
        return hashing.sha256({"parts": [{name: str(value) for name, value in part.items()} for part in parts]})

    def use_so_far(self, today: date) -> list[UseSoFar]:
        """Return the use of each limit in its period, up to and including this month."""
        month, rows = today.replace(day=1), []
        for each in self.limitations:
            months = [] if each.period == "daily" else [*each.months_before(month), month]
            known = {month: self.use[each.kind, month] for month in months if (each.kind, month) in self.use}
            used = sum(known.values(), Decimal(0)) if known else None
            rows.append(UseSoFar(each, min(months, default=today), used, [m for m in months if m not in known]))
        return rows


def registration_of(case: Case, now: datetime) -> Registration:
    """Read the case's steps. A later one replaces an earlier about the same thing, and one struck out is ignored."""
    limits: dict[tuple[str, str], Limitation] = {}
    use: dict[tuple[str, date], Decimal] = {}
    settings: Mapping[str, Any] = {}
    for event in history_of(case).until(now).events:
        said: dict[str, Any] = {name: value for name, value in event.fields.items() if value is not None}
        if event.type == "limit_validated":
            limits[said["limit"], said["period"]] = Limitation(
                kind=said["limit"],
                period=said["period"],
                quantity=Decimal(said["quantity"]),
                first_month=said.get("first_month", 1),
                negotiated=said["method"] == "negotiated",
                negotiated_cost=said.get("negotiated_cost"),
            )
        elif event.type == "limit_ended":
            limits.pop((said["limit"], said["period"]), None)
        elif event.type == "use_reported":
            use |= {(kind, said["month"].replace(day=1)): Decimal(said[kind]) for kind in UNITS if kind in said}
        elif event.type == "calculator_set":
            settings = said
    return Registration(case, resource_of(case), list(limits.values()), use, settings)


def resource_of(case: Case) -> Resource:
    """Return the resource of a registration, whose pack requires one."""
    return case.resource or Resource.objects.get(cases=case)


def standing_registrations(now: datetime) -> QuerySet[Case]:
    """Return the latest standing registration of each Use-Limited Resource."""
    standing = with_status(Case.objects.filter(kind=KIND), now).filter(**{"status__in": _STANDING})
    return Case.objects.filter(pk__in=standing.order_by("resource_id", "-id").distinct("resource_id").values("pk"))


def registrations_for(user: User) -> QuerySet[Case]:
    """Return the registrations that the user may see, each with its `status`."""
    require_role(user, *AUDIT_STAFF, Role.COORDINATOR, to="read Opportunity Costs")
    return cases_for(user, timezone.now()).filter(kind=KIND)


def registration_for(user: User, pk: int) -> Case:
    """Return one of those registrations, or raise Http404."""
    require_role(user, *AUDIT_STAFF, Role.COORDINATOR, to="read Opportunity Costs")
    return case_for(user, pk, KIND)
