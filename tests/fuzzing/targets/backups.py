"""A backup, up to and after its tables. Loading those takes seconds of migrations, and PostgreSQL parses them."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.conf import settings
from django.test import override_settings

from compliance.backups import archive, keys, restoring
from compliance.backups.creating import Outcome
from compliance.ledger import checkpoints, signing
from compliance.runtime import data_folder
from tests.fuzzing.inputs import ROOT, flattened, joined, members_in, unzipped, zipped

SOURCES = ["compliance/backups/*.py", "compliance/ledger/signing.py"]
_MANIFEST = "manifest.json"


def seeds() -> Iterator[bytes]:
    released = unzipped((ROOT / "tests/releases/0.1.0/backup.zip").read_bytes())
    manifest, table = json.loads(released[_MANIFEST]), "registry_coordinator"
    manifest |= {"tables": {table: manifest["tables"][table]}, "migrations": manifest["migrations"][:2], "files": {}}
    members = {name: each for name, each in released.items() if name.startswith(("public-keys", f"tables/{table}"))}
    members |= {
        f"evidence/{hashlib.sha256(b'quote').hexdigest()}": b"quote",
        "checkpoints/000000001-0123456789abcdef.json": b"{}",
        f"private-keys/{data_folder.SECRET_KEY}": b"secret",
        f"private-keys/{signing.PRIVATE_KEY}": Ed25519PrivateKey.from_private_bytes(bytes(32)).private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        ),
    }
    yield joined("members", json.dumps(manifest).encode() + flattened(members))
    yield joined("members", json.dumps(manifest | {"tables": {}}))
    yield joined("zip", _hashed(json.dumps(manifest).encode() + flattened(members)))


def read(how: str, content: bytes) -> None:
    with TemporaryDirectory() as name:
        (path := (folder := Path(name)) / "backup.zip").write_bytes(content if how == "zip" else _hashed(content))
        storages = settings.STORAGES["checkpoints"] | {"OPTIONS": {"location": folder / "checkpoints"}}
        here = {"DATA_DIR": folder, "KEY_DIR": folder / "keys", "STORAGES": {"checkpoints": storages}}
        with override_settings(**here), mock.patch.object(restoring.timestamp_copies, "write_missing"):  # from tables
            try:
                with archive.reading(path) as reader, suppress(OSError):  # which the command words
                    restoring._store_checkpoints(reader)
                    Outcome(reader.id, reader.manifest, keys.restore(reader)).contents.encode()
            finally:
                _check_keys(folder)


def _check_keys(folder: Path) -> None:
    """Whether or not a backup is refused, the service must be able to start on what it leaves."""
    try:
        checkpoints.keys().public()
        data_folder.secret_key(folder)
    except Exception as error:
        raise AssertionError("The backup left a key that cannot be read.") from error


def _hashed(content: bytes) -> bytes:
    """Zip the manifest that the content begins with, and the members after it, with their true hashes."""
    manifest, members = content.partition(b"\n@@@ ")[0], members_in(content)
    with suppress(ValueError, TypeError, KeyError, RecursionError):
        listed = json.loads(manifest)
        listed["files"] |= {name: hashlib.sha256(each).hexdigest() for name, each in members.items()}
        manifest = json.dumps(listed).encode()
    return zipped(members | {_MANIFEST: manifest})
