"""The tabs, and the pages under each. A role sees a tab if it may see any of its pages."""

from collections.abc import Collection
from dataclasses import dataclass

from django.urls import reverse

from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.notices.selectors import unread_count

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
        ("cases", "Cases", _IN_CASES),
        ("case-kinds", "Open a case", _STAFF + _COORDINATOR),
        ("suspensions", "Suspensions", _IN_CASES),
        ("penalties", "Penalties", _STAFF + _COORDINATOR),
        ("audit-candidates", "Audit candidates", _STAFF),
    ],
    "Requests": [
        ("requests", "Automated requests", _IN_CASES),
        ("manual-requests", "Manual requests", _STAFF + _COORDINATOR),
        ("cost-recovery", "Cost recovery", _STAFF + _COORDINATOR),
        ("locker", "Evidence locker", _COORDINATOR),
    ],
    "Checks": [
        ("checks", "Market checks", _STAFF + _COORDINATOR),
        ("check-runs", "Runs", _STAFF + _COORDINATOR),
    ],
    "Reference data": [
        ("resources", "Resources", _ALL),
        ("prices", "Prices", _ALL),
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
        ("admin:index", "Users and coordinators", _ADMINISTRATOR),
        ("log", "Log", (Role.AUDIT_LEAD, *_ADMINISTRATOR)),
        ("quarantine", "Quarantine", (Role.AUDIT_LEAD, *_ADMINISTRATOR)),
        ("webhooks", "Webhooks", _ADMINISTRATOR),
    ],
}


@dataclass(frozen=True)
class Link:
    label: str
    address: str
    current: bool
    unread: int = 0


def menus(user: User, path: str) -> tuple[list[Link], list[Link]]:
    """Return the user's tabs, and the pages of the one that `path` lies under."""
    seen = {
        tab: {reverse(name): label for name, label, roles in pages if user.role in roles} for tab, pages in TABS.items()
    }
    above = [a for pages in seen.values() for a in pages if path == a or (a != "/" and path.startswith(a))]
    here = max(above, key=len, default=None)
    tabs = [
        Link(tab, next(iter(pages)), here in pages, unread_count(user) if tab == "Inbox" else 0)
        for tab, pages in seen.items()
        if pages
    ]
    beside = next((pages for pages in seen.values() if here in pages and len(pages) > 1), {})
    return tabs, [Link(label, address, address == here) for address, label in beside.items()]
