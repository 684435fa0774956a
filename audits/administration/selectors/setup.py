"""The tasks that make an empty service ready for work. Each one's state is read from the data."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from django.conf import settings
from django.db.models import QuerySet
from django.template.defaultfilters import pluralize
from django.urls import reverse

from audits.administration.models import CalendarCheck
from audits.thresholds.choices import Market
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.stored_prices import Unpriced
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.accounts.services import administering, teams
from compliance.imports import needs
from compliance.master_file.models import CostData
from compliance.notices.models import Notice
from compliance.registry.models import Coordinator, Organisation, Resource
from compliance.registry.selectors import assignments_on, letterhead
from compliance.rulebook.models import CalendarChange
from rules import words
from rules.dates import pacific

TEST_SUBJECT = "A test mail from Tariff compliance"
TO_DO, WAITING, DONE = "to_do", "waiting", "done"
_REGIONS_TRIED = 10  # one resource of each, since this is read for a first screen
_State = tuple[str, str, str]  # the state, a sentence about it, and the address of the next step


@dataclass(frozen=True)
class Task:
    name: str
    title: str
    state: str
    detail: str
    address: str


def tasks_for(user: User, now: datetime) -> list[Task]:
    """Return the tasks, in the order in which they are best done."""
    require_role(user, Role.ADMINISTRATOR, to="set up the service")
    return [Task(name, title, *read(now)) for name, title, read in _TASKS]


def mail_folder() -> str:
    """Return the folder to which mail is written, or "" if it goes to a mail server."""
    return str(settings.EMAIL_FILE_PATH) if settings.EMAIL_BACKEND.startswith("compliance.notices.mail_folder") else ""


def test_mails() -> QuerySet[Notice]:
    """Return the test mails, latest first."""
    return Notice.objects.filter(user__role=Role.ADMINISTRATOR, subject=TEST_SUBJECT)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{pluralize(count)}"


def _organisation(now: datetime) -> _State:
    state = DONE if Organisation.objects.exists() else TO_DO
    return state, f"The letterhead begins “{letterhead().office}”.", reverse("setup-organisation")


def _mail(now: datetime) -> _State:
    address, latest = reverse("setup-mail"), test_mails().first()
    if latest is None:
        return TO_DO, "Notices, reminders and invitations go by mail.", address
    if latest.sent_at and mail_folder():
        return DONE, "No mail server is set, so mail is written to a folder and reaches nobody.", address
    if latest.sent_at:
        return DONE, f"The mail server took it on {words.instant(latest.sent_at)}.", address
    return (TO_DO, latest.last_error, address) if latest.last_error else (WAITING, "It waits to be sent.", address)


def _calendar(now: datetime) -> _State:
    address = reverse("setup-calendar")
    if CalendarCheck.objects.exists() or CalendarChange.objects.exists():
        return DONE, "An administrator has confirmed or changed the holidays.", address
    return TO_DO, "Deadlines are counted in Business Days, and the holidays are only a default.", address


def _staff(now: datetime) -> _State:
    roles = Counter(administering.able_to_sign_in().values_list("role", flat=True))
    if not (lacking := _lacking(roles)):
        return DONE, "There are people to draft, to countersign and to record disputes.", reverse("people")
    invited = Counter(teams.open_invitations(now).values_list("role", flat=True))
    if not (uninvited := _lacking(roles + invited)):
        return WAITING, f"Invited, but not yet joined: {', '.join(lacking.values())}.", reverse("people")
    address = f"{reverse('people-invite')}?role={next(iter(uninvited))}"
    return TO_DO, f"Still needed: {', '.join(uninvited.values())}.", address


def _lacking(roles: Counter[str]) -> dict[str, str]:
    """A second audit lead can draft in an auditor's place."""
    needs = (
        (Role.AUDITOR, "an auditor", roles[Role.AUDITOR] or roles[Role.AUDIT_LEAD] > 1),
        (Role.AUDIT_LEAD, "an audit lead", roles[Role.AUDIT_LEAD]),
        (Role.ADR_ADMINISTRATOR, "an ADR administrator", roles[Role.ADR_ADMINISTRATOR]),
    )
    return {role: name for role, name, met in needs if not met}


def _coordinators(now: datetime) -> _State:
    address = reverse("people-coordinators")
    if not (count := Coordinator.objects.count()):
        return TO_DO, "These are the companies that file requests.", reverse("people-coordinator-add")
    if joined := Coordinator.objects.filter(users__is_active=True).distinct().count():
        return DONE, f"{joined:,} of {_counted(count, 'coordinator')} can sign in.", address
    if teams.open_invitations(now).exclude(coordinator=None).exists():
        return WAITING, "A first user is invited, but has not yet joined.", address
    return TO_DO, "No coordinator has a user yet. Invite one, who then invites colleagues.", address


def _resources(now: datetime) -> _State:
    if count := Resource.objects.count():
        return DONE, f"{_counted(count, 'resource')}.", reverse("resources")
    return TO_DO, "CAISO's generating capability list names them.", reverse("import", args=["resources"])


def _assignments(now: datetime) -> _State:
    address = reverse("resources-assign")
    if count := assignments_on(pacific.day_of(now)).exclude(coordinator=None).count():
        return DONE, f"{_counted(count, 'resource')} assigned today.", address
    return TO_DO, "A coordinator can file requests only for its own resources.", address


def _cost_data(now: datetime) -> _State:
    address = reverse("import", args=["cost-data"])
    assigned = assignments_on(pacific.day_of(now)).exclude(coordinator=None)
    if count := assigned.filter(resource__in=CostData.objects.values("resource")).count():
        return DONE, f"It covers {count:,} of {_counted(assigned.count(), 'assigned resource')}.", address
    return TO_DO, "No assigned resource has any. Without it, a request cannot be screened.", address


def _prices(now: datetime) -> _State:
    """Done once the code that prices a request can price an assigned resource, so no kind of price is forgotten."""
    today, faults = pacific.day_of(now), []
    assigned = assignments_on(today).exclude(coordinator=None).values("resource")
    costs = CostData.objects.filter(resource__in=assigned, starts__lte=today).select_related("resource")
    for each in costs.order_by("fuel_region", "pk").distinct("fuel_region")[:_REGIONS_TRIED]:
        try:
            pricing.price(each.resource, today, Market.RTM, at=now, automated=False)
        except Unpriced as error:
            faults.append(error)
        else:
            return DONE, f"{each.resource} can be priced today. See which others can.", reverse("readiness")
    if not faults:
        return TO_DO, "The cost data says which prices are needed, so import that first.", reverse("imports")
    kind = min((lack.kind for lack in faults[0].lacks), key=needs.rank, default="")
    return TO_DO, str(faults[0]), reverse("import", args=[kind]) if kind else reverse("readiness")


_TASKS = (
    ("organisation", "Name your organisation", _organisation),
    ("mail", "Send a test mail", _mail),
    ("calendar", "Check the calendar", _calendar),
    ("staff", "Invite the staff", _staff),
    ("coordinators", "Add Scheduling Coordinators", _coordinators),
    ("resources", "Import resources", _resources),
    ("assignments", "Assign resources to coordinators", _assignments),
    ("cost_data", "Import cost data", _cost_data),
    ("prices", "Import prices", _prices),
)
