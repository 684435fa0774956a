"""The kinds of data that can be imported. An app adds its own from `AppConfig.ready`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from compliance.accounts.models import Role, User
from compliance.imports.tables.columns import Column
from compliance.imports.tables.rows import Row
from rules import words
from rules.errors import InputError


@dataclass(frozen=True)
class Counts:
    added: int
    changed: int
    unchanged: int


class Kind(ABC):
    name: str
    help: str
    columns: Sequence[Column]
    roles: Sequence[Role] = (Role.ADMINISTRATOR,)
    oasis_reports: Sequence[str] = ()  # such as PRC_FUEL; where any are named, every other report is refused

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Check, skip, merge or reshape rows. A dry run shows the result, so this must not use the database."""
        return rows

    @abstractmethod
    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        """Store every cleaned row. If any row is rejected, here or earlier, it is all rolled back."""


_KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> None:
    # `ready` may run twice, so only another class under the same name is a mistake.
    if type(_KINDS.setdefault(kind.name, kind)) is not type(kind):
        raise ValueError(f"Two kinds of import are named {kind.name}.")


def all_kinds() -> list[Kind]:
    return [_KINDS[name] for name in sorted(_KINDS)]


def kind_named(name: str) -> Kind:
    if name not in _KINDS:
        raise InputError(f"There is no kind of import named {name}. Use {words.either(sorted(_KINDS))}.")
    return _KINDS[name]
