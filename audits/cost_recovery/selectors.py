"""A claim names its request in the details of its first event, so it needs no table of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors import lookups as automated
from audits.cases.models import Case, Event
from audits.cases.selectors.histories import histories_of
from audits.cases.selectors.lookups import cases_for
from audits.cost_recovery.shortfalls import ChangeRequest
from audits.manual_requests import selectors as manual
from audits.manual_requests.models import ManualRequest
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from rules.dates import pacific
from rules.engine.standard import OPENED

KIND = "cost_recovery"
WAITING = Q(status="to_resettle")
RESETTLED = Q(Exists(Event.objects.filter(case=OuterRef("pk"), type="resettled")))
_ALLOWED_BY = {"verified": "CAISO", "ferc_decided": "FERC"}


def require_party(user: User) -> None:
    """Refuse anyone but audit staff or a coordinator."""
    require_role(user, *AUDIT_STAFF, Role.COORDINATOR, to="take part in cost recovery")


def request_to_claim_on(user: User, source: str, pk: int) -> ChangeRequest:
    """Return the automated or manual request, if the user may see it, or raise Http404."""
    require_party(user)
    if source == "automated":
        return get_object_or_404(automated.requests_for(user), pk=pk)
    if source == "manual":
        return get_object_or_404(manual.requests_for(user), pk=pk)
    raise Http404("A request is automated or manual.")


def key_of(request: ChangeRequest) -> dict[str, Any]:
    """Return the `source` and ID by which a claim names its request."""
    return {"source": "manual" if isinstance(request, ManualRequest) else "automated", "request": request.pk}


def basis_of(case: Case) -> dict[str, Any]:
    """Return the key of the claim's request, and the figures behind its limit."""
    return dict(case.events.values_list("details", flat=True).get(type=OPENED))


def request_of(case: Case) -> ChangeRequest:
    """Return the automated or manual request on which the claim is made."""
    basis = basis_of(case)
    model = ManualRequest if basis["source"] == "manual" else AutomatedRequest
    return model.objects.get(pk=basis["request"])


def claims_on(request: ChangeRequest) -> list[Case]:
    """Return the request's claims that have not been withdrawn, and any of which a part had been verified."""
    cases = request.coordinator.cases.filter(kind=KIND, events__type=OPENED, events__details__contains=key_of(request))
    found = {case: past.as_mended().facts() for case, past in histories_of(cases).items()}
    return [case for case, facts in found.items() if not facts["withdrawn"] or facts.get("verified_amount")]


def claims_beside(case: Case, request: ChangeRequest) -> QuerySet[Case]:
    """Return the coordinator's other claims for the resource and day, which could be for the same fuel."""
    day = {"trading_day": request.trading_day.isoformat()}
    others = case.coordinator.cases.filter(kind=KIND, resource=case.resource_id).exclude(pk=case.pk)
    return others.filter(events__type=OPENED, events__data__contains=day)


@dataclass(frozen=True)
class Resettlement:
    case: Case
    request: ChangeRequest
    claimed: Decimal
    amount: Decimal
    fuel_price: Decimal | None
    allowed_by: str
    allowed_on: date
    resettled_on: date | None
    statement: str | None

    @property
    def levels(self) -> str:
        return self.request.bids if isinstance(self.request, ManualRequest) else self.request.level_name


def payable_cases(user: User, now: datetime) -> QuerySet[Case]:
    """Return the claims that the user may see and that await resettlement or have had one."""
    require_party(user)
    return cases_for(user, now).filter(WAITING | RESETTLED, kind=KIND)


def resettlements(cases: Sequence[Case], state: str = "") -> Iterator[Resettlement]:
    """Yield a row for each amount allowed, or only for those `waiting` or `resettled`.

    One that was struck out is never paid.
    """
    keys = dict(Event.objects.filter(case__in=cases, type=OPENED).values_list("case", "details"))
    wanted = [key["request"] for key in keys.values()]
    requests: dict[str, Any] = {
        "automated": AutomatedRequest.objects.defer("inputs", "working", "trace").in_bulk(wanted),
        "manual": ManualRequest.objects.defer("inputs", "trace").in_bulk(wanted),
    }
    for case, past in histories_of(cases).items():
        mended = past.as_mended()
        facts: dict[str, Any] = mended.facts()
        # Each amount has its own resettlement, and CAISO's comes first.
        done = (event for event in mended.events if event.type == "resettled")
        for step in (step for step in _ALLOWED_BY if facts.get(f"{step}_amount")):
            resettled = next(done, None)
            if state and state != ("resettled" if resettled else "waiting"):
                continue
            yield Resettlement(
                case=case,
                request=requests[keys[case.pk]["source"]][keys[case.pk]["request"]],
                claimed=facts["opened_amount"],
                amount=facts[f"{step}_amount"],
                fuel_price=facts[f"{step}_fuel_price"],
                allowed_by=_ALLOWED_BY[step],
                allowed_on=facts[f"{step}_on"],
                resettled_on=pacific.day_of(resettled.at) if resettled else None,
                statement=str(resettled.fields["statement"]) if resettled else None,
            )
