"""The ledger's hashes. Stored records depend on every byte of these, so they never change. No Django here."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any
from uuid import UUID

# What the first link of a chain, and the first checkpoint, follow.
START = "0" * 64

_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":"), allow_nan=False, check_circular=False).encode


def canonical(value: object) -> bytes:
    """Return a value's one JSON form: sorted keys, no spaces and only ASCII."""
    return _encode(value).encode("ascii")


def sha256(value: object) -> str:
    """Return the SHA-256 of a value's canonical JSON."""
    return hashlib.sha256(canonical(value)).hexdigest()


def record_of(row: Mapping[str, Any]) -> dict[str, Any]:
    """Return a database row as JSON. Empty fields are left out, so a column added later changes no old hash."""
    return {name: _plain(value) for name, value in row.items() if value or not _is_empty(value)}


def field_salt(salt: str, name: str) -> str:
    """Derive a field's salt from its row's.

    Each field has its own, so that one can be shown while its neighbour cannot even be guessed.
    """
    return hashlib.sha256(f"{salt}:{name}".encode()).hexdigest()[:32]


def commitment(salt: str, value: object) -> str:
    """Return a salted hash of one field's value."""
    text = str(value) if type(value) is int else _encode(value)  # the same, and several times as fast
    return hashlib.sha256(f"{salt}:{text}".encode()).hexdigest()


def parts(record: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield what can be shown or withheld on its own.

    That is each field, or each key of one that is an object, as `data.outcome`.
    """
    for name, value in record.items():
        if isinstance(value, dict):
            yield from ((f"{name}.{key}", item) for key, item in value.items())
        else:
            yield name, value


def digest(salt: str, record: Mapping[str, Any]) -> str:
    """Return a record's hash, which is made from the commitments of its parts."""
    return sha256({name: commitment(field_salt(salt, name), value) for name, value in parts(record)})


def link(previous: str, chain: str, number: int, table: str, row: int, digest: str) -> str:
    """Return the hash that binds a row's digest to the link before it."""
    return sha256([previous, chain, number, table, row, digest])


def _is_empty(value: object) -> bool:
    return value is None or value is False or (isinstance(value, str | list | dict) and not value)


def _plain(value: object) -> object:
    match value:
        case str() | int() | dict():
            return value
        case datetime():
            return value.astimezone(UTC).isoformat()
        case date() | time():
            return value.isoformat()
        case Decimal():
            return f"{value.normalize():f}"
        case UUID():
            return str(value)
        case list():
            return [_plain(item) for item in value]
    return value
