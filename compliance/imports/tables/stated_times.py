"""Refuses a table whose headings say that its times are not those that their columns take."""

from collections.abc import Sequence

from compliance.imports.tables import clocks, headers
from compliance.imports.tables.columns import Column, Type, spelling
from compliance.imports.tables.report import Unreadable, quoted
from compliance.imports.tables.sheet import Header

_ZONE_HEADINGS = ("timezone", "tz")


def check(header: Header, columns: Sequence[Column]) -> None:
    """Raise Unreadable if the headings put hours in another zone, or a time at the wrong end of its interval."""
    found = [each for each in columns if each.name in header.positions]
    for column in found:
        if column.type is Type.INSTANT:
            _check_side(header, column)
        elif clocks.is_hour(column) and not any(clocks.says_beginning(each.name) for each in found):
            days = [each.name for each in found if each.type is Type.DATE and not each.ends]
            for name in (column.name, *days):
                if (zone := zone_of(header, name)) != clocks.PACIFIC:
                    raise Unreadable(
                        f"{quoted(header.headings[header.positions[name]])} is in {zone}, and hours are counted on "
                        "the Pacific clock, which changes with daylight saving. Convert them, or give each row a "
                        "start with its offset, such as 2024-01-13T08:00-05:00."
                    )


def zone_of(header: Header, name: str) -> str:
    """Return the zone that the column's heading names, or else a column of zones."""
    said = [header.headings[header.positions[name]]]
    for position, heading in enumerate(header.headings):
        if spelling(heading) in _ZONE_HEADINGS:
            # Beside each row, PST or PDT only tells the season.
            said += [each for each in headers.samples(header, position) if each.upper() not in clocks.PACIFIC_SEASONS]
    return next((zone for zone in map(clocks.zone_in, said) if zone != clocks.PACIFIC), clocks.PACIFIC)


def _check_side(header: Header, column: Column) -> None:
    position = header.positions[column.name]
    heading = header.headings[position]
    if clocks.says_end(column.name) and clocks.says_beginning(heading):
        raise Unreadable(f"{quoted(heading)} is when each interval begins, and {column.name} is when it ends.")
    if not clocks.says_beginning(column.name):
        return
    advice = f"and {column.name} is when it begins. Subtract the interval's length, and head the column {column.name}."
    if clocks.says_end(heading):
        raise Unreadable(f"{quoted(heading)} is when each interval ends, {advice}")
    if not clocks.says_beginning(heading) and (times := headers.samples(header, position)):
        for at, other in enumerate(header.headings):
            if clocks.says_end(other) and headers.samples(header, at) == times:
                raise Unreadable(
                    f"{quoted(heading)} repeats {quoted(other)}, so it is when each interval ends, {advice}"
                )
