"""What a claim adds to the case page and the API."""

from datetime import datetime
from typing import Any

from audits.cases.models import Case
from audits.cases.proceedings import Proceeding, StepPage
from audits.cost_recovery.selectors import basis_of, claims_beside, request_of
from audits.cost_recovery.services import standing_of
from compliance.accounts.models import User
from rules.engine.values import Facts


def _context(case: Case, user: User, as_of: datetime | None) -> dict[str, Any]:
    request = request_of(case)
    return {"filed": request, "basis": basis_of(case), "beside": () if as_of else claims_beside(case, request)}


def _facts(case: Case, user: User) -> Facts:
    """The notice brings its own, as the case does not name its request until then."""
    return standing_of(request_of(case), case) if case.events.exists() else {}


COST_RECOVERY = Proceeding(
    opens=StepPage("opened", "cost-recovery", "Choose a request to claim on"),
    template="cost_recovery/case.html",
    fuel_documents=True,
    context=_context,
    subject=basis_of,
    facts=_facts,
)
