"""What a claim adds to the case page and the API."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from audits.cases.models import Case
from audits.cases.proceedings import Proceeding, StepPage
from audits.cases.selectors.histories import pack_of
from audits.cost_recovery.selectors import basis_of, claims_beside, request_of
from audits.cost_recovery.services import request_facts
from audits.cost_recovery.shortfalls import ChangeRequest, shortfall
from compliance.accounts.models import User
from rules.engine.fallback import declared
from rules.engine.pack import Pack
from rules.engine.standard import OPENED
from rules.engine.values import Facts
from rules.procedure.assessment import Assessment


def _context(case: Case, user: User, as_of: datetime | None) -> dict[str, Any]:
    request = request_of(case)
    return {"filed": request, "basis": basis_of(case), "beside": () if as_of else claims_beside(case, request)}


def _facts(case: Case, user: User) -> Facts:
    """The notice brings its own, as the case does not name its request until then."""
    if not case.events.exists():
        return {}
    pack, request = pack_of(case), request_of(case)
    return declared(pack, {**request_facts(request, case), "limit_now": _limit_now(case, request, pack)})


def _limit_now(case: Case, request: ChangeRequest, pack: Pack) -> Decimal | None:
    """The limit again, if the request has since been granted in part. A later correction of a price moves nothing."""
    short = shortfall(request, pack)
    if short.used is None or not short.fired.gives["granted"]:
        return None
    return short.limit(short.used, Decimal(case.events.get(type=OPENED).data["quantity"]))


def _amounts(assessment: Assessment) -> dict[str, Decimal]:
    labels = {"verified_amount": "Amount verified", "ferc_decided_amount": "Amount allowed by FERC"}
    facts = assessment.standing.facts
    return {label: amount for name, label in labels.items() if isinstance(amount := facts.get(name), Decimal)}


COST_RECOVERY = Proceeding(
    opens=StepPage("opened", "cost-recovery", "Choose a request to claim on"),
    template="cost_recovery/case.html",
    fuel_documents=True,
    context=_context,
    subject=basis_of,
    facts=_facts,
    amounts=_amounts,
)
