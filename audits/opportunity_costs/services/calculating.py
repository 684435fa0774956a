"""The monthly calculation (30.4.6.2.1). It only proposes values."""

import logging
from datetime import date, datetime, timedelta
from typing import Any

from django.db import DatabaseError, transaction
from django.utils import timezone

from audits.cases.models import Case
from audits.opportunity_costs.models import Calculation, QueuedCalculation
from audits.opportunity_costs.selectors.inputs import gathered
from audits.opportunity_costs.selectors.registrations import Registration, registration_of, standing_registrations
from compliance import locks
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.ledger.services import seal
from compliance.notices.services import notify
from compliance.rulebook.selectors import pack_in_force
from compliance.rulebook.services import keep_pack
from rules.dates import pacific, periods
from rules.engine.pack import Pack
from rules.errors import Refusal, RulesError
from rules.files.source import PlacedError
from rules.opportunity.adders import proposed_adders
from rules.opportunity.calculator import PACK, costs_under, readings_of
from rules.opportunity.forecast import month_name

logger = logging.getLogger(__name__)
_RETRY = timedelta(days=1)


def months_open(today: date) -> tuple[date, date]:
    """Return the months that can be calculated: this one and the next."""
    return today.replace(day=1), periods.add(today.replace(day=1), 1, "months")


def request_calculation(case: Case, month: date, *, by: User, now: datetime | None = None) -> QueuedCalculation:
    """Queue a calculation for the month that holds this day."""
    require_role(by, *AUDIT_STAFF, to="calculate Opportunity Costs")
    now, month = now or timezone.now(), month.replace(day=1)
    if month not in (months := months_open(pacific.day_of(now))):
        raise PlacedError(("month",), f"Choose {' or '.join(map(month_name, months))}.")
    if not standing_registrations(now).filter(pk=case.pk).exists():
        raise Refusal("not-registered", "30.4.6.1.2", "This is not the resource's standing registration.")
    return QueuedCalculation.objects.get_or_create(case=case, month=month)[0]


def plan_month(now: datetime | None = None) -> None:
    """From the pack's day of the month, queue next month's calculation for each resource that lacks one.

    One that failed is tried again each day. One that is not yet approved is made again when its registration changes.
    """
    now = now or timezone.now()
    today = pacific.day_of(now)
    if today.day < pack_in_force(PACK, today).parameter("calculation_day", int):
        return
    month = months_open(today)[1]
    approved = Calculation.objects.filter(month=month, approval__isnull=False).values("case")
    for case in standing_registrations(now).exclude(pk__in=approved).select_related("resource"):
        registration = registration_of(case, now)
        last = case.calculations.filter(month=month).defer("inputs", "result").first()
        if last is None:
            due = bool(registration.limitations)
        else:
            due = last.basis != registration.digest or (bool(last.problem) and now - last.made_at >= _RETRY)
        if due:
            QueuedCalculation.objects.get_or_create(case=case, month=month)


def calculate_queued(now: datetime | None = None) -> None:
    """Make each queued calculation. One that is cut short stays queued, and no lock on a case is held meanwhile."""
    with locks.unless_taken("opportunity-costs") as free:
        while free and (queued := QueuedCalculation.objects.select_related("case__resource").first()):
            calculation = _calculated(queued.case, queued.month, now or timezone.now())
            with transaction.atomic():
                previous = queued.case.calculations.filter(month=queued.month).values_list("problem", flat=True).first()
                calculation.save()
                seal(calculation)
                queued.delete()
                if not calculation.problem or calculation.problem != previous:
                    _announce(calculation)


def _calculated(case: Case, month: date, now: datetime) -> Calculation:
    registration, pack = registration_of(case, now), pack_in_force(PACK, month)
    try:
        found = _figures(registration, month, pack, now)
    except RulesError as error:
        found = {"problem": _said(error)}
    except DatabaseError:
        raise
    except Exception:  # or one resource would hold up all that are queued behind it
        logger.exception("The Opportunity Costs of %s could not be calculated", case)
        found = {"problem": "The calculation failed unexpectedly. The service's log has the cause."}
    return Calculation(case=case, month=month, made_at=now, basis=registration.digest, pack_id=keep_pack(pack), **found)


def _figures(registration: Registration, month: date, pack: Pack, now: datetime) -> dict[str, Any]:
    inputs = gathered(registration, month, pack, now)
    costs = costs_under(inputs.file, pack)
    negotiated = sorted({each.kind for each in registration.limitations if each.negotiated})
    readings = ["heat_rate", "same_hour", "monthly_costs", *(["negotiated"] if negotiated else [])]
    added = {
        "forecast": {
            "node": inputs.node,
            "working": [line.as_json() for line in inputs.working],
            "trace": [fired.as_json() for fired in inputs.trace],
        },
        "negotiated": negotiated,
        "readings": {**costs.readings, **readings_of(pack, readings)},
    }
    return {
        "inputs": inputs.file.model_dump(mode="json", exclude_defaults=True),
        "result": costs.as_json() | added,
        "adders": {
            kind: f"{cost:.2f}" for kind, cost in proposed_adders(registration.limitations, costs.adders).items()
        },
    }


def _said(error: RulesError) -> str:
    if isinstance(error, Refusal):
        return f"{error.because} (Section {error.section})"
    return error.problem if isinstance(error, PlacedError) and error.place[:1] == ("forecast",) else str(error)


def _announce(calculation: Calculation) -> None:
    """Tell the case's assignee, or else the audit leads. The coordinator is told of a failure, which it may cure."""
    case, active = calculation.case, User.objects.filter(is_active=True)
    users = list(active.filter(pk=case.assignee_id or 0) or active.filter(role=Role.AUDIT_LEAD))
    if calculation.problem:
        users += active.filter(role=Role.COORDINATOR, coordinators=case.coordinator)
    outcome = "could not be calculated" if calculation.problem else "await approval"
    subject = f"{calculation} {outcome}"
    body = calculation.problem or "They reach the default bids once audit staff approve them."
    path = calculation.get_absolute_url()
    notify(users, (), subject=subject, body=body, mail_body=f"{subject}.", path=path, now=calculation.made_at)
