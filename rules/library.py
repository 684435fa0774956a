"""Rule packs, found by name and date."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import cache
from pathlib import Path

from rules.engine.pack import Pack
from rules.errors import PackError
from rules.files.source import Source

PACKS = Path(__file__).parent / "packs"


class Library:
    """A set of rule packs, each in one or more versions, found by name and date.

    `shipped()` returns the library that comes with the package.
    """

    def __init__(self, packs: Iterable[Pack | Path]) -> None:
        """Hold these packs or files.

        A file is named for its pack, up to its first dot, and is read when that pack is first asked for.
        """
        self._entries: dict[str, list[Pack | Path]] = defaultdict(list)
        self._versions: dict[str, list[Pack]] = {}
        for pack in packs:
            self._entries[pack.name.partition(".")[0]].append(pack)

    @property
    def names(self) -> list[str]:
        """The packs' names, in alphabetical order."""
        return sorted(self._entries)

    @property
    def packs(self) -> list[Pack]:
        """Every version of every pack. Asking for this reads them all."""
        return [pack for name in self.names for pack in self.versions(name)]

    @property
    def case_kinds(self) -> list[str]:
        """The names of the packs that describe a kind of case."""
        return [name for name in self.names if self.is_case_kind(name)]

    def is_case_kind(self, name: str) -> bool:
        """Say whether the named pack has a procedure, without compiling it."""
        entries = self._entries.get(name, ())
        return any(e.file.procedure if isinstance(e, Pack) else _has_procedure(e) for e in entries)

    def versions(self, name: str) -> list[Pack]:
        """Return a pack's versions, earliest first. An unknown name has none."""
        if name not in self._entries:
            return []
        if name not in self._versions:
            packs = [entry if isinstance(entry, Pack) else _load(entry) for entry in self._entries[name]]
            self._versions[name] = sorted(packs, key=lambda pack: pack.version)
        return self._versions[name]

    def in_force(self, name: str, day: date) -> Pack:
        """Return the latest version of a pack that covers `day`, or raise a PackError if none does."""
        for pack in reversed(self.versions(name)):
            if pack.covers(day):
                return pack
        raise PackError(f"No version of the rule pack {name} covers {day}.")

    def plus(self, packs: Iterable[Pack]) -> "Library":
        """Return a new library that also has these packs or versions."""
        return Library([*(entry for entries in self._entries.values() for entry in entries), *packs])


class Amended(Library):
    """A library in which some packs have other versions, or are new. Those too are read when first asked for."""

    def __init__(self, original: Library, amended: Mapping[str, Callable[[], Iterable[Pack]]]) -> None:
        super().__init__(())
        self._original, self._amended = original, amended

    @property
    def names(self) -> list[str]:
        return sorted({*self._original.names, *self._amended})

    def is_case_kind(self, name: str) -> bool:
        if name in self._amended and name not in self._original.names:
            return any(pack.file.procedure for pack in self.versions(name))
        return self._original.is_case_kind(name)

    def versions(self, name: str) -> list[Pack]:
        if name not in self._amended:
            return self._original.versions(name)
        if name not in self._versions:
            self._versions[name] = sorted(self._amended[name](), key=lambda pack: pack.version)
        return self._versions[name]

    def plus(self, packs: Iterable[Pack]) -> Library:
        return Library([*self.packs, *packs])


@cache
def shipped() -> Library:
    """Return the library of the rule packs that come with this package. Each is compiled when first used."""
    return Library(PACKS.glob("*/*.yaml"))


@cache
def _load(path: Path) -> Pack:
    pack = Pack.load(Source.read(path))
    if pack.name != path.name.partition(".")[0]:
        raise PackError(f"{path}: holds the pack {pack.name}, so its name should start with {pack.name}.")
    return pack


@cache
def _has_procedure(path: Path) -> bool:
    return "\nprocedure:" in path.read_text(encoding="utf-8")
