"""A pack as a set of provisions: each parameter, rule, step, clock or example, known by its place."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from rules.files.source import Source

Place = tuple[str, ...]
# The service writes these when it publishes a version, so they are no part of an amendment.
STAMPED = ("version", "docket", "effective")
_NAMED_BY = {"rules": "id", "examples": "name"}


def is_group(place: Place) -> bool:
    """Say whether the place holds provisions. Otherwise it is one, and is amended as a whole."""
    match place:
        case () | ("known_amendments" | "readings" | "parameters" | "facts" | "decisions" | "procedure",):
            return True
        case ("procedure", "statuses" | "events" | "clocks" | "examples"):
            return True
        case ("decisions", _) | ("decisions", _, "rules" | "examples"):
            return True
    return False


def is_listed(place: Place) -> bool:
    """Say whether a group is written as a list, and not as a mapping."""
    return bool(place) and place[-1] in _NAMED_BY and place[:-1] != ("decisions",)


def distinct(names: Iterable[object]) -> Iterator[str]:
    """Yield the names with any repeat numbered, since two examples may have one name."""
    seen: Counter[str] = Counter()
    for name in (str(name).strip() for name in names):
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"


def members(place: Place, group: Any) -> dict[str, Any]:
    """Return a group's provisions by name, whether it is written as a list or as a mapping."""
    if is_listed(place):
        return dict(zip(distinct(item[_NAMED_BY[place[-1]]] for item in group or ()), group or (), strict=True))
    return dict(group or {})


@lru_cache(maxsize=32)
def written(text: str) -> dict[str, Any]:
    """Return the values of a pack that `untrusted.read` has accepted. They are shared, so do not change them."""
    return members((), Source("The pack", text).data())


def touched(base: str, amended: str) -> list[Place]:
    """Return the places of the provisions that an amendment adds, changes or removes."""
    return list(_touched((), written(base), written(amended)))


def _touched(place: Place, old: Any, new: Any) -> Iterator[Place]:
    if old == new or (place and place[0] in STAMPED):
        return
    if not is_group(place):
        yield place
        return
    before, after = members(place, old), members(place, new)
    for key in before | after:
        yield from _touched((*place, key), before.get(key), after.get(key))
