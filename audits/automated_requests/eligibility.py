"""Whether a coordinator may submit automated requests for a resource (30.11.3.5(b) and (c))."""

from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import F

from audits.cases.models import Suspension
from audits.cases.selectors import in_force
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinator_on
from compliance.rulebook.selectors import pack_in_force
from rules import pacific
from rules.engine.trace import Step

PACK = "change_requests"


@dataclass(frozen=True)
class Eligibility:
    coordinator: Coordinator
    resource: Resource
    at: datetime
    suspensions: list[Suspension]
    refusals: list[Step]

    @property
    def eligible(self) -> bool:
        return not self.refusals

    @property
    def barred_until(self) -> datetime | None:
        return self.suspensions[0].ends if self.suspensions else None


def eligibility(
    coordinator: Coordinator, resource: Resource, at: datetime, trading_day: date | None = None
) -> Eligibility:
    day = pacific.day_of(at)
    bars = Suspension.objects.filter(in_force(at), coordinator=coordinator, resource=resource)
    suspensions = list(bars.select_related("case").order_by(F("ends").desc(nulls_first=True)))
    last = suspensions[0] if suspensions else None
    facts = {
        "coordinates_resource": coordinator_on(resource, trading_day or day) == coordinator,
        "suspended": last is not None,
        "suspension_case": last.case.reference if last else None,
        "suspension_escalated": last.escalated if last else None,
        "suspension_ends": last.ends if last else None,
    }
    return Eligibility(
        coordinator, resource, at, suspensions, pack_in_force(PACK, day).findings("standing_to_file", facts)
    )
