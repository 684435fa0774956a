"""A resource's levels before and after something, side by side."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from rules import words
from rules.costs.results import Level, Levels


@dataclass(frozen=True)
class LevelChange:
    """A figure is None where there is no such level, or where the level has no threshold."""

    title: str
    bid_type: str
    level_before: Decimal | None
    level_after: Decimal | None
    threshold_before: Decimal | None
    threshold_after: Decimal | None

    @property
    def moves(self) -> bool:
        return (self.level_before, self.threshold_before) != (self.level_after, self.threshold_after)

    @property
    def falls(self) -> bool:
        return self.level_before is not None and self.level_after is not None and self.level_after < self.level_before


def level_changes(before: Levels | None, after: Levels | None, always: Collection[str] = ()) -> list[LevelChange]:
    """Return each level that differs, and every level of the bid types in `always`."""
    old, new = ({level.title: level for level in each.levels} if each else {} for each in (before, after))
    changes = [_change(level, old.get(title), new.get(title)) for title, level in (old | new).items()]
    return [change for change in changes if change.moves or change.bid_type in always]


def _change(level: Level, old: Level | None, new: Level | None) -> LevelChange:
    return LevelChange(
        words.sentence_case(level.title),
        level.bid_type,
        old.default if old else None,
        new.default if new else None,
        old.threshold if old else None,
        new.threshold if new else None,
    )
