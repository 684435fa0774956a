"""The letter that countersigning a draft would issue now, and what it would do. Nothing is recorded."""

from dataclasses import dataclass
from datetime import datetime

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import assess_history, history_of
from audits.cases.selectors.letter_text import LetterText, letter_text
from audits.cases.services import journal
from audits.request_audits.selectors import outcomes
from audits.request_audits.selectors.determinations import DETERMINED
from audits.request_audits.selectors.review import RequestReview, Review
from compliance.accounts.models import User
from rules import words
from rules.procedure.casefile import read_fields
from rules.procedure.suspensions import Suspension


@dataclass(frozen=True)
class DraftLetter:
    """`letter` is None under rules that give a determination no notice."""

    draft: Event
    overtaken: bool
    departures: list[RequestReview]
    suspension: Suspension | None
    letter: LetterText | None

    @property
    def consequence(self) -> str:
        if self.suspension is None:
            return "Countersigning closes the case, with no suspension."
        until = f", until {words.instant(self.suspension.ends)}" if self.suspension.ends else ""
        return f"Countersigning now suspends this resource for {self.suspension.days} days{until}."


def draft_letter(case: Case, draft: Event, review: Review, *, by: User, now: datetime) -> DraftLetter:
    """Work out the letter and the suspension that would follow if `by` countersigned the draft now."""
    history, now = history_of(case), now.replace(microsecond=0)
    spec = history.pack.procedure.events[DETERMINED]
    entry = journal.proposed(DETERMINED, now, read_fields(spec, draft.data))
    assessment = assess_history(case, history.plus(entry), now)
    decided = outcomes.of_draft(draft, review)
    event = Event(
        case=case,
        type=DETERMINED,
        at=now,
        recorded_at=now,
        actor=by,
        role=by.role,
        data=draft.data,
        particulars={"outcomes": decided},
    )
    letter = letter_text(case, event, assessment, spec.notice) if spec.notice else None
    # A determination that was struck out leaves its lifted suspension behind.
    suspension = assessment.suspension if assessment.suspension and not assessment.suspension.lifted else None
    chosen = {each["request"]: each["outcome"] for each in decided}
    departures = [item for item in review.requests if outcomes.Outcome(item, chosen.get(item.request.pk)).departs]
    return DraftLetter(draft, outcomes.is_overtaken(draft, review), departures, suspension, letter)
