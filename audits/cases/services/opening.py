"""Opening a case of any kind."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.http import Http404
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.histories import with_other_cases
from audits.cases.selectors.lookups import with_status
from audits.cases.services import journal
from audits.cases.services.recording import record
from compliance.accounts.access import require_acting_for
from compliance.accounts.models import User
from compliance.ledger.services import seal
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinator_on
from compliance.rulebook.selectors import kinds_in_force, operator_parameters, pack_in_force
from compliance.rulebook.services import keep_pack
from rules.dates import pacific
from rules.engine.pack import Pack
from rules.engine.standard import CLOSED, OPENED
from rules.engine.values import Facts, plain
from rules.files.source import PlacedError
from rules.procedure.casefile import read_new_fields
from rules.procedure.standing import check_role


def plain_kind(kind: str, today: date) -> Pack:
    """Return the pack of a kind that describes its opening in full, or raise Http404."""
    for pack in kinds_in_force(today):
        if pack.name == kind and pack.procedure.events[OPENED].action:
            return pack
    raise Http404("No such kind of case is opened here.")


@transaction.atomic
def open_case(
    kind: str,
    coordinator: Coordinator,
    resource: Resource | None,
    *,
    by: User,
    data: Mapping[str, object] | None = None,
    particulars: Mapping[str, Any] | None = None,
    details: Mapping[str, Any] | None = None,
    facts: Facts | None = None,
    at: datetime | None = None,
    now: datetime | None = None,
) -> Case:
    """Open a case under the pack and the readings then in force. The other arguments are as for `record`."""
    now = journal.lock(coordinator.pk, now)
    opened_at = (at or now).replace(microsecond=0)
    pack = pack_in_force(kind, pacific.day_of(opened_at), fresh=True)
    check_role(pack, OPENED, by.role)
    if by.is_coordinator:
        require_acting_for(by, coordinator, to="open a case")
    if pack.procedure.resource == ("none" if resource else "required"):
        raise PlacedError(("resource",), "This kind of case has no resource." if resource else "Name the resource.")
    case = Case.objects.create(
        kind=kind,
        prefix=pack.procedure.prefix,
        coordinator=coordinator,
        resource=resource,
        pack_id=keep_pack(pack),
        parameters=operator_parameters(pack),
        opened_at=opened_at,
        assignee=by if by.is_audit_staff else None,
    )
    record(seal(case), OPENED, by=by, data=data, particulars=particulars, details=details, facts=facts, at=at, now=now)
    return case


@transaction.atomic
def open_plain(
    pack: Pack,
    coordinator: Coordinator | None,
    resource: Resource | None,
    *,
    by: User,
    data: Mapping[str, object],
    details: Mapping[str, Any] | None = None,
    at: datetime | None = None,
    now: datetime | None = None,
) -> Case:
    """Open a case that its pack describes. Without a coordinator, it is the resource's.

    Opening the same case twice gives the first.
    """
    check_role(pack, OPENED, by.role)
    holder = coordinator_on(resource, pacific.day_of(at or now or timezone.now())) if resource else None
    if (coordinator := coordinator or holder) is None:
        raise PlacedError(("coordinator",), "Name the Scheduling Coordinator.")
    # Staff may look into what a former coordinator did.
    former = resource and not by.is_coordinator and resource.assignments.filter(coordinator=coordinator).exists()
    if resource and holder != coordinator and not former:
        raise PlacedError(("resource",), f"{resource} is not a resource of {coordinator.code}.")
    now = journal.lock(coordinator.pk, now)
    opening: dict[str, Any] = {"by": by, "data": data, "details": details, "at": at, "now": now}
    first = repeated_opening(pack, coordinator, resource, **opening)
    return first or open_case(pack.name, coordinator, resource, **opening)


def repeated_opening(
    pack: Pack,
    coordinator: Coordinator,
    resource: Resource | None,
    *,
    by: User,
    data: Mapping[str, object],
    details: Mapping[str, Any] | None,
    at: datetime | None,
    now: datetime,
) -> Case | None:
    """Find the case, still open, that this person opened with the same words. The caller holds the lock."""
    spec = pack.procedure.events[OPENED]
    data = with_other_cases(data, spec, pack.name, resource.pk if resource else None, None, at or now)
    alike = coordinator.cases.filter(
        Q(opened_at=at) if at else Q(),
        kind=pack.name,
        resource=resource,
        events__type=OPENED,
        events__actor=by,
        events__data={name: plain(value) for name, value in read_new_fields(spec, data).items()},
        events__details=details or {},
    )
    return with_status(alike, now).filter(~Q(status=CLOSED)).first()
