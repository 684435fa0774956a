"""How the lists of cases and suspensions are sorted and exported."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.utils import timezone

from audits.cases.models import Suspension
from audits.cases.selectors.next_actions import NextAction
from audits.desk.selectors.outcomes import DECISION, Step
from compliance.web.exports import Cell, Column
from rules import words
from rules.procedure.suspensions import state_of


def _state(row: Suspension) -> str:
    return state_of(row.starts, row.ends, timezone.now(), lifted=row.lifted).capitalize()


@dataclass(frozen=True)
class CaseRow(NextAction):
    """`steps` are the case's `outcomes.milestones`."""

    steps: Mapping[str, Step]


def _of_step(heading: str, name: str, value: Callable[[Step], Cell] = lambda step: step.at) -> Column:
    return Column(heading, lambda row: value(row.steps[name]) if name in row.steps else None)


def _outcome(step: Step) -> str:
    return words.sentence_case(words.name(step.outcome))


def _suspended(heading: str, value: Callable[[Suspension], Cell]) -> Column:
    return Column(heading, lambda row: value(row.case.suspension) if hasattr(row.case, "suspension") else None)


def _until(row: Suspension) -> Cell:
    return row.ends or "No end date while ADR is pending"


# These read a `CaseRow`.
CASES = (
    Column("Case", lambda row: row.case.reference, "case", "pk"),
    Column("Kind", lambda row: row.kind),
    Column("Resource ID", lambda row: str(row.case.resource or ""), "resource", "resource__resource_id"),
    Column("Coordinator ID", lambda row: row.case.coordinator.code),
    Column("Coordinator", lambda row: row.case.coordinator.name, "coordinator", "coordinator__name"),
    Column("Status", lambda row: row.status_label, "status"),
    Column("Whose move", lambda row: row.party),
    Column("Next deadline", lambda row: row.deadline and row.deadline.label),
    Column("Due", lambda row: row.deadline and row.deadline.due, "due"),
    Column("Business Days left", lambda row: row.days_left),
    Column("Overdue", lambda row: "Yes" if row.overdue else "No"),
    Column("Assigned to", lambda row: str(row.case.assignee or ""), "assignee", "assignee__username"),
    Column("Opened (Pacific)", lambda row: row.case.opened_at),
    _of_step("Responded (Pacific)", "responded"),
    _of_step("Decision", DECISION, lambda step: step.label),
    _of_step("Outcome", DECISION, _outcome),
    _of_step("Decided (Pacific)", DECISION),
    _of_step("Withdrawn (Pacific)", "withdrawn"),
    _of_step("ADR requested (Pacific)", "adr_requested"),
    _of_step("ADR outcome", "adr_resolved", _outcome),
    _of_step("ADR ended (Pacific)", "adr_resolved"),
    _suspended("Suspension", _state),
    _suspended("Suspended from (Pacific)", lambda row: row.starts),
    _suspended("Suspended until (Pacific)", _until),
)

SUSPENSIONS = (
    Column("Resource ID", lambda row: row.resource.resource_id, "resource", "resource__resource_id"),
    Column("Coordinator ID", lambda row: row.coordinator.code),
    Column("Coordinator", lambda row: row.coordinator.name, "coordinator", "coordinator__name"),
    Column("State", _state),
    Column("Days", lambda row: row.days, "days"),
    Column("From (Pacific)", lambda row: row.starts, "starts"),
    Column("Until (Pacific)", _until, "ends"),
    Column("Tariff section", lambda row: row.section),
    Column("Case", lambda row: row.case.reference, "case", "pk"),
)
