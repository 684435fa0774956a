import tracemalloc
from pathlib import Path

from django.core.files.base import ContentFile
from django.core.files.storage import storages

from audits.automated_requests.services import locker
from audits.correspondence.models import Letter
from compliance.evidence.storage import inventory
from compliance.ledger.verification import Report, verify


def test_documents_letters_and_lodged_files_are_listed_once_each(world):
    case = world.opened()
    document = world.upload(case)
    items = [ContentFile(b"quote", "same.txt"), ContentFile(b"other", "other.txt"), "a" * 64]
    _same, other, _hash_alone = locker.lodge(world.sc1, items, by=world.trader)

    assert list(inventory.referenced()) == sorted([document.sha256, other.sha256, Letter.objects.get().sha256])


def test_verify_names_a_changed_file_and_a_missing_one(world):
    case = world.opened()
    changed, missing, _sound = (world.upload(case, content=text) for text in (b"3.50", b"3.60", b"3.70"))
    report = verify()
    assert (report.problems, report.checked["files"]) == ([], 4)

    path_of(changed).write_bytes(b"9.50")
    path_of(missing).unlink()
    assert set(verify().problems) == {
        f"The file {changed.sha256} of document {changed.pk} (quote.txt) has been changed.",
        f"The file {missing.sha256} of document {missing.pk} (quote.txt) is missing.",
    }


def test_a_large_file_is_checked_in_flat_memory(world):
    locker.lodge(world.sc1, [ContentFile(b"3.50\n" * 2**22, "long.txt")], by=world.trader)
    tracemalloc.start()
    inventory.check_files(report := Report())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (report.problems, report.checked["files"]) == ([], 1)
    assert peak < 2**21


def path_of(document):
    return Path(storages["evidence"].path(f"{document.sha256[:2]}/{document.sha256}"))
