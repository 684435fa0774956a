"""Starting a Rules of Conduct case from something else. Staff decide: nothing here runs by itself."""

from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any
from urllib.parse import urlencode

from django.db import transaction
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.histories import assessment_of
from audits.cases.services import journal, opening
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.rulebook.selectors import pack_in_force
from rules import words
from rules.conduct import sanctions
from rules.conduct.sections import rule_meant
from rules.dates import pacific
from rules.engine.standard import OPENED
from rules.errors import InputError, Refusal

KIND = "rules_of_conduct"
_AUDIT, _AUDIT_RULE = "reference_level_audit", "37.6.3_audit_materials"
_LONGEST_SUMMARY = 600  # a web server limits the length of an address


def opening_url(
    *,
    coordinator: str = "",
    resource: str = "",
    rule: str = "",
    violation_date: date | None = None,
    discovered_on: date | None = None,
    summary: str = "",
    source: str = "",
) -> str:
    """Return the address of the opening form, filled in.

    `rule` is written as for `screen sanctions`, and is left open if unclear.
    """
    said = {
        "coordinator": coordinator,
        "resource": resource,
        "violation_date": violation_date,
        "discovered_on": discovered_on,
        "summary": summary[:_LONGEST_SUMMARY],
        "source": source,
    }
    with suppress(InputError):
        said["rule"] = rule_meant(pack_in_force(sanctions.PACK, timezone.localdate()), rule)
    return f"{reverse('case-open', args=[KIND])}?{urlencode({name: value for name, value in said.items() if value})}"


def taking_up_url(audit: Case, *, by: User) -> str:
    """Return the address of the case that arose from the audit, or else of the form that opens one."""
    _check(audit, by)
    if case := _taken_up(audit):
        return case.get_absolute_url()
    opened = _opening_data(audit, timezone.now())
    return opening_url(coordinator=audit.coordinator.code, resource=str(audit.resource), **opened)


@transaction.atomic
def take_up(audit: Case, *, by: User, now: datetime | None = None) -> Case:
    """Open a 37.6.3 case on an overdue audit response. Doing so twice gives the first."""
    _check(audit, by)
    now = journal.lock(audit.coordinator_id, now)
    data = _opening_data(audit, now)
    return _taken_up(audit) or opening.open_case(KIND, audit.coordinator, audit.resource, by=by, data=data, now=now)


def _check(audit: Case, by: User) -> None:
    require_role(by, *AUDIT_STAFF, to="open a Rules of Conduct case")
    if audit.kind != _AUDIT:
        raise Http404(f"Case {audit} is not an audit.")


def _taken_up(audit: Case) -> Case | None:
    return audit.coordinator.cases.filter(kind=KIND, events__type=OPENED, events__data__source=audit.reference).first()


def _opening_data(audit: Case, now: datetime) -> dict[str, Any]:
    """Return what the case is opened with, or refuse if the audit's response is not overdue."""
    response = assessment_of(audit, now).standing.deadlines["response"]
    due = words.day(response.due)
    if response.state not in {"missed", "late"}:
        raise Refusal("response-is-not-overdue", "37.6.3.1", f"The response, due by the end of {due}, is not overdue.")
    came = f"It came on {words.day(pacific.day_of(response.done))}." if response.done else "It has not come."
    dates = {"violation_date": response.due, "discovered_on": response.due + timedelta(days=1)}
    summary = f"The response in audit {audit} was due by the end of {due}. {came}"
    return {"rule": _AUDIT_RULE, "summary": summary, "source": audit.reference, **dates}
