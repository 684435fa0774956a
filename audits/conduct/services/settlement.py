"""What follows a step in a case with a sanction: its lines for settlement, and the sanctions that it unsettles."""

from collections import defaultdict
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Sum

from audits.cases.models import Case, Event
from audits.cases.services import journal
from audits.cases.services.recording import record_consequence
from audits.conduct.models import Charge
from audits.conduct.selectors import sanctions
from audits.conduct.selectors.sanctions import DETERMINED
from audits.conduct.services import results
from audits.conduct.services.opening import KIND
from compliance.ledger.services import seal
from compliance.registry.models import Coordinator
from rules.conduct.ladders import Ladders
from rules.conduct.records import outcome
from rules.conduct.sections import section_of
from rules.conduct.violations import NOTHING, Violation
from rules.engine.values import Facts
from rules.procedure.assessment import Assessment
from rules.procedure.history import History

_OUTDATED, _RAISED = "sanction_outdated", "penalty_raised"
_CHANGE_THE_FACTS = {
    "order_facts_entered",
    "outage_facts_entered",
    "delay_entered",
    "meter_data_entered",
    "excuse_decided",
    "review_recorded",
    "ferc_decided",
}
_CHANGE_WHAT_COUNTS = {DETERMINED, "assessed", "appeal_decided", "discovery_limit_passed", "violation_limit_passed"}


def follow(case: Case, event: Event, assessment: Assessment, *, suspension_changed: bool) -> None:
    """Act on a new event: keep a statement of results, charge what is due, and mark any sanction that it outdates."""
    if case.kind != KIND:
        return
    facts, now = assessment.standing.facts, event.recorded_at
    if event.type == results.NOTIFIED:
        results.keep_statement(case, event, assessment)
    if not facts[DETERMINED]:
        return
    _charge(case, assessment, now)
    _keep_limits(case, event, assessment)
    if event.type in _CHANGE_WHAT_COUNTS:
        _climb_again(case, str(facts["determined_participant"]), now)
    elif event.type in _CHANGE_THE_FACTS and (last := sanctions.last_determination(case)):
        determined = Violation.model_validate(last.details["sanction"]["entry"]["violation"])
        if sanctions.violation_of(case, assessment.history) != determined:
            _outdate(case, facts, case, now)


def charges_due(assessment: Assessment) -> dict[int, Decimal]:
    """Return what the case's lines should add up to, by charge code."""
    pack, facts = assessment.history.pack, assessment.standing.facts
    penalty = sanctions.owed(pack, facts)
    adjustment = NOTHING if penalty is None else _adjustment(facts)
    if pack.decide("owed", facts).gives.get("increase_lapsed"):
        adjustment = min(adjustment, _adjustment_assessed(assessment.history))
    return {Charge.Code.PENALTY: penalty or NOTHING, Charge.Code.METER_ADJUSTMENT: adjustment}


def _adjustment(facts: Facts) -> Decimal:
    amount = facts.get("determined_market_adjustment")
    return amount if isinstance(amount, Decimal) else NOTHING


def _adjustment_assessed(history: History) -> Decimal:
    """The market adjustment as it stood when the penalty was last put on a statement."""
    assessed = [event for event in history.events if event.type == "assessed"]
    return _adjustment(history.as_known_to(assessed[-1]).facts()) if assessed else NOTHING


def charged(case: Case) -> dict[int, Decimal]:
    """Return what the case's lines add up to so far, by charge code."""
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


def _keep_limits(case: Case, event: Event, assessment: Assessment) -> None:
    """Start the time to assess a penalty that has risen, or end it once there is nothing to assess."""
    pack, facts = assessment.history.pack, assessment.standing.facts
    if _RAISED not in pack.procedure.events or not event.actor_id:
        return
    if name := pack.decide("increase", facts).gives.get("event"):
        fields = {"determination": facts["determined_count"] or 0} if name == _RAISED else {}
        record_consequence(case, str(name), fields, at=event.at, now=event.recorded_at)


def _climb_again(cause: Case, participant: str, now: datetime) -> None:
    """A violation that is overturned, or found late, moves the participant's later ones on their ladders."""
    # To wait for another coordinator's lock while holding this one could deadlock, so a busy one is seen to afterwards.
    coordinators = Coordinator.objects.filter(pk__in=sanctions.cases_of(participant).values("coordinator"))
    free = coordinators.select_for_update(no_key=True, skip_locked=True).values_list("pk", flat=True)
    _outdate_moved(cause, participant, {*free}, now)
    transaction.on_commit(partial(_climb_elsewhere, cause, participant), robust=True)


def _climb_elsewhere(cause: Case, participant: str) -> None:
    """This also finds a sanction that was determined with another coordinator at the same moment."""
    if len(coordinators := set(sanctions.cases_of(participant).values_list("coordinator", flat=True))) > 1:
        for coordinator in coordinators:
            with transaction.atomic():
                _outdate_moved(cause, participant, {coordinator}, journal.lock(coordinator, None))


def _outdate_moved(cause: Case, participant: str, locked: set[int], now: datetime) -> None:
    ladders: dict[int | None, Ladders] = defaultdict(Ladders)  # of each coordinator, and of all together
    for each in sanctions.counted_violations(participant, now):
        together, apart = (each.entry.judged(ladders[key]) for key in (None, each.case.coordinator_id))
        moved = outcome((together if each.crosses else apart).as_json()) != outcome(each.result)
        if moved and each.case.coordinator_id in locked and each.facts.get("appeal_decided_outcome") != "modified":
            _outdate(each.case, each.facts, cause, now)


def _outdate(case: Case, facts: Facts, cause: Case, now: datetime) -> None:
    if (latest := facts["determined_count"]) and facts.get(f"{_OUTDATED}_determination") != latest:
        named = cause.reference if cause.coordinator_id == case.coordinator_id else "a case with another coordinator"
        # Another coordinator's case may have had a step since `now` was read.
        now = max(now, case.events.values_list("recorded_at", flat=True).latest("pk"))
        record_consequence(case, _OUTDATED, {"determination": latest, "cause": named}, now=now)
