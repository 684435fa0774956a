"""Whether a coordinator may submit automated requests for a resource (30.11.3.5(b) and (c))."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import NamedTuple

from django.db import connection
from django.utils import timezone

from audits.cases.models import Suspension, reference_of
from audits.cases.selectors.lookups import in_force
from compliance import prepared
from compliance.accounts.models import User
from compliance.registry.selectors import no_such_coordinator, no_such_resource
from compliance.rulebook.selectors import pack_in_force
from rules.dates import pacific
from rules.engine.trace import FiredRule

PACK = "change_requests"

# A bidding system asks before each request, and the ORM would take longer to write this than PostgreSQL to answer it.
# It has a row for each suspension in force, the one that ends last first, or one row with no suspension.
_QUERY = """
    SELECT
        resource.id,
        (SELECT coordinator_id FROM registry_assignment WHERE resource_id = resource.id AND starts <= %(day)s
            ORDER BY starts DESC, id DESC LIMIT 1) IS NOT DISTINCT FROM coordinator.id,
        suspension.case_id, (SELECT prefix FROM cases_case WHERE id = suspension.case_id),
        suspension.section, suspension.days, suspension.escalated, suspension.starts, suspension.ends
    FROM registry_coordinator AS coordinator
    LEFT JOIN registry_resource AS resource ON resource.resource_id = %(resource)s
    LEFT JOIN (SELECT * FROM cases_suspension WHERE {in_force}) AS suspension
        ON suspension.resource_id = resource.id AND suspension.coordinator_id = coordinator.id
    WHERE coordinator.code = %(coordinator)s AND (%(acting)s::bigint IS NULL OR EXISTS (
        SELECT FROM accounts_user_coordinators WHERE user_id = %(acting)s AND coordinator_id = coordinator.id))
    ORDER BY suspension.ends DESC NULLS FIRST, suspension.case_id
"""


class SuspensionInForce(NamedTuple):
    case: int
    reference: str
    section: str
    days: int
    escalated: bool
    starts: datetime
    ends: datetime | None


@dataclass(frozen=True)
class Eligibility:
    suspensions: list[SuspensionInForce]
    refusals: list[FiredRule]

    @property
    def eligible(self) -> bool:
        return not self.refusals

    @property
    def barred_until(self) -> datetime | None:
        return self.suspensions[0].ends if self.suspensions else None


@cache
def _query() -> str:
    """Write the query once, with the ORM's own condition for a suspension in force."""
    query = Suspension.objects.filter(in_force(timezone.now())).query
    condition, moments = query.get_compiler(connection=connection).compile(query.where)
    return _QUERY.format(in_force=condition % (("%(at)s",) * len(moments)))


def eligibility(
    code: str, resource_id: str, at: datetime, trading_day: date | None = None, *, asked_by: User | None = None
) -> Eligibility:
    """Return the suspensions in force, and the rules that would refuse a filing at that instant.

    To a coordinator's user, a rival's code is one that does not exist.
    """
    day, acting = pacific.day_of(at), asked_by.pk if asked_by and asked_by.is_coordinator else None
    asked = {"coordinator": code, "resource": resource_id, "at": at, "day": trading_day or day, "acting": acting}
    rows = prepared.execute(_query(), asked)
    if not rows:
        raise no_such_coordinator(code)
    resource, coordinates = rows[0][:2]
    if resource is None:
        raise no_such_resource(resource_id)
    suspensions = [
        SuspensionInForce(case, reference_of(prefix, case), *terms)
        for _, _, case, prefix, *terms in rows
        if case is not None
    ]
    last = suspensions[0] if suspensions else None
    facts = {
        "coordinates_resource": coordinates,
        "suspended": last is not None,
        "suspension_case": last.reference if last else None,
        "suspension_escalated": last.escalated if last else None,
        "suspension_ends": last.ends if last else None,
    }
    return Eligibility(suspensions, pack_in_force(PACK, day).findings("standing_to_file", facts))
