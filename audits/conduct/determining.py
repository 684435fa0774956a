"""Determining a sanction (37.8.7). The rules give the amount; an audit lead confirms the one that was shown."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import transaction

from audits.cases.histories import assessment_of
from audits.cases.models import Case, Event
from audits.cases.services import begin, record
from audits.conduct.working import DETERMINED, kept, last_determination, record_of
from compliance.accounts.models import User
from rules.conduct.records import Record
from rules.conduct.violations import NOTHING, Sanction
from rules.costs.working import ruled
from rules.errors import InputError
from rules.procedure.assessment import Assessment
from rules.procedure.standing import order_refusals

_LONGEST_WORKING = 40  # lines in the letter; the case page has them all
_TOTALS = 4  # the penalty, the adjustment, and any change to them


@dataclass(frozen=True)
class Proposal:
    """`worked` is what the rules give, and `sanction` what may still be imposed of that."""

    record: Record
    worked: Sanction
    sanction: Sanction


def propose(case: Case, assessment: Assessment) -> Proposal:
    """InputError or Refusal says what is lacking."""
    pack, facts = assessment.history.pack, assessment.standing.facts
    pack.enforce("facts_needed", facts)
    inputs = record_of(case, assessment.as_of)
    sanction = worked = inputs.sanction()
    if worked.amount is None:
        raise InputError(worked.trace[-1].because)
    for step in pack.findings("revision", {**facts, "worked_amount": worked.amount})[:1]:
        amount, adjustment = (_money(facts.get(name)) for name in ("assessed_amount", "determined_market_adjustment"))
        sanction = replace(
            worked,
            kind="penalty" if amount else "warning" if facts["determined_sanction"] == "warning" else "none",
            amount=amount,
            market_adjustment=min(worked.market_adjustment, adjustment) if amount else NOTHING,
            needs_ferc_approval=False,
            trace=[*worked.trace, step],
            working=[*worked.working, ruled("Within the time limits", step, amount)],
        )
    return Proposal(inputs, worked, sanction)


@transaction.atomic
def determine(
    case: Case, *, by: User, sanction: str, amount: Decimal, findings: str, officer: str, now: datetime | None = None
) -> Event:
    """`sanction` and `amount` are those that the lead read. If the rules now give others, nothing is recorded."""
    now = begin(case, DETERMINED, by=by, now=now)
    assessment = assessment_of(case, now)
    for step in order_refusals(assessment.history.pack, DETERMINED, assessment.standing.facts):
        raise step.refusal()
    proposal = propose(case, assessment)
    found = proposal.sanction
    stored = {**proposal.record.as_json(kept), "result": proposal.worked.as_json(), "imposed": found.as_json()}
    last = last_determination(case)
    unchanged = last and all(last.details["sanction"][part] == stored[part] for part in ("entry", "imposed"))
    data = {
        "sanction": found.kind,
        "amount": found.amount,
        "market_adjustment": found.market_adjustment or None,
        "participant": proposal.record.entry.violation.participant,
        "officer": officer,
        "findings": findings,
        "working": _in_words(found),
    }
    facts = {
        "as_shown": (sanction, amount) == (found.kind, found.amount),
        "needs_ferc_approval": found.needs_ferc_approval,
        "same_as_before": bool(unchanged) and assessment.standing.status != "to_revise",
    }
    return record(case, DETERMINED, by=by, data=data, details={"sanction": stored}, facts=facts, now=now)


def _in_words(sanction: Sanction) -> str:
    """For the letter: the rules that gave no line of their own, then the arithmetic in its order."""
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
