from django.core.files.base import ContentFile

from audits.automated_requests import locker
from audits.correspondence.models import Letter
from compliance.evidence import inventory


def test_documents_letters_and_lodged_files_are_listed_once_each(world):
    case = world.opened()
    document = world.upload(case)
    items = [ContentFile(b"quote", "same.txt"), ContentFile(b"other", "other.txt"), "a" * 64]
    _same, other, _hash_alone = locker.lodge(world.sc1, items, by=world.trader)

    assert list(inventory.referenced()) == sorted([document.sha256, other.sha256, Letter.objects.get().sha256])
