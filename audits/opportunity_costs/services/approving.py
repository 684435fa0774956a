"""Approval makes proposed Opportunity Costs dated cost data."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from django.db import transaction

from audits.cases.services import recording
from audits.opportunity_costs.models import Approval, Calculation
from audits.opportunity_costs.selectors.calculations import adders_of, consequence
from audits.opportunity_costs.selectors.registrations import resource_of
from compliance.accounts.models import User
from compliance.ledger.services import seal
from compliance.master_file.services import record_opportunity_costs
from compliance.registry.models import Resource
from rules import words

_STEP = "values_approved"


@transaction.atomic
def approve(calculation: Calculation, *, by: User, now: datetime | None = None) -> Approval:
    """Store the adders from the calculation's month, or from tomorrow if that is later, and tell the coordinator."""
    case = calculation.case
    now = recording.begin(case, _STEP, by=by, now=now)
    resource = Resource.objects.select_for_update(no_key=True).get(pk=resource_of(case).pk)  # an import must wait
    planned = consequence(calculation, now)
    stored = [record_opportunity_costs(resource, data, day, by, now) for day, data in planned.versions.items()]
    data = {"starts": planned.starts, "values": " ".join(_values(calculation))}
    event = recording.record(case, _STEP, by=by, data=data, now=now)
    return seal(Approval.objects.create(calculation=calculation, cost_data=stored[0], event=event, approved_by=by))


def _values(calculation: Calculation) -> Iterator[str]:
    """The coordinator and FERC are owed advisory costs as well as adders (30.4.6.2.1, 39.7.1.3.2.2)."""
    for each in adders_of(calculation):
        yield f"{each.name}: {'unchanged' if each.amount is None else f'{words.money(each.amount)} {each.per}'}."
    for limit in calculation.result["limits"]:
        if limit["opportunity_cost"] is not None and not limit["sets_adder"]:
            yield f"Advisory cost of {limit['id']}: {words.money(Decimal(limit['opportunity_cost']))}."
