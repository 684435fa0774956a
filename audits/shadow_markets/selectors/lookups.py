"""Who may see market days and runs. They hold every company's bids, so only audit staff do."""

from django.db.models import Exists, Prefetch, QuerySet
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.lookups import case_for
from audits.request_audits.selectors.audited import KIND
from audits.shadow_markets.models import SILENCE, Day, Pricing, Run
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User


def require_staff(user: User) -> None:
    """Refuse anyone but audit staff."""
    require_role(user, *AUDIT_STAFF, to="use the shadow market")


def days_for(user: User) -> QuerySet[Day]:
    """Return the market days, latest first."""
    require_staff(user)
    return Day.objects.select_related("uploaded_by")


def runs_for(user: User) -> QuerySet[Run]:
    """Return the runs, latest first, each ready to give its `status`."""
    require_staff(user)
    heard = Run.objects.filter(heard_at__gt=timezone.now() - SILENCE)
    runs: QuerySet[Run] = Run.objects.annotate(workers_busy=Exists(heard))  # type: ignore[no-redef]
    return runs.select_related("day", "outcome__stopped_by", "pricing__case", "started_by")


def audit_for(user: User, pk: int | str) -> Case:
    """Find the audit that an address names, for audit staff."""
    case = case_for(user, pk, KIND)
    require_staff(user)
    return case


def pricings_of(case: Case, user: User) -> QuerySet[Pricing]:
    """Return an audit's pricings, latest first, with their runs."""
    return case.pricings.select_related("asked_by").prefetch_related(Prefetch("runs", runs_for(user)))


def latest_runs(pricing: Pricing) -> list[Run]:
    """Return a pricing's latest run for each market day. An earlier one was started again."""
    latest = {run.day_id: run for run in sorted(pricing.runs.all(), key=lambda run: run.pk)}
    return list(latest.values())
