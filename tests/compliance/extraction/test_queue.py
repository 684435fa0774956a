"""The queue of files to read. Where the reader itself is not the subject, a quick one stands in for the sandbox."""

import threading
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import storages
from django.core.management import call_command
from django.utils import timezone

from audits.automated_requests.services import locker
from compliance.evidence.models import Scan
from compliance.evidence.services import staging
from compliance.evidence.storage.errors import StoreError
from compliance.extraction import limits, tasks
from compliance.extraction.models import Extraction, StagedExtraction
from compliance.extraction.selectors import extraction_of
from compliance.extraction.services import finding, queue, staged
from tests.compliance.extraction.made import OFFER


def read_all(**later):
    return queue.read_all(timezone.now() + timedelta(**later))


def lodge(world, name, user=None, content=None):
    user = user or world.trader
    return locker.lodge(user.coordinators.get(), [ContentFile(content or name.encode(), name)], by=user)[0]


def stage(user, name, content=None):
    ticket = staging.stage(ContentFile(content or name.encode(), name))
    staged.ask_to_read([ticket], by=user, now=timezone.now())
    return ticket


def test_a_document_is_read_in_the_sandbox_whatever_characters_it_holds(world, monkeypatch):
    told = []
    monkeypatch.setitem(queue.LISTENERS, "test", lambda extraction: told.append(extraction.plain))
    document = world.upload(world.opened(), content=OFFER)
    mail = b"From: a@example.com\nSubject: =?utf-8?q?a=00b?=\nContent-Type: text/plain; charset=utf-7\n\n+AAA-+2AA- gas"
    lodge(world, "odd.eml", content=mail)
    assert extraction_of(document) is None
    assert (read_all(), read_all()) == (2, 0)
    found = extraction_of(document)
    assert [line.price for line in found.suggested.lines] == [Decimal("14.81")]
    assert found.text.plain == found.plain
    assert sorted(told) == sorted(Extraction.objects.values_list("plain", flat=True))
    assert "Subject: a b" in Extraction.objects.get(filename="odd.eml").plain


def test_the_text_is_kept_when_suggesting_runs_out_of_time(world, monkeypatch):
    monkeypatch.setattr(limits, "SUGGESTING_SECONDS", 0.001)
    document = world.upload(world.opened(), content=OFFER)
    read_all()
    found = extraction_of(document)
    assert ("14.81" in found.plain, found.suggested.lines) == (True, ())
    assert found.problem.startswith("No facts are suggested")


def test_files_on_forms_go_first_then_new_documents_then_the_backlog(world, names_read, monkeypatch):
    monkeypatch.setattr(finding, "_NEWEST", 1)
    lodge(world, "old.txt")
    lodge(world, "new.txt")
    finding.find_all(timezone.now())
    assert not queue.read_next(timezone.now(), staged_only=True)
    stage(world.trader, "staged.txt")
    read_all()
    assert names_read == ["staged.txt", "new.txt", "old.txt"]


def test_a_staged_files_text_serves_its_own_coordinator_and_no_rival(world, names_read):
    stage(world.trader, "staged.txt", OFFER)
    read_all()
    lodge(world, "own.txt", content=OFFER)
    lodge(world, "rival.txt", world.rival, OFFER)
    read_all()
    assert names_read == ["staged.txt", "rival.txt"]
    assert Extraction.objects.get(coordinator=world.sc1).suggested.kind == "quote"


def test_a_lodged_hash_does_not_open_anothers_file(world, names_read):
    locker.lodge(world.sc2, [lodge(world, "quote.txt").sha256], by=world.rival)
    read_all()
    assert Extraction.objects.get().coordinator == world.sc1


@pytest.mark.parametrize(("state", "scanner"), [("waiting", True), ("too_large", True), ("infected", False)])
def test_a_quarantined_file_is_read_only_once_it_is_released(world, names_read, settings, tmp_path, state, scanner):
    settings.CLAMD_URL = f"unix://{tmp_path}/down" if scanner else ""
    lodge(world, "quote.txt")
    Scan.objects.update(state=state)
    stage(world.trader, "quote.txt")
    read_all()
    assert names_read == []
    assert "virus scanner has not passed it" in StagedExtraction.objects.get().problem
    Scan.objects.update(state="released")
    read_all()
    assert names_read == ["quote.txt"]


def test_a_file_that_kills_the_worker_waits_out_its_lease_and_is_at_last_given_up(world, monkeypatch):
    def killed(file, name):
        raise SystemExit

    monkeypatch.setattr(queue, "read_file", killed)
    document, lease = world.upload(world.opened()), queue.LEASE.total_seconds()
    for attempt in range(3):
        with pytest.raises(SystemExit):
            read_all(seconds=attempt * lease)
        assert read_all(seconds=attempt * lease + 5) == 0
    read_all(seconds=3 * lease)
    assert extraction_of(document).problem == "Reading it failed 3 times, and was given up."


def test_a_failing_listener_stores_nothing_and_stops_no_other_file(world, names_read, monkeypatch):
    monkeypatch.setitem(queue.LISTENERS, "test", lambda extraction: 1 / (extraction.filename != "bad.txt"))
    lodge(world, "bad.txt")
    lodge(world, "good.txt")
    read_all()
    assert dict(Extraction.objects.values_list("filename", "state")) == {"bad.txt": "waiting", "good.txt": "read"}


def test_an_outage_of_the_store_is_not_held_against_a_file(world, names_read, monkeypatch):
    def down(sha256):
        raise StoreError

    lodge(world, "quote.txt")
    with monkeypatch.context() as patch:
        patch.setattr(queue.store, "open_file", down)
        assert [read_all(minutes=minute) for minute in range(5)] == [0] * 5
    read_all(minutes=5)
    assert names_read == ["quote.txt"]


def test_a_lost_file_says_so_and_is_read_once_it_is_back(world, names_read):
    sha256 = lodge(world, "quote.txt").sha256
    storages["evidence"].delete(f"{sha256[:2]}/{sha256}")
    read_all()
    assert Extraction.objects.get().problem == "The file is missing from the file store."
    lodge(world, "quote.txt")
    read_all(hours=1)
    assert Extraction.objects.values_list("plain", "problem").get() == ("quote.txt", "")


def test_text_is_derived_so_verify_ignores_it_and_it_can_be_made_again(world, names_read, capsys):
    document = world.upload(world.opened(), content=OFFER)
    read_all()
    for damage, mend in [({"plain": "wrong"}, "rebuild"), ({"plain": "old", "reader_version": 0}, None)]:
        Extraction.objects.update(**damage)
        call_command("verify")
        if mend:
            call_command(mend)
        assert read_all() == 1
        assert "14.81" in extraction_of(document).plain
    assert "Files that the worker will read again: 1" in capsys.readouterr().out
    Extraction.objects.all().delete()
    assert read_all() == 1


def test_a_staged_files_text_expires_with_it(world, names_read):
    stage(world.trader, "quote.txt")
    read_all()
    staged.clear_expired(timezone.now() + timedelta(hours=23))
    assert StagedExtraction.objects.exists()
    staged.clear_expired(timezone.now() + timedelta(hours=24))
    assert not StagedExtraction.objects.exists()


def test_a_task_gives_its_thread_back_and_never_takes_a_second(world, names_read, monkeypatch):
    lodge(world, "one.txt")
    lodge(world, "two.txt")
    monkeypatch.setattr(tasks, "TURN_SECONDS", 0)
    monkeypatch.setattr(tasks, "_reading_any", busy := threading.Lock())
    with busy:
        tasks.read_documents()
    assert names_read == []
    tasks.read_documents()
    assert len(names_read) == 1
