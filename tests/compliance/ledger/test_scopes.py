"""Each kind of tampering is caught on several cores, by `--since` when it is new, and by one cycle of slices."""

import json
import multiprocessing
import threading
from dataclasses import replace
from datetime import date

import pytest
from django.core.files.storage import storages
from django.core.management import CommandError
from django.db import connection, transaction
from django.utils import timezone

from audits.cases.models import Deadline, Event
from audits.cases.services.recording import add_note
from compliance.ledger import checkpoints
from compliance.ledger.models import Checkpoint, Head, Link
from compliance.ledger.services import Topic, log
from compliance.ledger.verification import CHECKS, Slices, running, verify
from tests.compliance.ledger.tampering import change, complaints, forge, run, sql
from tests.world import TERMS, pt


def sign():
    return checkpoints.sign_heads(timezone.now()).number


def note(world, case):
    return add_note(case, by=world.auditor, text=f"Note {case.events.count()}", now=pt("2025-11-24 11:00"))


def tamper(world):
    """Adds to the record, harms what it added in each way, and returns a part of what must be said of each."""
    case, other = world.opened(world.rival_unit), world.opened(world.unit2)
    edited, deleted, unlinked, relinked, last = (note(world, case) for _ in range(5))
    document, rewritten = world.upload(other), note(world, other)
    request = world.request(terms=replace(TERMS, trading_day=date(2025, 11, 19)))
    signed, links = sign(), {link.row: link for link in Link.objects.filter(table="cases_event")}
    log(Topic.OPERATION, "Later", by=None)
    lost = sign()
    log(Topic.OPERATION, "Later still", by=None)
    forged = sign()

    change(edited, data={"text": "As edited"})
    sql("DELETE FROM cases_event WHERE id IN (%s, %s)", deleted.pk, last.pk)
    sql("DELETE FROM ledger_link WHERE id IN (%s, %s)", links[unlinked.pk].pk, links[last.pk].pk)
    sql("DELETE FROM ledger_link WHERE chain = 'log/operation' AND number = 2")
    change(links[edited.pk], hash="f" * 64)
    slipped = Event.objects.get(pk=relinked.pk)
    slipped.pk = None
    slipped.save()
    forge(rewritten, assessment=rewritten.assessment | {"status": "closed"})
    forge(request, status="approved")
    Deadline.objects.filter(case=other).delete()
    other.requests.clear()
    storages["evidence"].delete(f"{document.sha256[:2]}/{document.sha256}")
    sql("DELETE FROM ledger_checkpoint WHERE number = %s", lost)
    change(checkpoint := Checkpoint.objects.get(number=forged), document=checkpoint.document | {"signature": "AAAA"})
    return [
        f"Event {edited.pk} of the chain {case.chain} has been changed.",
        f"Event {deleted.pk} of the chain {case.chain} has been deleted.",
        f"Event {unlinked.pk} is in no chain",
        f"Event {slipped.pk} is in no chain",
        f"The chain {case.chain} has lost link {links[unlinked.pk].number}.",
        f"Link {links[edited.pk].number} of the chain {case.chain} does not follow",
        f"The chain {case.chain} should end at link {links[last.pk].number}",
        f"Checkpoint {signed} shows that the chain {case.chain} was cut off",
        f"Checkpoint {signed} shows that the chain {other.chain} was rewritten",
        f"The chain {other.chain} is marked as signed",
        f"event {rewritten.pk} (note_added): its status replays as",
        f"Automated request {request.pk}: its status replays as",
        f"Case {other}: its response deadline is missing.",
        f"Case {other} is linked to the requests []",
        f"The file {document.sha256} of document {document.pk} (quote.txt) is missing.",
        f"The database has lost checkpoint {lost}",
        f"Checkpoint {forged} cannot be trusted",
    ]


def unsaid(expected, *reports):
    said = "\n".join(problem for report in reports for problem in report.problems)
    return [each for each in expected if each not in said]


def test_new_harm_is_found_since_a_checkpoint_and_old_harm_by_a_cycle_of_slices(world):
    world.opened()
    before = sign()
    expected = tamper(world)
    assert unsaid(expected, verify(since=before)) == []

    for topic in (Topic.ACCESS, Topic.SIGN_IN):
        log(topic, "Afterwards", by=None)
        after = sign()
    assert verify(since=after).problem_count == 1  # the row that was slipped in is still the last of its table
    cycle = [verify(since=after, slices=Slices(frozenset({night}), 3)) for night in range(3)]
    assert unsaid(expected, *cycle) == []
    assert all(unsaid(expected, night) for night in cycle)
    for name, count in (("links", Link.objects.count()), ("cases", 3), ("automated requests replayed", 4)):
        assert sum(night.checked[name] for night in cycle) == count


