"""Prices an audit's unsupported requests."""

from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from audits.cases.models import Case
from audits.request_audits.selectors.supported import standing_determination
from audits.shadow_markets.models import Pricing, Run
from audits.shadow_markets.selectors import supported
from audits.shadow_markets.selectors.lookups import require_staff
from audits.shadow_markets.services import runs
from compliance.accounts.models import User
from compliance.ledger.services import seal
from compliance.locks import take_turn

GAP = Decimal("0.00001")  # a plain run's gap can exceed the whole effect of one bid


@transaction.atomic
def price(
    case: Case, *, by: User, gap: Decimal = GAP, seconds: int = runs.SECONDS, now: datetime | None = None
) -> Pricing:
    """Queue a run for each market day that an unsupported request touched, and record which could not be priced."""
    require_staff(by)
    take_turn(f"pricing {case.pk}")  # not the coordinator's lock, which its deadlines need
    if (determination := standing_determination(case)) is None:
        raise runs.WrongState(f"{case} has no standing determination that a request was unsupported.")
    if Run.objects.filter(pricing__case=case, waiting=True).exists():
        raise runs.WrongState(f"The requests of {case} are already being priced. Wait for those runs, or stop them.")
    plan, now = supported.plan(case, determination), now or timezone.now()
    pricing = seal(
        Pricing.objects.create(
            case=case, determination=determination.event, requests=plan.requests, asked_at=now, asked_by=by
        )
    )
    for day, bids in plan.bids.items():
        said = [bid.model_dump(mode="json", exclude_defaults=True) for bid in bids]
        runs.start(day, by=by, gap=gap, seconds=seconds, now=now, pricing=pricing, supported=said, mitigate=True)
    return pricing
