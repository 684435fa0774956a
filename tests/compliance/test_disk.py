"""What is written survives a power cut, and a full disk is not blamed on the file that was being read."""

import os
import resource
import sys
from pathlib import Path
from tempfile import TemporaryFile

import pytest
from django.core.files.base import ContentFile
from django.core.mail import EmailMessage

from compliance import disk, sandbox
from compliance.evidence.storage.folder import Folder
from compliance.ledger.signing import Keys
from compliance.notices.mail_folder import EmailBackend
from compliance.runtime import data_folder

_READER = ("compliance.extraction.readers.document", [".txt", "10", "10000"])


def _mail(folder, settings):
    settings.EMAIL_FILE_PATH = folder
    EmailBackend().send_messages([EmailMessage("A notice", "Its text.", to=["desk@example.com"])])


@pytest.mark.parametrize(
    "write",
    [
        lambda folder, settings: Folder(folder).save("ab/file", ContentFile(b"quote")),
        lambda folder, settings: Keys(folder).private(),
        lambda folder, settings: data_folder.prepare(folder),
        _mail,
    ],
    ids=["store", "keys", "data folder", "mail"],
)
def test_each_new_file_and_every_folder_that_gained_a_name_is_synced(write, tmp_path, settings, monkeypatch):
    synced, top = set(), tmp_path / "top"
    top.mkdir()
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.add(os.fstat(descriptor).st_ino))
    write(top / "new" / "newer", settings)
    made = list(top.rglob("*"))
    assert (files := set(filter(Path.is_file, made)))
    assert [path for path in files | {path.parent for path in made} if path.stat().st_ino not in synced] == []


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_reader_on_a_full_disk_raises_and_does_not_call_the_file_damaged():
    with TemporaryFile() as file, Path("/dev/full").open("wb") as output:
        file.write(b"Malin 14.81\n")
        file.seek(0)
        with pytest.raises(OSError, match="no room") as raised:
            sandbox.run(*_READER, file, output, 60)
    assert disk.is_full(raised.value)


def test_output_past_the_sandboxs_own_limit_is_still_the_files_fault():
    if resource.getrlimit(resource.RLIMIT_FSIZE)[0] != resource.RLIM_INFINITY:
        pytest.skip("this shell limits the size of files")
    with TemporaryFile() as file, TemporaryFile() as output:
        file.write(b"Malin 14.81\n")
        file.seek(0)
        output.seek(sandbox.OUTPUT_BYTES)
        assert sandbox.run(*_READER, file, output, 60) > 0
