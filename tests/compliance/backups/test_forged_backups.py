"""A backup whose hashes all agree may still hold anything."""

import hashlib
import json
from zipfile import ZIP_DEFLATED, ZIP_LZMA, ZipFile

import pytest

from compliance.backups import archive, keys
from rules.errors import InputError

MANIFEST = {"format": "caiso-compliance backup 1", "release": "1", "taken_at": "2026-01-01T00:00Z", "migrations": []}


@pytest.fixture
def forged(tmp_path):
    def forged(members, method=ZIP_DEFLATED, **changes):
        files = {name: hashlib.sha256(content).hexdigest() for name, content in members.items()}
        with ZipFile(path := tmp_path / "backup.zip", "w", method) as zip:
            for name, content in (
                members | {"manifest.json": json.dumps(MANIFEST | changes | {"files": files})}
            ).items():
                zip.writestr(name, content)
        return archive.reading(path)

    return forged


@pytest.mark.parametrize(
    ("members", "changes", "cause"),
    [
        ({}, {"method": ZIP_LZMA}, "packed in a way that backups are not"),
        ({}, {"release": " " * 2**21}, "'manifest.json' unpacks to far more"),
        ({"checkpoints/a.json": bytes(2**21)}, {}, "'checkpoints/a.json' unpacks to far more"),
        ({"checkpoints/..": b""}, {}, "has no place in a backup"),
        ({}, {"taken_at": "0001-01-01T00:00Z"}, "is not a backup"),
    ],
)
def test_it_is_refused_as_it_is_opened(forged, members, changes, cause):
    with pytest.raises(InputError, match=cause), forged(members, **changes):
        pass


def test_a_table_may_pack_to_almost_nothing(forged):
    with forged({"tables/a": bytes(2**21)}) as reader:
        assert reader.under(archive.TABLES) == ["a"]


@pytest.mark.parametrize(
    "name", [f"public-keys/public-{'0' * 32}.pem", "private-keys/signing-key.pem", "private-keys/secret-key"]
)
def test_a_key_that_cannot_be_read_is_not_put_in_place(forged, name, settings):
    with forged({name: b"\xff"}) as reader, pytest.raises(InputError, match=f"The backup's {name.partition('/')[2]}"):
        keys.restore(reader)
    assert not settings.DATA_DIR.exists()
