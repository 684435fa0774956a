"""Whether each stored pack and calendar is still what its digest names."""

import hashlib
import json

from compliance.ledger.verification import Report
from compliance.rulebook.models import CalendarVersion, PackVersion


def calendar_text(stored: CalendarVersion) -> str:
    """Return the text that a stored calendar's digest is of."""
    return json.dumps(stored.holidays, sort_keys=True)


def check(report: Report) -> None:
    """Report each stored pack and calendar that no longer matches its digest."""
    for pack in PackVersion.objects.iterator(10):
        report.checked["packs"] += 1
        if hashlib.sha256(pack.source.encode()).hexdigest() != pack.digest:
            report.differs(f"The stored pack {pack} has been changed: its text does not match {pack.digest}.")
    for calendar in CalendarVersion.objects.iterator(10):
        report.checked["calendars"] += 1
        if hashlib.sha256(calendar_text(calendar).encode()).hexdigest() != calendar.digest:
            report.differs(f"The stored calendar {calendar.digest} has been changed.")