def test_since_reads_only_what_is_new_and_says_what_it_leaves_out(world, tmp_path, monkeypatch):
    old, touched = world.opened(), world.opened(world.unit2)
    (kept := tmp_path / "kept.json").write_text(run("checkpoint"))
    note(world, touched)
    change(old.events.get(), data={"unseen": True})
    monkeypatch.setitem(CHECKS, "of another app", lambda report: report.checked.update(["other things"]))
    report = json.loads(run("verify", "--since", kept, "--json"))
    assert (report["ok"], report["since"]) == (True, 1)
    assert [report["checked"].get(name) for name in ("links", "cases", "other things", "files")] == [1, 1, 1, None]
    said = run("verify", "--since", 1)
    assert "Not checked: the rows, files and checkpoints from before checkpoint 1." in said
    assert said.endswith("What was added after checkpoint 1 verifies.\n")
    for since, error in (
        (2, "There is no checkpoint 2. The first is 1, and the latest is 1."),
        (tmp_path / "absent", "No such file"),
        (__file__, "cannot be trusted: it is not JSON"),
    ):
        with pytest.raises(CommandError, match=error):
            run("verify", "--since", since)


def test_what_is_new_must_follow_from_a_link_that_was_signed_long_before(world):
    old = note(world, case := world.opened())
    for _ in range(20):
        log(Topic.OPERATION, "Meanwhile", by=None)
        latest = sign()
    note(world, case)
    forge(old, data={"text": "As rewritten"})
    sign()
    assert f"Checkpoint 1 shows that the chain {case.chain} was rewritten" in complaints("--since", latest)


def test_a_link_that_a_checkpoint_passed_over_is_new_and_so_is_one_behind_its_heads_back(world):
    case, other = world.opened(), world.opened(world.unit2)
    sign()
    late = note(world, case)
    log(Topic.OPERATION, "It takes a later key, and is signed first", by=None)
    Head.objects.filter(chain=case.chain).update(signed=True)  # as if it were locked, or not yet committed
    passed_over = sign()
    Head.objects.filter(chain=case.chain).update(signed=False)
    sign()
    change(late, data={"text": "As edited"})
    head = Head.objects.get(chain=other.chain)
    note(world, other)
    head.save()
    said = complaints("--since", passed_over)
    assert f"Event {late.pk} of the chain {case.chain} has been changed." in said
    assert f"The chain {other.chain} runs on past its recorded end." in said


@pytest.fixture
def shared(transactional_db, monkeypatch):
    monkeypatch.setattr(running, "LINKS_WORTH_SHARING", 0)


def test_two_processes_give_the_report_of_one_from_the_same_snapshot(shared, world, monkeypatch):
    with transaction.atomic():
        expected = tamper(world)
    alone, unguarded = verify(), running.triggers.unguarded

    def write():
        Deadline.objects.all().delete()
        connection.close()

    def write_once_the_snapshot_is_taken():
        monkeypatch.setattr(running.triggers, "unguarded", unguarded)
        found = unguarded()
        (writer := threading.Thread(target=write)).start()
        writer.join()
        return found

    monkeypatch.setattr(running.triggers, "unguarded", write_once_the_snapshot_is_taken)
    monkeypatch.setitem(CHECKS, "watching", lambda report: helpers.extend(multiprocessing.active_children()))
    helpers = []
    assert verify(processes=2) == alone
    assert (len(helpers), unsaid(expected, alone), Deadline.objects.count()) == (2, [], 0)


def test_a_process_that_dies_fails_the_run(shared, monkeypatch):
    log(Topic.OPERATION, "Something to check", by=None)
    monkeypatch.setitem(CHECKS, "zz", lambda report: [child.kill() for child in multiprocessing.active_children()])
    assert "A process of the verification died" in complaints("--cores", 2)
    assert not connection.in_atomic_block
    with transaction.atomic():  # no process could see this one's work, so none is started
        assert run("verify", "--cores", 2).endswith("The record verifies.\n")
