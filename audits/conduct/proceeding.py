"""What a Rules of Conduct case adds to the case page."""

from datetime import datetime
from typing import Any

from django.utils import timezone

from audits.cases.histories import assessment_of, history_of
from audits.cases.models import Case
from audits.cases.proceedings import Proceeding, StepPage
from audits.conduct import meter_data, selectors
from audits.conduct.working import DETERMINED, owed
from compliance.accounts.models import Role, User
from rules.engine.values import Facts, plain
from rules.procedure.assessment import Assessment


def _awaits_determination(assessment: Assessment, user: User) -> bool:
    return assessment.standing.status in {"to_determine", "to_revise"}


def _context(case: Case, user: User, as_of: datetime | None) -> dict[str, Any]:
    charges = case.charges.filter(recorded_at__lte=as_of) if as_of else case.charges.all()
    found, matter = selectors.sanction_of(case, user, as_of), _subject(case)
    shown = found["proposed"] or found["determined"]
    return {
        **found,
        "matter": matter,
        "charges": charges.order_by("pk"),
        "may_revise": found["proposed"] and user.role == Role.AUDIT_LEAD and vars(case)["status"] == "to_assess",
        "has_hours": not as_of and shown and any("owes_market" in step["facts"] for step in shown["trace"]),
    }


def _subject(case: Case) -> dict[str, Any]:
    """No more than the notice says, since the coordinator reads it."""
    facts = history_of(case).until(timezone.now()).facts()
    return {name: plain(facts.get(f"opened_{name}")) for name in ("rule", "violation_date")}


def _facts(case: Case, user: User) -> Facts:
    assessment = assessment_of(case, timezone.now())
    facts = assessment.standing.facts
    # A statement may be recorded after a limit that it met, when the penalty seems to have lapsed.
    penalty = owed(assessment.history.pack, facts) if facts[DETERMINED] else None
    return {"names_resource": case.resource_id is not None, "penalty_owed": penalty or facts.get("determined_amount")}


CONDUCT = Proceeding(
    steps=(
        StepPage(DETERMINED, "conduct-determine", "Determine the sanction", _awaits_determination),
        StepPage(meter_data.EVENT, "conduct-meter-data", "Enter the meter data"),
    ),
    template="conduct/case.html",
    context=_context,
    subject=_subject,
    facts=_facts,
)
