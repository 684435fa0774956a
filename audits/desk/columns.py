"""How the lists of cases and suspensions are sorted and exported."""

from django.utils import timezone

from audits.cases.models import Suspension
from compliance.web.exports import Column
from rules.procedure.suspensions import state_of


def _state(row: Suspension) -> str:
    return state_of(row.starts, row.ends, timezone.now(), lifted=row.lifted).capitalize()


# These read a `NextAction`.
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
)

SUSPENSIONS = (
    Column("Resource ID", lambda row: row.resource.resource_id, "resource", "resource__resource_id"),
    Column("Coordinator ID", lambda row: row.coordinator.code),
    Column("Coordinator", lambda row: row.coordinator.name, "coordinator", "coordinator__name"),
    Column("State", _state),
    Column("Days", lambda row: row.days, "days"),
    Column("From (Pacific)", lambda row: row.starts, "starts"),
    Column("Until (Pacific)", lambda row: row.ends or "No end date while ADR is pending", "ends"),
    Column("Tariff section", lambda row: row.section),
    Column("Case", lambda row: row.case.reference, "case", "pk"),
)
