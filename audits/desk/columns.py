"""How the lists of cases and suspensions are sorted and exported."""

from django.utils import timezone

from audits.cases.models import Suspension
from compliance.web.exports import Column
from rules.procedure.suspensions import is_in_force


def _state(bar: Suspension) -> str:
    if is_in_force(bar.starts, bar.ends, timezone.now()):
        return "In force"
    return "Lifted" if bar.lifted else "Ended"


# These read a `Move`.
CASES = (
    Column("Case", lambda move: move.case.reference, "case", "pk"),
    Column("Kind", lambda move: move.kind),
    Column("Resource ID", lambda move: str(move.case.resource or ""), "resource", "resource__resource_id"),
    Column("Coordinator ID", lambda move: move.case.coordinator.code),
    Column("Coordinator", lambda move: move.case.coordinator.name, "coordinator", "coordinator__name"),
    Column("Status", lambda move: move.status_label, "status"),
    Column("Whose move", lambda move: move.party),
    Column("Next deadline", lambda move: move.deadline and move.deadline.label),
    Column("Due", lambda move: move.deadline and move.deadline.due, "due"),
    Column("Business Days left", lambda move: move.days_left),
    Column("Overdue", lambda move: "Yes" if move.overdue else "No"),
    Column("Assigned to", lambda move: str(move.case.assignee or ""), "assignee", "assignee__username"),
    Column("Opened (Pacific)", lambda move: move.case.opened_at),
)

SUSPENSIONS = (
    Column("Resource ID", lambda bar: bar.resource.resource_id, "resource", "resource__resource_id"),
    Column("Coordinator ID", lambda bar: bar.coordinator.code),
    Column("Coordinator", lambda bar: bar.coordinator.name, "coordinator", "coordinator__name"),
    Column("State", _state),
    Column("Days", lambda bar: bar.days, "days"),
    Column("From (Pacific)", lambda bar: bar.starts, "starts"),
    Column("Until (Pacific)", lambda bar: bar.ends or "No end date while ADR is pending", "ends"),
    Column("Tariff section", lambda bar: bar.section),
    Column("Case", lambda bar: bar.case.reference, "case", "pk"),
)
