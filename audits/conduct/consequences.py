"""What follows a step in a case with a sanction: its lines for settlement, and the sanctions that it unsettles."""

from collections import defaultdict
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db.models import Sum

from audits.cases import journal
from audits.cases.models import Case, Event
from audits.conduct.matters import KIND
from audits.conduct.models import Charge
from audits.conduct.working import DETERMINED, last_determination, owed, standing_violations, violation_of
from compliance.ledger.services import seal
from rules.conduct.ladders import Ladders, same_name
from rules.conduct.records import outcome
from rules.conduct.sections import section_of
from rules.conduct.violations import NOTHING, Violation
from rules.engine.values import Facts
from rules.procedure.assessment import Assessment

_OUTDATED = "sanction_outdated"
_CHANGE_THE_FACTS = {
    "order_facts_entered",
    "outage_facts_entered",
    "delay_entered",
    "meter_data_entered",
    "excuse_decided",
    "ferc_decided",
}
_CHANGE_WHAT_STANDS = {DETERMINED, "assessed", "appeal_decided", "discovery_limit_passed", "violation_limit_passed"}


def follow(case: Case, event: Event, assessment: Assessment, *, suspension_changed: bool) -> None:
    facts, now = assessment.standing.facts, event.recorded_at
    if case.kind != KIND or not facts[DETERMINED]:
        return
    _charge(case, assessment, now)
    if event.type in _CHANGE_WHAT_STANDS:
        _climb_again(case, now)
    elif event.type in _CHANGE_THE_FACTS and (last := last_determination(case)):
        determined = Violation.model_validate(last.details["sanction"]["entry"]["violation"])
        if violation_of(case, assessment.history) != determined:
            _outdate(case, facts, case, now)


def charges_due(assessment: Assessment) -> dict[int, Decimal]:
    """What the case's lines should add up to, by charge code."""
    facts: dict[str, Any] = dict(assessment.standing.facts)
    penalty = owed(assessment.history.pack, facts)
    adjustment = None if penalty is None else facts.get("determined_market_adjustment")
    return {Charge.Code.PENALTY: penalty or NOTHING, Charge.Code.METER_ADJUSTMENT: adjustment or NOTHING}


def charged(case: Case) -> dict[int, Decimal]:
    return dict(case.charges.order_by().values_list("code").annotate(Sum("amount")))


def _charge(case: Case, assessment: Assessment, now: datetime) -> None:
    facts: dict[str, Any] = dict(assessment.standing.facts)
    before, why = charged(case), assessment.history.pack.decide("owed", facts).because
    for code, amount in charges_due(assessment).items():
        if difference := amount - before.get(code, NOTHING):
            line = Charge.objects.create(
                code=code,
                coordinator_id=case.coordinator_id,
                participant=facts["determined_participant"],
                amount=difference,
                trade_date=facts["opened_violation_date"],
                section=section_of(facts["opened_rule"]),
                description=f"A change to what was charged. {why}" if code in before else "As determined.",
                case=case,
                recorded_at=now,
            )
            seal(line)


def _climb_again(cause: Case, now: datetime) -> None:
    """A violation that is overturned, or found late, moves the participant's later ones on their ladders."""
    ladders: dict[str, Ladders] = defaultdict(Ladders)
    for each in standing_violations(cause.coordinator_id, now):
        again = each.entry.judged(ladders[same_name(each.entry.violation.participant)])
        if outcome(again.as_json()) != outcome(each.result) and each.facts.get("appeal_decided_outcome") != "modified":
            _outdate(each.case, each.facts, cause, now)


def _outdate(case: Case, facts: Facts, cause: Case, now: datetime) -> None:
    if (latest := facts["determined_count"]) and facts.get(f"{_OUTDATED}_determination") != latest:
        entry = journal.proposed(_OUTDATED, now, {"determination": latest, "cause": cause.reference})
        journal.append(case, entry, now=now)
