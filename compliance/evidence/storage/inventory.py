"""The files that the database refers to, and the check that the store still holds them."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import QuerySet

from compliance.evidence.models import HoldsFile
from compliance.evidence.storage import store
from compliance.evidence.storage.errors import StoreError
from compliance.ledger.verification import CHUNK, Divided, Report, Scope


def referenced() -> Iterator[str]:
    """Yield each stored file's SHA-256 once, in order, from one query and in flat memory."""
    return _files(Scope()).iterator(CHUNK)


def _files(scope: Scope) -> QuerySet[Any, str]:
    first, *rest = (scope.of(rows).order_by().values_list("sha256", flat=True).distinct() for rows in _holders())
    return first.union(*rest).order_by("sha256")


def _check(report: Report, files: list[str]) -> None:
    """Report each file that the store has lost, has changed or cannot read."""
    for sha256 in files:
        try:
            fate = "" if store.is_intact(sha256) else "has been changed"
        except FileNotFoundError:
            fate = "is missing"
        except (OSError, StoreError) as error:
            fate = f"cannot be read: {error.__cause__ or 'the store does not answer'}"
        if fate:
            report.differs(f"The file {sha256} of {_holders_of(sha256)} {fate.rstrip('.')}.")
        report.checked["files"] += 1


check_files = Divided(_files, _check, size=50)


def _holders_of(sha256: str) -> str:
    found = (row for rows in _holders() for row in rows.filter(sha256=sha256).order_by("pk")[:3])
    return ", ".join(f"{row._meta.verbose_name} {row.pk} ({row.filename})" for row in found)


def _holders() -> list[QuerySet[Any]]:
    return [model._base_manager.filter(model.with_file) for model in apps.get_models() if issubclass(model, HoldsFile)]
