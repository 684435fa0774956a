"""A resource's reference levels for one day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Self

from rules.costs.working import Line
from rules.engine.trace import FiredRule
from rules.engine.values import plain
from rules.errors import InputError
from rules.files.source import Place, PlacedError

BID_NAMES = {"start_up": "start-up", "minimum_load": "minimum load", "transition": "transition", "energy": "energy"}


class Gap(PlacedError):
    """Data that a formula needs and was not given. It is never taken for zero."""

    def __init__(self, place: Place, problem: str, said: str = "") -> None:
        super().__init__(place, problem)
        self.said = said or str(self)  # beside a level, whose reader may have no file to look in


def title_of(bid_type: str, segment: int = 1, configuration: str = "") -> str:
    """Name a level in words, such as "start-up segment 2"."""
    numbered = f" segment {segment}" if bid_type in {"start_up", "energy"} or segment != 1 else ""
    return f"{BID_NAMES.get(bid_type, bid_type)}{numbered}" + (f" of {configuration}" if configuration else "")


def no_such_level(wanted: str, titles: Sequence[str], gaps: Sequence[str] = ()) -> InputError:
    """Return the error for a level that the resource lacks. It lists those that the resource has."""
    return InputError(" ".join([f"The resource has no level for {wanted}. It has: {'; '.join(titles)}.", *gaps]))


@dataclass(frozen=True, kw_only=True)
class Level:
    bid_type: str  # start_up, minimum_load, energy or transition
    segment: int = 1
    configuration: str = ""
    to_configuration: str = ""  # of a transition
    from_mw: Decimal | None = None
    to_mw: Decimal | None = None
    option: str  # proxy or registered; for energy, the option that set the default
    cost: Decimal | None  # proxy or variable cost with its adders and no multiplier; None without the data for it
    default: Decimal
    threshold: Decimal | None = None
    multiplier: Decimal  # 1.25, 1.1, or 1 for an RMR resource's energy
    fuel_price: Decimal | None = None  # the delivered price in `cost`, in dollars per `fuel_unit`
    fuel_unit: str = "MMBtu"  # MWh or start, for a resource that registers costs and not heat rates
    working: tuple[Line, ...] = ()
    trace: tuple[FiredRule, ...] = ()
    gaps: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  # later amendments of what it rests on
    revised: bool = False  # an approved automated request set `default`

    def with_cautions(self, cautions: Sequence[str]) -> Self:
        return replace(self, cautions=(*self.cautions, *cautions))

    @property
    def title(self) -> str:
        if self.bid_type == "transition":
            return f"transition from {self.configuration} to {self.to_configuration}"
        return title_of(self.bid_type, self.segment, self.configuration)

    def as_json(self, working: bool = True) -> dict[str, Any]:
        data: dict[str, Any] = {}
        if self.bid_type == "transition":
            data |= {"from_configuration": self.configuration, "to_configuration": self.to_configuration}
        elif self.bid_type == "start_up":
            data["segment"] = self.segment
        elif self.bid_type == "energy":
            data |= {"from_mw": plain(self.from_mw), "to_mw": plain(self.to_mw)}
        data |= {"cost": plain(self.cost), "default": plain(self.default), "threshold": plain(self.threshold)}
        if working or self.option not in {"proxy", "variable_cost"}:
            data["option"] = self.option
        if self.gaps:
            data["gaps"] = list(self.gaps)
        if self.cautions:
            data["cautions"] = list(self.cautions)
        if self.revised:
            data["revised"] = True
        if working:
            data["multiplier"] = plain(self.multiplier)
            data["working"] = [line.as_json() for line in self.working]
            data["trace"] = [fired.as_json() for fired in self.trace]
        return data


@dataclass(frozen=True)
class Levels:
    levels: tuple[Level, ...]
    gaps: tuple[str, ...] = ()  # why a level is absent, or what the levels were priced without
    doubts: tuple[str, ...] = ()  # figures that look mistaken

    @property
    def cautions(self) -> list[str]:
        return [*self.doubts, *dict.fromkeys(caution for level in self.levels for caution in level.cautions)]

    def find(self, bid_type: str, segment: int = 1, configuration: str = "") -> Level:
        """Return one level, or raise an InputError that lists those that there are."""
        for level in self.levels:
            if (level.bid_type, level.segment, level.configuration) == (bid_type, segment, configuration):
                return level
        wanted = title_of(bid_type, segment, configuration)
        raise no_such_level(wanted, [level.title for level in self.levels], self.gaps)

    def as_json(self, working: bool = False) -> dict[str, Any]:
        """A key appears only where the resource has something under it."""
        stages: dict[str, dict[str, Any]] = {"": {}}
        for level in self.levels:
            entry = level.as_json(working)
            if level.bid_type == "transition":
                stages[""].setdefault("transitions", []).append(entry)
            elif level.bid_type == "minimum_load":
                stages.setdefault(level.configuration, {})[level.bid_type] = entry
            else:
                stages.setdefault(level.configuration, {}).setdefault(level.bid_type, []).append(entry)
        own = stages.pop("")
        data = {"configurations": [{"name": name, **stage} for name, stage in stages.items()]} if stages else {}
        notes = {"gaps": list(self.gaps), "cautions": self.cautions}
        return data | own | {name: said for name, said in notes.items() if said}
