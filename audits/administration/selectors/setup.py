"""The tasks that make an empty service ready for work. Each one's state is read from the data."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import islice

from django.conf import settings
from django.db.models import Count, Q, QuerySet
from django.template.defaultfilters import pluralize
from django.urls import reverse

from audits.administration.models import CalendarCheck, FinishedSetUp
from audits.thresholds.choices import Market
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.stored_prices import Unpriced
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.accounts.services import administering, teams
from compliance.master_file.models import CostData
from compliance.notices.models import Notice
from compliance.registry.models import Organisation, Resource
from compliance.registry.selectors import assignments_on, coordinator_counts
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


@dataclass(frozen=True)
class Progress:
    tasks: list[Task]

    @property
    def done(self) -> int:
        return sum(task.state == DONE for task in self.tasks)

    @property
    def left(self) -> int:
        return len(self.tasks) - self.done


@dataclass(frozen=True)
class _Seen:
    """What several tasks ask, read once."""

    now: datetime

    @cached_property
    def assigned(self) -> dict[str, int]:
        """How many resources have a coordinator today, and how many of those have cost data."""
        today = assignments_on(pacific.day_of(self.now)).exclude(coordinator=None)
        costed = Q(resource__in=CostData.objects.values("resource"))
        return today.aggregate(all=Count("pk"), costed=Count("pk", filter=costed))


def finished_at() -> datetime | None:
    """Return when every task was first seen to be done, if that has happened."""
    return FinishedSetUp.objects.values_list("finished_at", flat=True).first()


def tasks_for(user: User, now: datetime) -> list[Task]:
    """Return the tasks, in the order in which they are best done."""
    require_role(user, Role.ADMINISTRATOR, to="set up the service")
    seen = _Seen(now)
    return [Task(name, title, *read(seen)) for name, title, read in _TASKS]


def mail_folder() -> str:
    """Return the folder to which mail is written, or "" if it goes to a mail server."""
    return str(settings.EMAIL_FILE_PATH) if settings.EMAIL_BACKEND.startswith("compliance.notices.mail_folder") else ""


def test_mails() -> QuerySet[Notice]:
    """Return the test mails, latest first."""
    return Notice.objects.filter(user__role=Role.ADMINISTRATOR, subject=TEST_SUBJECT)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{pluralize(count)}"


def _organisation(seen: _Seen) -> _State:
    address = reverse("setup-organisation")
    if named := Organisation.objects.first():
        return DONE, f"Letters come from “{named.office or settings.ISSUING_OFFICE}, {named}”.", address
    return TO_DO, f"Until then, letters name only “{settings.ISSUING_OFFICE}”.", address


def _mail(seen: _Seen) -> _State:
    address, latest = reverse("setup-mail"), test_mails().first()
    if latest is None:
        return TO_DO, "Notices, reminders and invitations go by mail.", address
    if latest.sent_at and mail_folder():
        return DONE, "No mail server is set, so mail is written to a folder and reaches nobody.", address
    if latest.sent_at:
        return DONE, f"The mail server took it on {words.instant(latest.sent_at)}.", address
    return (TO_DO, latest.last_error, address) if latest.last_error else (WAITING, "It waits to be sent.", address)


def _calendar(seen: _Seen) -> _State:
    address = reverse("setup-calendar")
    if CalendarCheck.objects.values("pk").union(CalendarChange.objects.values("pk")).exists():
        return DONE, "An administrator has confirmed or changed the holidays.", address
    return TO_DO, "Deadlines are counted in Business Days, and the holidays are only a default.", address


def _staff(seen: _Seen) -> _State:
    roles = Counter(administering.able_to_sign_in().values_list("role", flat=True))
    if not (lacking := _lacking(roles)):
        return DONE, "There are people to draft, to countersign and to record disputes.", reverse("people")
    invited = Counter(teams.open_invitations(seen.now).values_list("role", flat=True))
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


def _coordinators(seen: _Seen) -> _State:
    address = reverse("people-coordinators")
    counts = coordinator_counts()
    if not (count := counts["all"]):
        return TO_DO, "These are the companies that file requests.", reverse("people-coordinator-add")
    if joined := counts["joined"]:
        return DONE, f"{joined:,} of {_counted(count, 'coordinator')} can sign in.", address
    if teams.open_invitations(seen.now).exclude(coordinator=None).exists():
        return WAITING, "A first user is invited, but has not yet joined.", address
    return TO_DO, "No coordinator has a user yet. Invite one, who then invites colleagues.", address


def _resources(seen: _Seen) -> _State:
    if count := Resource.objects.count():
        return DONE, f"{_counted(count, 'resource')}.", reverse("resources")
    return TO_DO, "CAISO's generating capability list names them.", reverse("import", args=["resources"])


def _assignments(seen: _Seen) -> _State:
    address = reverse("resources-assign")
    if count := seen.assigned["all"]:
        return DONE, f"{_counted(count, 'resource')} assigned today.", address
    return TO_DO, "A coordinator can file requests only for its own resources.", address


def _cost_data(seen: _Seen) -> _State:
    address = reverse("import", args=["cost-data"])
    if count := seen.assigned["costed"]:
        return DONE, f"It covers {count:,} of {_counted(seen.assigned['all'], 'assigned resource')}.", address
    return TO_DO, "No assigned resource has any. Without it, a request cannot be screened.", address


def _prices(seen: _Seen) -> _State:
    """Done once the code that prices a request can price an assigned resource, so no kind of price is forgotten."""
    today, faults = pacific.day_of(seen.now), []
    assigned = assignments_on(today).exclude(coordinator=None).values("resource")
    costs = CostData.objects.filter(resource__in=assigned, starts__lte=today).select_related("resource")
    regions = CostData.objects.order_by("fuel_region").values_list("fuel_region", flat=True).distinct()
    firsts = (costs.filter(fuel_region=region).order_by("pk").first() for region in regions)
    for each in islice(filter(None, firsts), _REGIONS_TRIED) if seen.assigned["costed"] else ():
        try:
            priced = pricing.price(each.resource, today, Market.RTM, at=seen.now, automated=False)
        except Unpriced as error:
            faults.append(error)
        else:
            day = priced.index_day
            old = f", but on the gas price of {words.day(day)}" if day and day < today else ""
            return DONE, f"{each.resource} can be priced today{old}. See which others can.", reverse("readiness")
    if not faults:
        return TO_DO, "The cost data says which prices are needed, so import that first.", reverse("imports")
    kind = next((lack.kind for lack in faults[0].lacks), "")  # the one that the sentence names first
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
