"""What the commands that take a market day share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from compliance.imports.command_line import flags_named
from compliance.imports.tables.options import Options
from compliance.market_days.reading import ReadDay, read_path
from rules.errors import InputError
from rules.files.source import Source
from rules.markets.periods import first_hours
from rules.markets.reading import read_day

_TEXT = (".m", ".json", ".yaml", ".yml")  # anything else is a workbook, a zip or a folder of tables


def day_in(path: Path, options: Mapping[str, Any]) -> ReadDay:
    """Read a market day in any format, by a command's options."""
    hours = options.get("hours")
    if not path.is_dir() and path.suffix.lower() in _TEXT:
        return ReadDay(read_day(Source.read(path), hours=hours, convention=options["convention"]), [])
    with flags_named():
        found = read_path(path, options=Options.chosen(options))
    try:
        return found if hours is None else ReadDay(first_hours(found.day, hours), found.notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
