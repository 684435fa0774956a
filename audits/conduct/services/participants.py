"""Tables that have one row for each Market Participant of each coordinator."""

from collections.abc import Sequence
from typing import IO, Any

from audits.conduct.selectors.sanctions import participant_named
from compliance.imports.tables.columns import Column
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.registry.models import Coordinator
from rules.conduct.ladders import same_name
from rules.errors import InputError

COLUMNS = (
    Column("coordinator", help="Its ID", example="EXMP", aliases=("SCID", "SC_ID"), required=True, upper=True),
    Column("participant", help="A Market Participant that it served; blank for itself", max_length=200),
)


def read(
    file: IO[bytes], name: str, columns: Sequence[Column], options: Options | None, *, money: str, most: int
) -> list[dict[str, Any]]:
    """Return each row's values, by coordinator and participant. The column `money` must be in whole cents."""
    coordinators = {each.code: each for each in Coordinator.objects.all()}
    found: dict[tuple[str, str], dict[str, Any]] = {}
    with read_table(file, name, columns, options) as table:
        for row in table.rows:
            if len(found) >= most:
                raise InputError(f"{name} has more than {most:,} rows.")
            code, amount = row["coordinator"], None if row[money] is None else round(row[money], 2)
            if code not in coordinators:
                row.reject(f"there is no Scheduling Coordinator with the ID {code}.", "coordinator")
            elif amount != row[money]:
                row.reject("is finer than a cent.", money)
            else:
                participant = participant_named(coordinators[code], row["participant"])
                if (key := (code, same_name(participant))) in found:
                    row.reject(f"{participant} is listed twice for {code}.")
                found[key] = {**row.values, "participant": participant, money: amount}
    return [found[key] for key in sorted(found)]
