"""The files that the database refers to."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import QuerySet

from compliance.evidence.models import HoldsFile
from compliance.ledger.verification import CHUNK


def referenced() -> Iterator[str]:
    """Each SHA-256 once, in order, from one query and in flat memory."""
    first, *rest = (rows.order_by().values_list("sha256", flat=True).distinct() for rows in _holders())
    return first.union(*rest).order_by("sha256").iterator(CHUNK)


def _holders() -> list[QuerySet[Any]]:
    return [model._base_manager.filter(model.with_file) for model in apps.get_models() if issubclass(model, HoldsFile)]
