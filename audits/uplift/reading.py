"""Reads days of intervals from an upload: a file for the `uplift` command, or a table for the market check."""

from collections import defaultdict
from datetime import date
from itertools import islice
from typing import IO

from audits.market_checks.services.tables import table_column
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.rulebook.selectors import pack_in_force
from rules.checks.bid_cost_recovery import BidCostRecovery
from rules.dates import pacific
from rules.errors import InputError
from rules.files.source import Source
from rules.screening.results import Row
from rules.uplift import table
from rules.uplift.inputs import UpliftFile
from rules.uplift.recovery import PACK
from rules.uplift.timeline import Timeline

MOST_ROWS, MOST_BYTES = 30_000, 2 * 2**20


def days_in(file: IO[bytes], name: str, options: Options | None = None) -> list[UpliftFile]:
    """Return each resource's day in the upload, or raise an InputError that names the line or row at fault."""
    if name.lower().endswith((".json", ".yaml", ".yml")):
        return [_source(file, name).parse(UpliftFile)]
    groups: dict[tuple[str, date], list[Row]] = defaultdict(list)
    with read_table(file, name, [table_column(each) for each in BidCostRecovery.all_columns()], options) as read:
        rows = [Row(line.values, line.number) for line in islice(read.rows, MOST_ROWS + 1)]
    if not 0 < len(rows) <= MOST_ROWS:
        raise InputError(f"{name} should have from 1 to {MOST_ROWS:,} rows. Give only the days that are needed.")
    for row in rows:
        if blank := [each for each in ("resource", "interval_start") if each not in row]:
            raise InputError(f"Row {row.number} has no value for {', '.join(blank)}.")
        groups[row["resource"], pacific.day_of(row["interval_start"])].append(row)
    days = []
    for (resource, day), group in groups.items():
        days.append(table.day_from(group).model_copy(update={"resource": resource}))
        with table.by_row(group):  # an overlap is found here, while its row is still known
            Timeline(days[-1], pack_in_force(PACK, day).parameter("settlement_minutes", int))
    return days


def _source(file: IO[bytes], name: str) -> Source:
    if len(raw := file.read(MOST_BYTES + 1)) > MOST_BYTES:
        raise InputError(f"{name} is over the limit of {MOST_BYTES // 2**20} MB for one day.")
    return Source.decoded(name, raw)
