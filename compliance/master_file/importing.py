"""The import of cost data. A resource's rows with one effective date are all that it has from that day."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, cast

from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.rows import Row
from compliance.master_file import layout, services
from compliance.master_file.assembly import Assembly
from compliance.master_file.models import CostData
from compliance.prices.kinds.base import Shown, cleaned
from compliance.registry.models import Resource


class CostDataKind(Kind):
    name = "cost-data"
    help = "Resources' cost data, under the Master File's field names"
    columns = (
        Column("RES_ID", Type.TEXT, "The resource's ID", "EXAMPL_2_UNIT 1", ("resource_id",), True, upper=True),
        Column(
            "effective_date",
            Type.DATE,
            "The first trading day that the data holds for",
            "2024-01-01",
            ("EFF_DATE", "EFF_START_DT", "start_date", "starts"),
            required=True,
            option=True,
        ),
        *(each.column for each in layout.FIELDS),
    )

    def is_empty(self) -> bool:
        return not CostData.objects.exists()

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        groups: dict[tuple[str, date], list[Row]] = defaultdict(list)
        for row in rows:
            given = {name: value for name, value in row.values.items() if value is not None}
            groups[row["RES_ID"], row["effective_date"]].append(row.holding(given))
        for (resource_id, starts), its_rows in groups.items():
            # With one of its rows refused, the rest would seem to lack what that row has.
            is_whole = all(values.get("RES_ID") != resource_id for values in its_rows[0].reader.refused)
            if is_whole and (data := Assembly(its_rows).resource_data()):
                shown = {"resource_id": resource_id, "effective_date": starts, "fuel": data.fuel}
                yield cleaned(its_rows[0], (resource_id, starts, data), **shown, values_read=_summary(its_rows))

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        resources = Resource.objects.in_bulk(field_name="resource_id")
        added = changed = unchanged = 0
        for row in rows:
            resource_id, starts, data = cast(tuple[str, date, Any], cast(Shown, row.values).stored)
            if (resource := resources.get(resource_id)) is None:
                row.reject(f"there is no resource with the ID {resource_id}. Import the resources first.", "RES_ID")
                continue
            before = resource.cost_data.filter(starts=starts).first()
            after = services.record_cost_data(resource, data, starts, by)
            added += before is None
            changed += before is not None and after != before
            unchanged += after == before
        return Counts(added, changed, unchanged)


def _summary(rows: list[Row]) -> str:
    """What was read, for a person to check."""
    found = {
        field.heading: dict.fromkeys(_text(row[field.heading]) for row in rows if row[field.heading] is not None)
        for field in layout.FIELDS
    }
    return "; ".join(f"{heading} {', '.join(values)}" for heading, values in found.items() if values)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "Y" if value else "N"
    return f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)
