"""What the shadow market's pages share, and its part of an audit's page."""

from decimal import Decimal
from typing import Any

from django import template

from audits.cases.models import Case
from audits.shadow_markets.forms import LimitsForm
from audits.shadow_markets.models import Status
from audits.shadow_markets.selectors.results import percent
from audits.shadow_markets.views import impact
from compliance.accounts.models import User
from rules.markets.result import STATEMENT

register = template.Library()
_TONES = {
    **dict.fromkeys([Status.OPTIMAL, Status.WITHIN_GAP], "good"),
    **dict.fromkeys([Status.UNCLAIMED, Status.INTERRUPTED, Status.STOPPED], "warn"),
    **dict.fromkeys([Status.WAITING, Status.RUNNING], "busy"),
    Status.FAILED: "bad",
}


@register.simple_tag
def estimate() -> str:
    return STATEMENT


@register.filter
def as_percent(fraction: Decimal | str | None) -> str:
    return "" if fraction is None or fraction == "" else percent(Decimal(fraction))


@register.inclusion_tag("parts/badge.html")
def run_badge(status: str) -> dict[str, str]:
    return {"tone": _TONES.get(Status(status), "plain"), "text": str(Status(status).label)}


@register.inclusion_tag("shadow_markets/on_case.html")
def market_impact(case: Case, user: User) -> dict[str, Any]:
    """Show audit staff the latest pricing of an audit, or the button that asks for one."""
    return impact.shown(case, user, most=1) | {"form": LimitsForm()} if user.is_audit_staff else {}
