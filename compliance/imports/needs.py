"""The order in which kinds of import are offered: what a request cannot be priced without comes first."""

from collections.abc import Iterable

from compliance.imports.kinds import Kind

FIRST = "Needed to price a request"
# Within a group, a kind comes after those that it depends on. One that is not named goes in the last group.
GROUPS = {
    FIRST: ("resources", "assignments", "cost-data", "market-charges", "fuel-prices", "transport-rates"),
    "Needed for some resources": (
        *("ghg-prices", "electricity-prices", "projected-gas-prices", "projected-ghg-prices"),
        *("lmps", "dispatches", "futures"),
    ),
}
_REST = "Optional"
_ORDER = [name for names in GROUPS.values() for name in names]


def rank(name: str) -> int:
    """Return a kind's place in the order of need."""
    return _ORDER.index(name) if name in _ORDER else len(_ORDER)


def by_need(kinds: Iterable[Kind]) -> dict[str, list[Kind]]:
    """Return the kinds under the heading of their group, the most needed first."""
    groups: dict[str, list[Kind]] = {}
    for kind in sorted(kinds, key=lambda kind: rank(kind.name)):
        groups.setdefault(next((title for title in GROUPS if kind.name in GROUPS[title]), _REST), []).append(kind)
    return groups
