"""A dossier with one file changed, and then sealed and signed again, as whoever has a key of their own can do."""

import hashlib
import io
import json
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.core.management import CommandError, call_command

from audits.dossiers import format
from audits.dossiers.management.commands.verify_dossier import Command
from compliance.ledger import hashing, signing
from rules.errors import InputError
from tests.fuzzing.inputs import ROOT, joined, real_files, unzipped, zipped

SOURCES = [
    *(f"audits/dossiers/{each}.py" for each in ("archive", "checking", "format", "exhibits", "markets")),
    *("rules/procedure/replay.py", "audits/automated_requests/verification.py", "rules/conduct/records.py"),
]
_KEY = Ed25519PrivateKey.from_private_bytes(bytes(32))
_MALFORMED = (ValueError, TypeError, LookupError, AttributeError, RecursionError)


def seeds() -> Iterator[bytes]:
    for path in (*sorted(ROOT.glob("tests/releases/*/dossier.zip")), *real_files("dossier*.zip")):
        for name, content in _members(path).items():
            # The other files are named by their hashes, or never parsed.
            if name.startswith(("events/", "records/", "timestamps/1.", format.MANIFEST)):
                yield joined(f"{name} in {path}", content)


def read(how: str, content: bytes) -> None:
    name, _, path = how.partition(" in ")
    members = _members(Path(path)) | {name: content, format.KEY: signing.public_pem(_KEY.public_key()).encode()}
    with suppress(*_MALFORMED):
        _sign(members, name)
    with NamedTemporaryFile() as file:
        file.write(zipped(members))
        file.flush()
        try:
            for flags in ([], ["--json"])[: 1 + (name == format.MANIFEST)]:
                call_command(Command(), file.name, *flags, stdout=io.TextIOWrapper(io.BytesIO(), "utf-8"))
        except CommandError as error:
            raise InputError(str(error)) from error


@cache
def _members(path: Path) -> dict[str, bytes]:
    return unzipped(path.read_bytes())


def _sign(members: dict[str, bytes], changed: str) -> None:
    manifest = json.loads(members[format.MANIFEST])["content"]
    if changed.startswith(("events/", "records/")):
        with suppress(*_MALFORMED):
            members[changed] = json.dumps(_sealed(json.loads(members[changed]), manifest)).encode()
    for name in {changed, format.KEY} - {format.MANIFEST}:
        manifest["files"][name] = {"sha256": hashlib.sha256(members[name]).hexdigest(), "size": len(members[name])}
    members[format.MANIFEST] = json.dumps(signing.sign(_KEY, manifest)).encode()


def _sealed(document: dict, manifest: dict) -> dict:
    """Give a record, or each entry of a chain, the hashes that its changed fields call for."""
    previous = hashing.START
    for number, entry in enumerate(document.get("entries", [document]), 1):
        if shown := {name: hashing.commitment(*field) for name, field in entry.get("fields", {}).items()}:
            entry["digest"] = hashing.sha256(entry.get("withheld", {}) | shown)
        if "entries" in document:
            place = document["name"], number, entry["table"], entry["row"]
            previous = entry["hash"] = hashing.link(previous, *place, entry["digest"])
            manifest["heads"][document["name"]] = number, previous
    return document
