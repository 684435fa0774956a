"""The packs that ship with the library, found by name and date."""

from collections.abc import Iterable
from datetime import date
from functools import cache
from pathlib import Path

from rules.engine.pack import Pack
from rules.errors import PackError
from rules.source import Source

PACKS = Path(__file__).parent / "packs"


class Library:
    def __init__(self, packs: Iterable[Pack]) -> None:
        self.packs = sorted(packs, key=lambda pack: (pack.name, pack.version))

    @property
    def case_kinds(self) -> list[str]:
        return sorted({pack.name for pack in self.packs if pack.file.procedure})

    def in_force(self, name: str, day: date) -> Pack:
        """The latest version that covers `day`."""
        for pack in reversed(self.packs):
            if pack.name == name and pack.covers(day):
                return pack
        raise PackError(f"No version of the rule pack {name} covers {day}.")


@cache
def shipped() -> Library:
    return Library(Pack.load(Source.read(path)) for path in PACKS.glob("*/*.yaml"))
