from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.conf import settings
from django.core.files import File

from compliance.accounts.models import User
from compliance.evidence import content, scanning, store
from compliance.evidence.models import Document
from compliance.ledger.services import seal
from compliance.registry.models import Coordinator
from compliance.web.limits import file_too_large
from rules import pacific
from rules.errors import InputError


@dataclass(frozen=True)
class Upload:
    file: "File[Any]"
    kind: str
    dated: date | None = None
    time_of_day: time | None = None
    gas_day: date | None = None
    price: Decimal | None = None
    excludes_transport: bool = False

    @cached_property
    def description(self) -> dict[str, Any]:
        """What makes it the same document as another."""
        said = {name: getattr(self, name) for name in self.__dataclass_fields__ if name != "file"}
        return {"sha256": store.digest_of(self.file), "filename": self.file.name, **said}


def check_file(file: "File[Any]") -> None:
    if file.size > settings.MAX_UPLOAD_BYTES:
        raise file_too_large(file.name, settings.MAX_UPLOAD_BYTES)
    content.check(file)


def keep(file: "File[Any]", *, coordinator: Coordinator, now: datetime) -> str:
    """Store a file that is not yet a document of any case, and return its SHA-256."""
    check_file(file)
    store.keep(file, sha256 := store.digest_of(file))
    scanning.enqueue(sha256, file.size, coordinator.pk, now)
    return sha256


def check(upload: Upload, now: datetime) -> None:
    name = upload.file.name
    check_file(upload.file)
    if upload.time_of_day and not upload.dated:
        raise InputError(f"{name} has a time but no date.")
    if upload.dated and upload.dated > pacific.day_of(now):
        raise InputError(f"{name} is dated {upload.dated}, which is in the future.")


def receive(upload: Upload, *, coordinator: Coordinator, by: User, now: datetime) -> Document:
    check(upload, now)
    store.keep(upload.file, sha256 := upload.description["sha256"])
    scanning.enqueue(sha256, upload.file.size, coordinator.pk, now)
    document = Document.objects.create(
        **upload.description, size=upload.file.size, coordinator=coordinator, received_at=now, received_from=by
    )
    return seal(document)
