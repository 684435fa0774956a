import hashlib
import json
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import pytest
from django.db import IntegrityError, connection, transaction

from audits.cases.models import Event
from audits.cases.services.recording import add_note
from compliance.ledger import hashing, triggers
from compliance.ledger.models import Head, Link
from compliance.ledger.sealed import append_only_models
from compliance.ledger.services import Topic, log
from tests.audits.cases.test_races import race
from tests.compliance.ledger.tampering import change, complaints, run, sql, verifies
from tests.world import pt


@pytest.fixture
def notes(world):
    case = world.opened()
    return [add_note(case, by=world.auditor, text=text, now=pt("2025-11-21 11:00")) for text in ("One", "Two")]


def test_the_hashes_are_those_that_the_docs_give():
    def sha(text):
        return hashlib.sha256(text.encode()).hexdigest()

    at = datetime(2025, 11, 21, 10, tzinfo=timezone(timedelta(hours=-8)))
    row = {"id": 7, "at": at, "price": Decimal("3.50"), "text": "é", "zero": 0, "no": False, "none": None, "blank": ""}
    texts = {"at": '"2025-11-21T18:00:00+00:00"', "id": "7", "price": '"3.5"', "text": '"\\u00e9"', "zero": "0"}
    row["zeta"], texts["zeta.key"] = {"key": False}, "false"
    hashes = {name: sha(sha(f"ab:{name}")[:32] + ":" + text) for name, text in texts.items()}
    commitments = ",".join(f'"{name}":"{commitment}"' for name, commitment in hashes.items())
    assert hashing.digest("ab", hashing.record_of(row)) == sha("{" + commitments + "}")
    assert hashing.link("p", "case/1", 2, "t", 7, "d") == sha('["p","case/1",2,"t",7,"d"]')


def test_an_untouched_record_verifies(world, notes):
    report = json.loads(run("verify", "--json"))
    assert (report["ok"], report["problems"]) == (True, [])
    assert (report["checked"]["links"], report["checked"]["events replayed"]) == (Link.objects.count(), 3)


def test_postgresql_refuses_to_update_delete_or_truncate(notes):
    connection.check_constraints()
    assert len(append_only_models()) > 20
    for model in append_only_models():
        table, column = model._meta.db_table, model.fixed_fields()[-1].column
        for statement in ('UPDATE {} SET "{}" = NULL', "DELETE FROM {}", "TRUNCATE {} CASCADE"):
            with pytest.raises(IntegrityError, match=f"of {table} is refused"), transaction.atomic():
                connection.cursor().execute(statement.format(table, column))


def test_an_edited_event(notes):
    change(notes[0], data={"text": "Three"})
    assert f"Event {notes[0].pk} of the chain {notes[0].chain} has been changed." in complaints()


def test_a_deleted_event_with_and_without_its_link(notes):
    first = notes[0]
    sql("DELETE FROM cases_event WHERE id = %s", first.pk)
    assert f"Event {first.pk} of the chain {first.chain} has been deleted." in complaints()
    link = Link.objects.get(table="cases_event", row=first.pk)
    sql("DELETE FROM ledger_link WHERE id = %s", link.pk)
    assert f"The chain {first.chain} has lost link {link.number}." in complaints()


def test_reordered_events(notes):
    one, two = (note.pk for note in notes)
    for old, new in ((one, 0), (two, one), (0, two)):
        sql("UPDATE cases_event SET id = %s WHERE id = %s", new, old)
    said = complaints()
    assert all(f"Event {pk} of the chain {notes[0].chain} has been changed." in said for pk in (one, two))


def test_reordered_links(notes):
    one, two = (Link.objects.get(table="cases_event", row=note.pk) for note in notes)
    for link, number in ((one, 99), (two, one.number), (one, two.number)):
        change(link, number=number)
    assert f"Link {one.number} of the chain {one.chain} does not follow from the one before." in complaints()


def test_a_row_slipped_in(notes):
    forged = Event.objects.get(pk=notes[0].pk)
    forged.pk = None
    forged.save()
    assert f"Event {forged.pk} is in no chain" in complaints()


def test_a_truncated_chain(notes):
    link = Link.objects.get(table="cases_event", row=notes[1].pk)
    sql("DELETE FROM cases_event WHERE id = %s", link.row)
    sql("DELETE FROM ledger_link WHERE id = %s", link.pk)
    assert f"The chain {link.chain} should end at link {link.number}, which is missing" in complaints()


def test_a_head_that_would_keep_a_chain_from_being_signed(notes):
    head = Head.objects.filter(chain=notes[0].chain)
    head.update(signed=True)
    assert f"The chain {notes[0].chain} is marked as signed, but no checkpoint" in complaints()
    head.delete()
    assert f"The chain {notes[0].chain} runs on past its recorded end." in complaints()


@pytest.mark.parametrize(
    "statement",
    [
        "DROP TRIGGER append_only ON cases_event",
        "ALTER TABLE cases_event DISABLE TRIGGER append_only",
        "ALTER TABLE cases_event ENABLE REPLICA TRIGGER append_only",
        "CREATE OR REPLACE FUNCTION ledger_refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'",
    ],
)
def test_a_lost_guard_is_named_and_migrating_restores_it(db, statement):
    sql(statement)
    assert "The table cases_event has lost its guard" in complaints()
    triggers.install("default")
    assert triggers.unguarded() == []


def test_a_check_that_breaks_fails_the_run_and_the_rest_still_run(notes):
    sql("ALTER TABLE ledger_checkpoint RENAME document TO gone")
    change(notes[0], type="unheard_of")
    said = complaints()
    assert "The check of checkpoints broke off" in said
    assert f"Case {notes[0].case}: it cannot be replayed: KeyError('unheard_of')" in said


def test_writers_that_race_make_one_chain(transactional_db):
    race(*[lambda: log(Topic.OPERATION, "Raced", by=None)] * 4)
    assert sorted(Link.objects.values_list("number", flat=True)) == [1, 2, 3, 4]
    assert verifies()
