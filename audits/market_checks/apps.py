from datetime import datetime
from typing import Any

from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.market_checks"

    def ready(self) -> None:
        from audits.cases.proceedings import PROCEEDINGS, Proceeding
        from audits.market_checks import verification
        from audits.market_checks.services.reviewing import INQUIRY
        from compliance.ledger.verification import CHECKS

        PROCEEDINGS[INQUIRY] = Proceeding(template="market_checks/case.html", context=_findings)
        CHECKS["market checks"] = verification.check_findings


def _findings(case: Any, user: Any, as_of: datetime | None) -> dict[str, Any]:
    reviews = case.finding_reviews.select_related("finding__run") if user.is_audit_staff else ()
    return {"findings": [review.finding for review in reviews]}
