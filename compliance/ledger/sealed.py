"""Marks for models. Migrating installs the triggers, and `verify` finds the rows, from these alone."""

from typing import Any, ClassVar

from django.apps import apps
from django.db import models


class AppendOnly(models.Model):
    """PostgreSQL refuses to delete a row, or to change any field that is not `mutable`."""

    mutable: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    @classmethod
    def fixed_fields(cls) -> list["models.Field[Any, Any]"]:
        return [field for field in cls._meta.concrete_fields if field.name not in cls.mutable]


class Sealed(AppendOnly):
    """Each row is also a link in a hash chain. The service that stores it calls `ledger.services.seal`."""

    # Mutable or many-to-many fields that are part of the record. A change to them needs `seal_revision`.
    revised: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    @property
    def chain(self) -> str:
        """Writers to one chain take turns, so a busy table spreads its rows over several."""
        return self._meta.db_table


def append_only_models() -> list[type[AppendOnly]]:
    """Return the models whose tables need the trigger that refuses changes."""
    return [model for model in apps.get_models() if issubclass(model, AppendOnly)]


def sealed_models() -> dict[str, type[Sealed]]:
    """Return the models whose rows are in a chain, by table name."""
    return {model._meta.db_table: model for model in apps.get_models() if issubclass(model, Sealed)}
