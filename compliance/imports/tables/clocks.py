"""What a heading says of the times below it: their zone, and whether they begin or end an interval."""

import re

from compliance.imports.tables.columns import Column, Type

UTC, PACIFIC = "UTC", "Pacific"
PACIFIC_SEASONS = ("PST", "PDT")

_ZONE = re.compile(
    r"\b(?:(?:utc|gmt) ?[-+\u2212] ?\d[\d:]*|[ecm][sdp]?t|[ah]st|ak[sd]t|bst|ces?t|ist|jst|ae[sd]t|p[sd]t"
    r"|eastern|central|mountain|arizona|new york|chicago|denver|phoenix|london)\b"
)
_UTC = re.compile(r"\b(?:utc|gmt|zulu)\b|(?:utc|gmt)\W*$")
_BEGINS = re.compile(r"\b(?:(?:hour|hr|interval)?(?:begin(?:s|ning)?|beg|start(?:s|ing)?)(?:hour|time)?|hb)\b")
_ENDS = re.compile(r"\b(?:(?:hour|hr|interval)?end(?:s|ed|ing)?(?:hour|time)?|he)\b")


def _words(heading: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).lower()


def zone_in(text: str) -> str:
    """Return the zone that a text names: UTC, any other as it is written, or Pacific if it names none."""
    if found := _ZONE.search(_words(text)):
        return found[0].upper()
    return UTC if _UTC.search(_words(text)) else PACIFIC


def says_beginning(heading: str) -> bool:
    """Tell whether a heading speaks of an interval's beginning, and not of its end."""
    return bool(_BEGINS.search(_words(heading))) and not _ENDS.search(_words(heading))


def says_end(heading: str) -> bool:
    """Tell whether a heading speaks of an interval's end, and not of its beginning."""
    return bool(_ENDS.search(_words(heading))) and not _BEGINS.search(_words(heading))


def is_hour(column: Column) -> bool:
    """Tell whether this is a column of hours. Every such column holds the hour ending, in Pacific time."""
    return column.name == "hour" and column.type is Type.INTEGER
