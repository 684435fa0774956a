"""A file of assignments: which coordinator has each resource, from which day."""

from collections.abc import Iterator
from datetime import date

from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.report import quoted
from compliance.imports.tables.rows import Row
from compliance.registry import services
from compliance.registry.assigning import Wanted
from compliance.registry.models import Coordinator, Resource
from rules import words

NOBODY = "(NONE)"  # no coordinator's ID has brackets, and a blank cell must not take a resource away


class Assignments(Kind):
    name = "assignments"
    help = "Which Scheduling Coordinator has each resource, from a date"
    columns = (
        Column(
            "resource_id",
            Type.TEXT,
            "The resource's ID",
            "EXAMPL_2_UNIT 1",
            ("RES_ID", "resource"),
            required=True,
            upper=True,
            max_length=64,
        ),
        Column(
            "coordinator",
            Type.TEXT,
            "The Scheduling Coordinator's ID, or (none) to end the assignment",
            "EXMP",
            ("SC_ID", "coordinator_id", "scheduling_coordinator_id", "scheduling_coordinator", "SC"),
            required=True,
            option=True,
            upper=True,
            max_length=20,
        ),
        Column(
            "starts",
            Type.DATE,
            "The first day on which it holds",
            "2025-01-01",
            ("from", "start_date", "effective_date", "effective", "start"),
            required=True,
            option=True,
        ),
    )

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        seen: dict[tuple[str, date], Row] = {}
        for row in rows:
            first = seen.setdefault((row["resource_id"], row["starts"]), row)
            where = f"row {first.number}" + ("" if first.file == row.file else f" of {first.file}")
            if first is row:
                yield row
            elif first["coordinator"] == row["coordinator"]:
                row.skip(f"the same as {where}.")
            else:
                row.reject(f"{where} gives {row['resource_id']} another coordinator from that day.", "coordinator")

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        resources = Resource.objects.in_bulk(field_name="resource_id")
        coordinators = {NOBODY: None, **Coordinator.objects.in_bulk(field_name="code")}
        wanted: dict[Wanted, Row] = {}
        for row in rows:
            if row["resource_id"] not in resources:
                row.reject(f"there is no resource with the ID {quoted(row['resource_id'])}.", "resource_id")
            elif row["coordinator"] not in coordinators:
                row.reject(f"there is no coordinator with the ID {quoted(row['coordinator'])}.", "coordinator")
            else:
                wanted[Wanted(resources[row["resource_id"]], coordinators[row["coordinator"]], row["starts"])] = row
        changes = services.assign_all(list(wanted), by=by)
        for change, row in zip(changes, wanted.values(), strict=True):
            if change.is_needed and change.before:
                row.note(f"this takes {change.resource} from {change.before}.")
            if change.is_needed and change.until:
                row.note(f"a later assignment of {change.resource} takes over on {words.day(change.until)}.")
        needed = [change for change in changes if change.is_needed]
        moved = sum(change.before is not None for change in needed)
        return Counts(len(needed) - moved, moved, len(changes) - len(needed))
