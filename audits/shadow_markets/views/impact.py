"""What an audit's unsupported requests cost."""

from typing import Any

from audits.cases.models import Case
from audits.request_audits.selectors.supported import standing_determination
from audits.shadow_markets.forms import LimitsForm
from audits.shadow_markets.models import Pricing
from audits.shadow_markets.selectors import lookups, pricings
from audits.shadow_markets.services import pricing
from compliance.accounts.models import User
from compliance.web.views import ServiceForm


def shown(case: Case, user: User, most: int | None = None) -> dict[str, Any]:
    """Return an audit's pricings, latest first, and whether it can be priced now."""
    standing = standing_determination(case)

    def one(each: Pricing) -> dict[str, Any]:
        runs = lookups.latest_runs(each)
        return {
            "pricing": each,
            "stands": standing is not None and standing.event.pk == each.determination_id,
            "requests": list(pricings.request_lines(each.requests)),
            "unpriced": sum(not request["changes"] for request in each.requests),
            "runs": [(run, pricings.figures(run.outcome.summary)[:3] if run.has_result else []) for run in runs],
        }

    found = [one(each) for each in lookups.pricings_of(case, user)[:most]]
    return {"case": case, "can_price": standing is not None, "pricings": found}


class ImpactPage(ServiceForm):
    template_name = "shadow_markets/impact.html"
    form_class = LimitsForm
    initial = {"gap": (pricing.GAP * 100).normalize()}
    title = "Market impact"

    def prepare(self) -> None:
        self.case = lookups.audit_for(self.user, self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(method=pricings.SUPPORTED_BIDS, **shown(self.case, self.user), **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        return pricing.price(self.case, by=self.user, **data).get_absolute_url()
