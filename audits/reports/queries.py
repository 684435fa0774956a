"""Reads what a page or an API route is asked for. Both take the same parameters."""

import re
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from audits.reports.selectors.scope import Scope
from compliance.accounts.models import User
from compliance.registry.selectors import coordinators_for, resources_for
from compliance.web.api.input import YEARS
from rules.files.source import PlacedError


def scope_of(user: User, asked: dict[str, Any]) -> Scope:
    """Check the period, and find the parties. One that the user may not see is one that does not exist."""
    since, until, coordinator, resource = asked.get("since"), asked.get("until"), None, None
    for name, day in (("since", since), ("until", until)):
        if day and day.year not in YEARS:
            raise PlacedError((name,), f"The year must be from {YEARS[0]} to {YEARS[-1]}.")
    if since and until and until < since:
        raise PlacedError(("until",), "The period cannot end before it begins.")
    if code := asked.get("coordinator"):
        coordinator = coordinators_for(user).filter(code=code.upper()).first()
        if coordinator is None:
            raise PlacedError(("coordinator",), f"You can see no Scheduling Coordinator with the ID {code}.")
    if name := asked.get("resource", ""):
        resource = resources_for(user, timezone.localdate()).filter(resource_id=name.upper()).first()
        if resource is None:
            raise PlacedError(("resource",), f"You can see no resource with the ID {name}.")
    return Scope(user, timezone.now(), since, until, coordinator, resource)


def month_of(text: str) -> date:
    """Return the first day of a month written as 2026-04. With no text, it is last month, whose filing comes next."""
    if not text:
        return (timezone.localdate().replace(day=1) - timedelta(days=1)).replace(day=1)
    found = re.fullmatch(r"([0-9]{4})-(0[1-9]|1[0-2])", text)
    if not found or int(found[1]) not in YEARS:
        raise PlacedError(("month",), f"Write a month of the years {YEARS[0]} to {YEARS[-1]} as 2026-04.")
    return date(int(found[1]), int(found[2]), 1)
