"""Reads a market day from a file in any of its text formats."""

from pathlib import PurePath
from typing import Any

from pydantic import ValidationError

from rules.errors import InputError
from rules.files import bounds
from rules.files.source import PlacedError, Source, problems_of
from rules.markets import matpower, pglib_uc
from rules.markets.day import MarketDay
from rules.markets.matpower import Convention
from rules.markets.periods import first_hours


def read_day(source: Source, *, hours: int | None = None, convention: Convention = "matpower") -> MarketDay:
    """Read a MATPOWER case (`.m`), a PGLib-UC case, or a MarketDay as JSON or YAML, and keep its first `hours`."""
    name = PurePath(source.name).stem[:200]
    if source.name.lower().endswith(".m"):
        day = _converted(source, matpower.as_day(source, name, convention))
    elif '"thermal_generators"' in source.text:
        try:
            day = _converted(source, source.parse(pglib_uc.Case).as_day(name))
        except PlacedError as error:
            raise InputError(source.locate(error)) from error
    else:
        day = source.parse(MarketDay)
    try:
        return day if hours is None else first_hours(day, hours)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from error


def _converted(source: Source, fields: dict[str, Any]) -> MarketDay:
    """A place in the converted day means nothing in the file, so a fault names its resource, branch or node."""
    try:
        return MarketDay.model_validate(fields)
    except ValidationError as error:
        faults = (f"{source.name}: {_named(fields, each)}" for each in problems_of(error, bounds.LISTED_ERRORS))
        raise InputError("\n".join([*faults, *bounds.unlisted(error.error_count())])) from error


def _named(fields: Any, error: PlacedError) -> str:
    kinds = {"resources": "generator", "branches": "branch", "loads": "the load at node", "nodes": "node"}
    for depth, part in enumerate(error.place):
        if isinstance(part, int) and (kind := kinds.get(str(error.place[depth - 1]))):
            field = "".join(f", {each}" for each in error.place[depth + 1 :] if isinstance(each, str))
            return f"{kind} {fields[part].get('id') or fields[part].get('node')}{field}: {error.problem}"
        fields = fields[part]
    return str(error)
