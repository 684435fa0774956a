"""The kinds of data that can be imported. An app adds its own from `AppConfig.ready`."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import IO

from django.db.models import Model

from compliance.accounts.models import Role, User
from compliance.imports.tables import reader
from compliance.imports.tables.columns import Column
from compliance.imports.tables.layout import Layout
from compliance.imports.tables.options import Options
from compliance.imports.tables.rows import Row
from rules import words
from rules.errors import InputError

_ABBREVIATIONS = {"ghg": "greenhouse gas", "lmps": "LMPs"}


@dataclass(frozen=True)
class Counts:
    added: int
    changed: int
    unchanged: int

    def __str__(self) -> str:
        return f"{self.added:,} added, {self.changed:,} changed, {self.unchanged:,} unchanged"


def store_list(model: type[Model], rows: Iterable[Row], column: str, key: str) -> Counts:
    """Add or update the record whose field `key` is each row's `column`. Other columns are fields of their own name.

    Only those that the file has are set, so that a narrower file leaves the others alone.
    """
    known = model._default_manager.in_bulk(field_name=key)
    added, changed, unchanged = [], [], 0
    for row in rows:
        fields = {
            name: getattr(model, name).field.get_default() if value is None else value
            for name, value in row.values.items()
            if name != column
        }
        if (record := known.get(row[column])) is None:
            added.append(model(**{key: row[column]}, **fields))
        elif all(getattr(record, name) == value for name, value in fields.items()):
            unchanged += 1
        else:
            for name, value in fields.items():
                setattr(record, name, value)
            changed.append(record)
    model._default_manager.bulk_create(added, batch_size=500)
    model._default_manager.bulk_update(changed, [each.name for each in model._meta.fields if not each.unique], 500)
    return Counts(len(added), len(changed), unchanged)


class Kind(ABC):
    name: str
    help: str
    columns: Sequence[Column]
    roles: Sequence[Role] = (Role.ADMINISTRATOR,)
    oasis_reports: Sequence[str] = ()  # such as PRC_FUEL; where any are named, every other report is refused

    @property
    def label(self) -> str:
        return words.sentence_case(" ".join(_ABBREVIATIONS.get(word, word) for word in self.name.split("-")))

    def layout_of(self, file: IO[bytes], name: str, options: Options) -> Layout | None:
        return reader.layout_of(file, name, self.columns, options, self.oasis_reports)

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Check, skip, merge or reshape rows. A dry run shows the result, so this must not use the database.

        Report with `Row.reject`, `skip`, `gap` and `note`. In OASIS's XML, each element of an item or of its
        header is a column under its own name, such as DATA_ITEM, OPR_DATE, VALUE or MKT_TYPE.
        """
        return rows

    def is_empty(self) -> bool:
        """Tell whether nothing of this kind is stored. A kind that cannot tell says False."""
        return False

    def stored_at(self) -> datetime | None:
        """Return the time on the rows just stored, if they carry one. The import takes it, which ties them to it."""
        return None

    @abstractmethod
    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        """Store every cleaned row. If any row is rejected, here or earlier, it is all rolled back, as is a preview."""


_KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> None:
    """Make a kind of import available."""
    # `ready` may run twice, so only another class under the same name is a mistake.
    if type(_KINDS.setdefault(kind.name, kind)) is not type(kind):
        raise ValueError(f"Two kinds of import are named {kind.name}.")


def all_kinds() -> list[Kind]:
    """Return every kind of import, by name."""
    return [_KINDS[name] for name in sorted(_KINDS)]


def given_columns(kinds: Sequence[Kind] | None = None) -> list[str]:
    """Return the columns for which one value may be given with a file that lacks them."""
    return sorted({column.name for kind in kinds or all_kinds() for column in kind.columns if column.option})


def kind_named(name: str) -> Kind:
    """Return a kind of import, or raise an InputError that lists them all."""
    if name not in _KINDS:
        raise InputError(f"There is no kind of import named {name}. Use {words.either(sorted(_KINDS))}.")
    return _KINDS[name]
