from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import transaction

from audits.cases.models import Case
from audits.cases.services import journal
from audits.cases.services.opening import open_case, repeated_opening
from audits.cost_recovery.selectors import KIND, claims_on, key_of
from audits.cost_recovery.shortfalls import ChangeRequest, answer_to, at_hard_cap, quantity_faults, shortfall, window_of
from compliance.accounts.models import User
from compliance.registry.selectors import coordinator_on
from compliance.rulebook.selectors import pack_in_force
from rules.dates import pacific
from rules.engine.fallback import declared
from rules.engine.pack import Pack
from rules.engine.schema import EventType
from rules.engine.standard import OPENED
from rules.engine.values import Facts, plain
from rules.files.source import PlacedError


def request_facts(request: ChangeRequest, claim: Case | None = None) -> Facts:
    """Return what a pack may need to know of the request behind a claim."""
    opens, closes = window_of(request)
    return {
        "request_status": answer_to(request).status,
        "request_at_hard_cap": at_hard_cap(request),
        "request_submitted_at": request.submitted_at,
        "request_window_opens": opens,
        "request_window_closes": closes,
        "coordinated_resource": coordinator_on(request.resource, request.trading_day) == request.coordinator,
        "other_claims": sum(other != claim for other in claims_on(request)),
    }


@transaction.atomic
def give_notice(
    request: ChangeRequest,
    data: Mapping[str, Any],
    *,
    by: User,
    used: Decimal | None = None,
    at: datetime | None = None,
    now: datetime | None = None,
) -> Case:
    """Open a claim (30.12.2). `used` is the level or price that the market used, if the service does not know it."""
    now = journal.lock(request.coordinator_id, now)
    pack = pack_in_force(KIND, pacific.day_of(at or now))
    facts = declared(pack, request_facts(request))
    pack.enforce("claimable", {**facts, "other_claims": 0})  # a double click is looked for first
    short = shortfall(request, pack)
    if short.used is not None and used is not None:
        raise PlacedError(("used",), "The level used is on record, so leave this out.")
    if (level := used if short.used is None else short.used) is None:
        raise PlacedError(("used",), "The service does not know what the market used. Give that amount.")
    if faults := quantity_faults(request, data["quantity"], pack):
        raise PlacedError(("quantity",), faults[0].because)
    said = {**data, "trading_day": request.trading_day, "limit": short.limit(level, data["quantity"])}
    figures = {
        "asked": plain(short.asked),
        "used": plain(level),
        "unit": short.unit,
        "used_stated": used is not None,
        "because": short.fired.because,
        "cautions": short.cautions,
    }
    parties = request.coordinator, request.resource
    opening: dict[str, Any] = {"by": by, "data": said, "details": key_of(request) | figures, "at": at, "now": now}
    return repeated_opening(pack, *parties, **opening) or open_case(KIND, *parties, facts=facts, **opening)


def asked_of_people(pack: Pack) -> EventType:
    """Return the notice's event type, without the fields that come from its request."""
    spec = pack.procedure.events[OPENED]
    fields = {name: field for name, field in spec.fields.items() if name not in ("trading_day", "limit")}
    return spec.model_copy(update={"fields": fields})
