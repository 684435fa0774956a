from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.conf import settings
from django.core.files import File

from compliance.accounts.models import User
from compliance.evidence import content
from compliance.evidence.descriptions import Description
from compliance.evidence.lines import DELIVERED, PriceLine, basis_of, joined
from compliance.evidence.models import Document, Lock
from compliance.evidence.services import locks, scanning, staging, unpacking
from compliance.evidence.storage import store
from compliance.ledger.services import seal
from compliance.registry.models import Coordinator
from compliance.web.limits import file_too_large
from rules.errors import InputError


@dataclass(frozen=True)
class Upload:
    """A file and what is said of it. The fields from `gas_day` to `basis` are the short form of one line.

    `suggested` is what the service suggested to the sender. It is put on record, and is never taken as a fact.
    """

    file: "File[Any]"
    kind: str
    dated: date | None = None
    time_of_day: time | None = None
    gas_day: date | None = None
    price: Decimal | None = None
    excludes_transport: bool = False
    last_gas_day: date | None = None
    hub: str = ""
    volume: Decimal | None = None
    basis: str = ""
    lines: Sequence[PriceLine] = ()
    requests: Sequence[int] = ()
    suggested: Mapping[str, Any] = field(default_factory=dict, hash=False)

    @cached_property
    def sha256(self) -> str:
        return store.digest_of(self.file)

    @cached_property
    def stated(self) -> Description:
        basis = self.basis or basis_of(self.excludes_transport)
        short = PriceLine(self.gas_day, self.last_gas_day, self.price, self.hub, self.volume, basis)
        return Description(self.kind, self.dated, self.time_of_day, joined([short, *self.lines]))

    @property
    def identity(self) -> tuple[str, bool]:
        return self.stated.identity(self.sha256)

    @property
    def description(self) -> dict[str, Any]:
        """As the fields of a `Document`."""
        return {"sha256": self.sha256, "filename": self.file.name, **self.stated.columns}


def merged(uploads: Iterable[Upload]) -> list[Upload]:
    """Return one upload for each document, under its first name, with the lines and the links of all."""
    found: dict[tuple[str, bool], Upload] = {}
    for upload in uploads:
        if (first := found.setdefault(upload.identity, upload)) is not upload:
            both, requests = first.stated.plus(upload.stated), [*first.requests, *upload.requests]
            one = Upload(first.file, both.kind, both.dated, both.time_of_day, lines=both.lines, requests=requests)
            found[upload.identity] = replace(one, suggested=first.suggested or upload.suggested)
    return list(found.values())


def repeats(uploads: Iterable[Upload], known: Mapping[tuple[str, bool], tuple[str, Description]]) -> Iterator[str]:
    """Yield a sentence for each upload that joins an earlier one, or a `known` document's name and description."""
    found = dict(known)
    for upload in uploads:
        if upload.identity not in found:
            found[upload.identity] = upload.file.name or "", upload.stated
            continue
        name, before = found[upload.identity]
        found[upload.identity] = name, (after := before.plus(upload.stated))
        where = "already in the case" if upload.identity in known else "in an earlier row"
        twin = f"is {where}" if name == upload.file.name else f"is the same file as {name}, which is {where}"
        said = [f"{upload.file.name} {twin}. The two are one document, with the lines of both."]
        if before.kind != after.kind:
            said.append(f"Its kind is {after.kind_label}, in place of {before.kind_label}.")
        if before.dated and (before.dated != after.dated or before.time_of_day not in (None, after.time_of_day)):
            said.append(f"It was made on {after.made}, in place of {before.made}.")
        yield " ".join(said)


def check_file(file: "File[Any]") -> None:
    """Raise InputError if a file is too large, or is not of an accepted type."""
    if file.size > settings.MAX_UPLOAD_BYTES:
        raise file_too_large(file.name, settings.MAX_UPLOAD_BYTES)
    content.check(file)


def warnings_of(file: "File[Any]") -> list[str]:
    """Return what the sender should know of a file that is accepted."""
    return [warning] if (warning := locks.lock_of(file).warning(file.name)) else []


@dataclass(frozen=True)
class StagedZip:
    """`files` has the name and the ticket of each file that is accepted, and `problems` says why any other is not."""

    files: list[tuple[str, str]]
    problems: list[InputError]
    notes: list[str]
    warnings: list[str] = field(default_factory=list)


def stage_zip(file: "File[Any]") -> StagedZip:
    """Unpack a zip, and stage each file in it that is accepted."""
    inside = unpacking.unpacked(file)
    notes = [f"Skipped the system files in {file.name}: {', '.join(inside.skipped)}."] if inside.skipped else []
    staged = StagedZip([], [], notes)
    for each in inside.files:
        try:
            check_file(each)
            staged.files.append((each.name or "", staging.stage(each)))
            staged.warnings.extend(warnings_of(each))
        except InputError as problem:
            staged.problems.append(problem)
    return staged


def keep(file: "File[Any]", *, coordinator: Coordinator, now: datetime) -> str:
    """Store a file that is not yet a document of any case, and return its SHA-256."""
    check_file(file)
    store.keep(file, sha256 := store.digest_of(file))
    scanning.enqueue(sha256, file.size, coordinator.pk, now, locks.lock_of(file))
    return sha256


def check(upload: Upload, now: datetime) -> None:
    """Raise InputError if the file, or what is said of it, cannot be accepted."""
    check_file(upload.file)
    upload.stated.check(upload.file.name, now)
    if upload.excludes_transport and upload.basis == DELIVERED:
        raise InputError(f"{upload.file.name} has a price that is said both to be delivered and to exclude transport.")


def receive(upload: Upload, *, coordinator: Coordinator, by: User, now: datetime) -> Document:
    """Check and store an upload, queue its virus scan, and return its sealed document."""
    check(upload, now)
    store.keep(upload.file, sha256 := upload.sha256)
    scanning.enqueue(sha256, upload.file.size, coordinator.pk, now, lock := locks.lock_of(upload.file))
    document = Document(
        **upload.description,
        size=upload.file.size,
        suggested=upload.suggested,
        coordinator=coordinator,
        received_at=now,
        received_from=by,
    )
    document.save()  # `objects.create` would first build the manager's subqueries, for nothing
    if lock != Lock.UNKNOWN:
        document.lock_state = lock  # which spares a query for each file
    return seal(document)
