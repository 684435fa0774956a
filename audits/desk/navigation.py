"""The tabs, and the pages under each. A role sees a tab if it may see any of its pages."""

from collections.abc import Collection
from dataclasses import dataclass

from django.urls import reverse

from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.notices.selectors import unread_for
from compliance.web.views import Total

_ALL = tuple(Role)
_STAFF, _COORDINATOR, _ADMINISTRATOR = AUDIT_STAFF, (Role.COORDINATOR,), (Role.ADMINISTRATOR,)
_IN_CASES = (*_STAFF, *_COORDINATOR, Role.ADR_ADMINISTRATOR)

# A page is its URL's name, its label, and the roles that see it.
TABS: dict[str, list[tuple[str, str, Collection[Role]]]] = {
    "Your work": [
        ("home", "Your work", _ALL),
        ("queue", "Team's queue", _STAFF),
        ("dashboard", "Dashboard", _STAFF),
    ],
    "Cases": [
        ("cases", "All cases", _IN_CASES),
        ("case-kinds", "Open a case", _STAFF + _COORDINATOR),
        ("suspensions", "Suspensions", _IN_CASES),
        ("penalties", "Penalties", _STAFF + _COORDINATOR),
        ("audit-candidates", "Audit candidates", _STAFF),
    ],
    "Requests": [
        ("requests", "Automated requests", _IN_CASES),
        ("manual-requests", "Manual requests", _STAFF + _COORDINATOR),
        ("cost-recovery", "Cost recovery", _STAFF + _COORDINATOR),
        ("uplift", "Uplift calculator", _STAFF + _COORDINATOR),
        ("locker", "Evidence locker", _COORDINATOR),
    ],
    "Checks": [
        ("checks", "Market checks", _STAFF + _COORDINATOR),
        ("check-runs", "Runs", _STAFF + _COORDINATOR),
        ("shadow-days", "Shadow markets", _STAFF),
    ],
    "Reports": [
        ("report", "Reports", _STAFF),
        ("report-ferc-list", "Monthly list for FERC", _STAFF),
    ],
    "Reference data": [
        ("resources", "Resources", _ALL),
        ("prices", "Prices", _ALL),
        ("readiness", "Readiness", _STAFF + _COORDINATOR + _ADMINISTRATOR),
        ("opportunity-costs", "Opportunity Costs", _STAFF + _COORDINATOR),
        ("thresholds", "Thresholds", _STAFF),
        ("calendar", "Business Days", _ALL),
        ("imports", "Imports", _STAFF + _ADMINISTRATOR),
    ],
    "Rules": [
        ("rule-book", "Rule book", _ALL),
        ("amendments", "Amendments", (Role.AUDIT_LEAD, *_ADMINISTRATOR)),
    ],
    "Inbox": [
        ("inbox", "Inbox", _ALL),
        ("deliveries", "Deliveries", _STAFF + _ADMINISTRATOR),
    ],
    "Settings": [
        ("account", "Your account", _ALL),
        ("team", "Your team", _COORDINATOR),
        ("calendar-feed", "Calendar feed", _IN_CASES),
        ("people", "Users", _ADMINISTRATOR),
        ("people-coordinators", "Coordinators", _ADMINISTRATOR),
        ("setup", "Set-up", _ADMINISTRATOR),
        ("log", "Log", (Role.AUDIT_LEAD, *_ADMINISTRATOR)),
        ("verification", "Verification", (Role.AUDIT_LEAD, *_ADMINISTRATOR)),
        ("quarantine", "Quarantine", (Role.AUDIT_LEAD, *_ADMINISTRATOR)),
        ("webhooks", "Webhooks", _ADMINISTRATOR),
    ],
}

# These tabs never fold: their pages head the menu.
_UNFOLDED = ("Your work", "Inbox")
# By the label of a tab, or of a page that stands alone. parts/icon.html draws them.
_ICONS = {
    "Your work": "home",
    "Team's queue": "list",
    "Dashboard": "chart",
    "Inbox": "inbox",
    "Deliveries": "send",
    "Cases": "folder",
    "Checks": "shield",
    "Reports": "chart",
    "Reference data": "data",
    "Rules": "book",
    "Settings": "sliders",
}


@dataclass(frozen=True)
class Link:
    """A page, or a tab with its `pages`."""

    label: str
    address: str
    current: bool
    unread: Total | None = None
    pages: tuple["Link", ...] = ()

    @property
    def icon(self) -> str:
        return _ICONS.get(self.label, "")


def menus(user: User, path: str) -> tuple[list[Link], list[Link]]:
    """Return the pages that head the user's menu, and the tabs that follow. `path` lies under those marked current."""
    seen = {
        tab: {reverse(name): label for name, label, roles in pages if user.role in roles} for tab, pages in TABS.items()
    }
    above = [a for pages in seen.values() for a in pages if path == a or (a != "/" and path.startswith(a))]
    here, unread = max(above, key=len, default=None), {reverse("inbox"): Total.of(unread_for(user))}
    links = {
        tab: tuple(Link(label, address, address == here, unread.get(address)) for address, label in pages.items())
        for tab, pages in seen.items()
        if pages
    }
    first = [link for tab in _UNFOLDED for link in links.pop(tab, ())]
    return first, [Link(tab, pages[0].address, here in seen[tab], pages=pages) for tab, pages in links.items()]
