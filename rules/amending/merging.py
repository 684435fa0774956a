"""A three-way merge of packs, provision by provision."""

import hashlib
import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from rules.amending import layout, untrusted
from rules.amending.provisions import STAMPED, Place, is_group, is_listed, members, written

Side = Literal["ours", "theirs"]


@dataclass(frozen=True)
class Conflict:
    """`key` stands for the place and what each side says there, so a choice holds only while both stay as they are."""

    key: str
    place: Place
    chosen: Side | None


@dataclass(frozen=True)
class Merged:
    """Where a conflict has no choice, `text` keeps theirs."""

    text: str
    conflicts: list[Conflict]
    keeps_layout: bool


def merge(
    base: str, ours: str, theirs: str, choices: Mapping[str, Side] | None = None, contested: Collection[Place] = ()
) -> Merged:
    """Apply to their text the changes that ours makes to the base.

    `contested` are provisions that they have amended since the base, even if only back to what the base says.
    """
    merger = _Merger(choices or {}, contested)
    text, keeps_layout = layout.write(merger.packs(base, ours, theirs), base, ours, theirs)
    return Merged(text, merger.conflicts, keeps_layout)


def conflicts(base: str, ours: str, theirs: str) -> list[Conflict]:
    """Return the conflicts that `merge` would find, without writing the merged text."""
    merger = _Merger({}, ())
    merger.packs(base, ours, theirs)
    return merger.conflicts


class _Merger:
    """None stands for a provision that is not there."""

    def __init__(self, choices: Mapping[str, Side], contested: Collection[Place]) -> None:
        self.choices, self.contested = choices, contested
        self.conflicts: list[Conflict] = []

    def packs(self, *texts: str) -> dict[str, Any]:
        for text in texts:
            untrusted.read(text)
        return dict(self.merge((), *map(written, texts)))

    def merge(self, place: Place, base: Any, ours: Any, theirs: Any, *, ranked: bool = False) -> Any:
        if ours in (base, theirs) or (place and place[0] in STAMPED):
            return theirs
        # A decision or a procedure that is gone cannot be put together from what the other side did to it.
        whole = place == ("procedure",) or place[:-1] == ("decisions",)
        if is_group(place) and not (whole and None in (base, ours, theirs)):
            return self._group(place, base, ours, theirs, ranked)
        if theirs == base and not any(other[: len(place)] == place for other in self.contested):
            return ours
        return self._choose(place, ours, theirs)

    def _group(self, place: Place, base: Any, ours: Any, theirs: Any, ranked: bool) -> Any:
        sides = [members(place, side) for side in (base, ours, theirs)]
        first_wins = place[:-1] == ("decisions",) and "first" in (ours.get("match"), theirs.get("match"))
        merged = {
            key: self.merge((*place, key), *(side.get(key) for side in sides), ranked=first_wins and key == "rules")
            for key in sides[2] | sides[1]
        }
        order = self._order(place, [[key for key in side if merged.get(key) is not None] for side in sides], ranked)
        return [merged[key] for key in order] if is_listed(place) else {key: merged[key] for key in order}

    def _order(self, place: Place, sides: list[list[str]], ranked: bool) -> list[str]:
        base, ours, theirs = sides
        after_ours, after_theirs = _weave(ours, theirs), _weave(theirs, ours)
        we_moved, they_moved = is_reordered(base, ours), is_reordered(base, theirs)
        if we_moved != they_moved:
            return after_ours if we_moved else after_theirs
        if ranked and after_ours != after_theirs:  # the order decides which rule prevails
            return list(self._choose(place, after_ours, after_theirs))
        return after_theirs

    def _choose(self, place: Place, ours: Any, theirs: Any) -> Any:
        key = hashlib.sha256(json.dumps([place, ours, theirs], default=str).encode()).hexdigest()[:16]
        self.conflicts.append(Conflict(key, place, self.choices.get(key)))
        return ours if self.choices.get(key) == "ours" else theirs


def is_reordered(before: Collection[str], after: Collection[str]) -> bool:
    """Say whether the keys that are in both collections come in a different order."""
    return [key for key in before if key in after] != [key for key in after if key in before]


def _weave(leading: Sequence[str], other: Sequence[str]) -> list[str]:
    """The leading order, with each key that it lacks put before the one that follows it in the other."""
    woven, at = list(leading), len(leading)
    for key in reversed(other):
        if key in woven:
            at = woven.index(key)
        else:
            woven.insert(at, key)
    return woven
