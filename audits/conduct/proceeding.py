"""What a Rules of Conduct case adds to the case page."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.utils import timezone

from audits.cases.models import Case
from audits.cases.proceedings import Offer, Proceeding, StepPage
from audits.cases.selectors.histories import assessment_of, history_of, pack_of
from audits.conduct.models import Charge
from audits.conduct.selectors import lookups
from audits.conduct.selectors.sanctions import DETERMINED, owed
from audits.conduct.services import meter_data, results, settlement
from compliance.accounts.models import Role, User
from rules.engine.standard import CLOSED
from rules.engine.values import Facts, plain
from rules.procedure.assessment import Assessment

_TO_DETERMINE = {"to_determine", "to_revise"}


def _awaits_determination(assessment: Assessment, user: User) -> bool:
    return assessment.standing.status in _TO_DETERMINE


def _context(case: Case, user: User, as_of: datetime | None) -> dict[str, Any]:
    charges = case.charges.filter(recorded_at__lte=as_of) if as_of else case.charges.all()
    found = lookups.sanction_of(case, user, as_of)
    shown = found["proposed"] or found["determined"]
    returned = lookups.returned_in(case, user) if user.is_audit_staff and not as_of else None
    status = case.status  # type: ignore[attr-defined]  # `cases_for` adds it
    collected = returned and (status == CLOSED or not returned["adjustment"])
    return {
        **found,
        "violation": _subject(case),
        "charges": charges.order_by("pk"),
        "may_revise": found["proposed"] and user.role == Role.AUDIT_LEAD and status == "to_assess",
        "returned": returned,
        "may_return": collected and user.role == Role.AUDIT_LEAD,
        "has_hours": not as_of and shown and any("owes_market" in fired["facts"] for fired in shown["trace"]),
    }


def _subject(case: Case) -> dict[str, Any]:
    """No more than the notice says, since the coordinator reads it."""
    facts = history_of(case).until(timezone.now()).facts()
    return {name: plain(facts.get(f"opened_{name}")) for name in ("rule", "violation_date")}


def _facts(case: Case, user: User) -> Facts:
    found = {"names_resource": case.resource_id is not None}
    if "penalty_owed" not in pack_of(case).types:  # the pack of release 0.1.0 asks for it
        return found
    assessment = assessment_of(case, timezone.now())
    facts = assessment.standing.facts
    # A statement may be recorded after a limit that it met, when the penalty seems to have lapsed.
    penalty = owed(assessment.history.pack, facts) if facts[DETERMINED] else None
    return {**found, "penalty_owed": penalty or facts.get("determined_amount")}


def _amounts(assessment: Assessment) -> dict[str, Decimal]:
    due = settlement.charges_due(assessment) if assessment.standing.facts[DETERMINED] else {}
    return {f"{Charge.Code(code).label} charged": amount for code, amount in due.items()}


def _next_step(user: User, page: Mapping[str, Any], offered: Sequence[Offer]) -> Offer | None:
    """A notice may be given again, but is the next step only while it is needed."""
    standing, steps = page["assessment"].standing, {step.event: step for step in offered}
    undecided = standing.facts.get("excuse_clock") in {"open", "missed"}
    if undecided and standing.status in _TO_DETERMINE and "excuse_decided" in steps:
        return steps["excuse_decided"]
    if (page["proposed"] or {}).get("needs_new_results") and results.NOTIFIED in steps:
        return steps[results.NOTIFIED]
    given = {
        name for name in ("notice_given", results.NOTIFIED) if standing.facts[name] or standing.status == "with_ferc"
    }
    return next((step for step in offered if not (step.aside or step.by_letter or step.event in given)), None)


CONDUCT = Proceeding(
    steps=(
        StepPage(DETERMINED, "conduct-determine", "Determine the sanction", _awaits_determination),
        StepPage(meter_data.EVENT, "conduct-meter-data", "Enter the meter data"),
    ),
    template="conduct/case.html",
    context=_context,
    subject=_subject,
    facts=_facts,
    amounts=_amounts,
    next_step=_next_step,
    table=results.table,
)
