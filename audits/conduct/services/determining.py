"""Determining a sanction (37.8.7). The rules give the amount; an audit lead confirms the one that was shown."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import transaction

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import assessment_of
from audits.cases.services.recording import begin, record
from audits.conduct.selectors.sanctions import DETERMINED, last_determination, record_of
from compliance.accounts.models import User
from compliance.rulebook.services import keep_pack
from rules import words
from rules.conduct.records import Record
from rules.conduct.violations import NOTHING, Sanction
from rules.costs.working import ruled
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.procedure.assessment import Assessment
from rules.procedure.history import History
from rules.procedure.standing import order_refusals

STATED, HEAVIER = "sanction_stated", "heavier_than_stated"
_WEIGHTS: dict[object, int] = {None: 0, "none": 0, "referral": 0, "warning": 1, "penalty": 2}
_Weight = tuple[int | Decimal, ...]  # of the kind, the penalty and the market adjustment
_REMARKS = {"cautions", "needs_new_results"}
_LONGEST_WORKING = 40  # lines in the letter; the case page has them all
_TOTALS = 4  # the penalty, the adjustment, and any change to them


@dataclass(frozen=True)
class Proposal:
    """`worked` is what the rules give, and `sanction` what may still be imposed of that."""

    record: Record
    worked: Sanction
    sanction: Sanction


def propose(case: Case, assessment: Assessment) -> Proposal:
    """Work out the sanction that the rules give now. An InputError or a Refusal says what is lacking."""
    pack, facts = assessment.history.pack, assessment.standing.facts
    pack.enforce("facts_needed", facts)
    inputs = record_of(case, assessment.as_of)
    sanction = worked = inputs.sanction()
    if worked.amount is None:
        raise InputError(worked.trace[-1].because)
    if limits := pack.findings("revision", {**facts, "worked_amount": worked.amount}):
        amount, adjustment = (_money(facts.get(name)) for name in ("assessed_amount", "determined_market_adjustment"))
        sanction = replace(
            worked,
            kind="penalty" if amount else "warning" if facts["determined_sanction"] == "warning" else "none",
            amount=amount,
            market_adjustment=min(worked.market_adjustment, adjustment) if amount else NOTHING,
            needs_ferc_approval=False,
            trace=[*worked.trace, limits[0]],
            working=[*worked.working, ruled("Within the time limits", limits[0], amount)],
        )
    return Proposal(inputs, worked, sanction)


@transaction.atomic
def determine(
    case: Case, *, by: User, sanction: str, amount: Decimal, findings: str, officer: str, now: datetime | None = None
) -> Event:
    """Record the determination.

    `sanction` and `amount` are those that the lead read. If the rules now give others, nothing is recorded.
    """
    now = begin(case, DETERMINED, by=by, now=now)
    assessment = assessment_of(case, now)
    if refusals := order_refusals(assessment.history.pack, DETERMINED, assessment.standing.facts):
        raise refusals[0].refusal()
    proposal = propose(case, assessment)
    found = proposal.sanction
    stored = {**proposal.record.as_json(_keep), "result": proposal.worked.as_json(), "imposed": found.as_json()}
    last = last_determination(case)
    before = last.details["sanction"] if last else None
    unchanged = before and before["entry"] == stored["entry"] and same_result(before["imposed"], stored["imposed"])
    data = {
        "sanction": found.kind,
        "amount": found.amount,
        "market_adjustment": found.market_adjustment or None,
        "participant": proposal.record.entry.violation.participant,
        "officer": officer,
        "findings": findings,
        "excuse": _excuse_in_words(assessment.history),
        "working": in_words(found),
    }
    facts = {
        **notice_facts(found, assessment),
        "as_shown": (sanction, amount) == (found.kind, found.amount),
        "needs_ferc_approval": found.needs_ferc_approval,
        "same_as_before": bool(unchanged) and assessment.standing.status != "to_revise",
    }
    return record(case, DETERMINED, by=by, data=data, details={"sanction": stored}, facts=facts, now=now)


def same_result(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Return whether two stored sanctions agree, apart from their cautions and any need for new results."""
    return all(one.get(name) == other.get(name) for name in (one.keys() | other.keys()) - _REMARKS)


def notice_facts(sanction: Sanction, assessment: Assessment) -> dict[str, bool]:
    """Tell a pack that asks whether the sanction is heavier than any that the participant has been told of."""
    if HEAVIER not in assessment.history.pack.types:
        return {}
    facts = assessment.standing.facts
    weight: _Weight = (_WEIGHTS[sanction.kind], _money(sanction.amount), _money(sanction.market_adjustment))
    told: list[_Weight] = [
        (
            _WEIGHTS[facts.get(f"{step}_sanction")],
            _money(facts.get(f"{step}_amount")),
            _money(facts.get(f"{step}_market_adjustment")),
        )
        for step in (STATED, DETERMINED)
    ]
    return {HEAVIER: all(any(now > then for now, then in zip(weight, each, strict=True)) for each in told)}


def _keep(pack: Pack) -> dict[str, Any]:
    """Store the pack, and return what names it for good, with the readings chosen in it."""
    chosen = {name: pack.parameters[name] for name, each in pack.file.parameters.items() if each.reading}
    return {"digest": keep_pack(pack), "parameters": chosen}


def _excuse_in_words(history: History) -> str | None:
    """Staff's reasons are private, unless they refuse a claim under rules that warned them of this."""
    facts, last = history.facts(), {event.type: event for event in history.events}
    if not (decision := last.get("excuse_decided")):
        return None
    accepted, days = str(facts["excuse_decided_excuse"]), facts["excuse_decided_days"]
    said = [f"Accepted: {words.name(accepted)}{f', for {days} of the days' if days else ''}."]
    if accepted == "no_excuse":
        said = ["No excuse is accepted."]
    claims = (
        e.fields.get("excuse") for e in history.events if e.type == "evidence_presented" and e.order < decision.order
    )
    if refused := [str(claim) for claim in dict.fromkeys(claims) if claim and claim != accepted]:
        said.append(f"Claimed, and not accepted: {'; '.join(map(words.name, refused))}.")
        if "excuse" in history.under_earlier_pack(lambda event: event.order > decision.order).pack.procedure.clocks:
            said.append(f"Reasons: {facts['excuse_decided_reasons']}")
    return "\n".join(said)


def in_words(sanction: Sanction) -> str:
    """Explain the sanction for its letter: the rules that gave no line of their own, then the arithmetic in order."""
    lines = sanction.working
    said = [
        f"{e.because} (Section {e.section})"
        for e in sanction.trace
        if all(e.because not in line.arithmetic for line in lines)
    ]
    if sanction.follows:
        said.append(f"Counted before it: {', '.join(sanction.follows)}.")
    if len(lines) > _LONGEST_WORKING:
        said, lines = [*said, "The value of each Trading Day is on the case page."], lines[-_TOTALS:]
    sums = (f"{e.label}: {e.shown}. {e.arithmetic.removesuffix('.')}. (Section {e.section})" for e in lines)
    return "\n".join([*said, *sums])


def _money(value: Any) -> Decimal:
    return Decimal(value or NOTHING)
