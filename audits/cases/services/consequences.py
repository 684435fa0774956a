"""What a step would do to its own case. `recording.preview` gives what it would do to suspensions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors.histories import assess_history, history_of
from audits.cases.services import recording
from compliance.accounts.models import User
from rules import words
from rules.amending.impact import Results, Shift, shifts
from rules.engine.trace import FiredRule
from rules.procedure.assessment import Assessment


@dataclass(frozen=True)
class Consequence:
    """`remarks` are those that the rules would newly make."""

    changes: list[Shift]
    remarks: list[FiredRule]
    coordinator_told: bool
    letter: bool


def of_step(case: Case, type: str, data: Mapping[str, Any], *, by: User) -> Consequence:
    """Work out how a step would change the case's status, deadlines and amounts, and record nothing."""
    if by.is_coordinator:  # the answer may rest on entries that only staff can see
        raise PermissionDenied("Only those who decide a case may preview a decision.")
    now, past = timezone.now().replace(microsecond=0), history_of(case)
    future = recording.with_step(case, past, type, data, by=by, now=now)
    before, after = (assess_history(case, history, now) for history in (past, future))
    said = {fired.because for fired in before.findings}
    spec = past.pack.procedure.events[type]
    notice = spec.notice if future.is_disclosed and not spec.internal else None
    return Consequence(
        shifts(_results(case, before), _results(case, after)),
        [fired for fired in after.findings if fired.because not in said],
        coordinator_told=bool(notice and "coordinator" in notice.to),
        letter=bool(notice and notice.letter),
    )


def _results(case: Case, assessment: Assessment) -> Results:
    standing = assessment.standing
    found: Results = {"status": ("Status", assessment.history.pack.procedure.statuses[standing.status])}
    for name, deadline in standing.deadlines.items():
        promise = f", with a promise to wait until {words.day(deadline.promised)}" if deadline.promised else ""
        due = "" if deadline.state == "dropped" else f", due {words.day(deadline.due)}{promise}"
        state = words.sentence_case(words.name(deadline.state))
        found[f"clock {name}"] = deadline.clock.label, f"{state}{due}"
    for label, amount in proceeding_of(case).amounts(assessment).items():
        found[f"amount {label}"] = label, words.money(amount)
    return found
