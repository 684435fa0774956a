import random
import runpy
import threading
import time
from datetime import timedelta

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import connection, transaction
from django.utils import timezone

from audits.monitoring.metrics import exposition
from compliance.ledger import tasks
from compliance.ledger.models import Checkpoint, Link, Span, Timestamp
from compliance.ledger.report import Report
from compliance.ledger.services import Topic, log
from compliance.ledger.timestamps import copies, selectors, stamping, tokens, tree
from compliance.ledger.verification import Slices, timestamps, verify
from compliance.runtime import aside
from rules.errors import InputError
from tests.authority import Authority, stamp
from tests.compliance.ledger.tampering import change, complaints, forge, run, sql, verifies
from tests.servers import free_port

pytestmark = pytest.mark.django_db


def act(topic=Topic.OPERATION):
    return log(topic, "Something", by=None)


def lag():
    lines = exposition().decode().splitlines()
    return next((float(line.split()[1]) for line in lines if line.startswith("caiso_timestamp_lag_seconds")), None)


def test_with_no_authority_nothing_is_asked(monkeypatch):
    monkeypatch.setattr(aside, "start", pytest.fail)
    act()
    tasks.sign_heads()
    assert (Checkpoint.objects.count(), Timestamp.objects.count(), lag()) == (1, 0, None)
    with pytest.raises(CommandError, match="No timestamp authority is named"):
        run("checkpoint", "--timestamp")


def test_the_command_tries_the_settings_even_if_all_is_stamped(appoint, settings):
    other, authority = appoint("Other"), appoint()
    act()
    stamp()
    run("checkpoint", "--timestamp")
    assert (len(authority.queries), Timestamp.objects.count()) == (2, 1)
    settings.TIMESTAMP_CA_FILE = str(other.root)
    with pytest.raises(CommandError, match="the trusted certificates do not vouch"):
        run("checkpoint", "--timestamp")


@pytest.mark.filterwarnings("ignore:'compliance.settings")
def test_a_certificate_without_an_address_is_refused(monkeypatch, appoint):
    monkeypatch.setenv("CAISO_TIMESTAMP_CA_FILE", str(appoint().root))
    with pytest.raises(ImproperlyConfigured, match="CAISO_TIMESTAMP_CA_FILE must be given with CAISO_TIMESTAMP_URL"):
        runpy.run_module("compliance.settings.background")


@pytest.mark.parametrize("kind", ["ec", "rsa"])
def test_a_checkpoint_is_stamped_once_and_openssl_accepts_the_copy(appoint, settings, kind, capsys):
    authority, before = appoint(kind=kind), timezone.now().replace(microsecond=0)
    act()
    run("checkpoint", "--timestamp")
    assert "The authority stamped it at " in capsys.readouterr().err
    timestamp = stamp()
    assert (len(authority.queries), lag()) == (1, 0)
    assert before <= timestamp.at <= timezone.now()
    assert Checkpoint.objects.get().hash in timestamp.statement
    reply, statement = sorted((settings.DATA_DIR / "checkpoints/timestamps").iterdir())
    assert authority.openssl(f"ts -verify -data {statement} -in {reply} -CAfile root.pem") == b"Verification: OK\n"


def test_an_intermediate_may_come_from_the_operators_file_and_only_what_is_needed_is_kept(appoint):
    other, authority = appoint("Other"), appoint()
    chain = authority.folder / "chain.pem"
    needed = authority.root.read_text() + chain.read_text()
    authority.root.write_text(other.root.read_text() + needed)
    chain.write_text((authority.folder / "signer.pem").read_text())
    act()
    assert stamp().certificates == needed


def for_another_text(authority, query):
    return 200, authority.reply(query[:30] + bytes([query[30] ^ 1]) + query[31:])  # within the digest


def with_another_nonce(authority, query):
    return 200, authority.reply(query[:-4] + bytes([query[-4] ^ 1]) + query[-3:])


def with_a_bad_signature(authority, query):
    reply = authority.reply(query)
    return 200, reply[:-1] + bytes([reply[-1] ^ 1])


def from_an_impostor(authority, query):
    return 200, Authority(authority.folder / "impostor", authority.name, "ec").reply(query)


FAULTS = {
    "answered with HTTP 503": lambda authority, query: (503, b""),
    "answered with HTTP 302": lambda authority, query: (302, b""),
    "not a reply in the form of RFC 3161": lambda authority, query: (200, b"<html>Welcome</html>"),
    "is over 64 KB": lambda authority, query: (200, bytes(70_000)),
    "a refusal, with status 2: Message digest": lambda authority, query: (200, authority.reply(query, "sha512")),
    "it is for another text": for_another_text,
    "it answers another request": with_another_nonce,
    "its signature does not match": with_a_bad_signature,
    "do not vouch for its authority": from_an_impostor,
}


def test_a_fault_of_the_authority_is_logged_stores_nothing_and_is_tried_again(appoint, settings, caplog, monkeypatch):
    authority = appoint()
    sound = authority.answer

    def fails(said):
        caplog.clear()
        act()
        assert stamp() is None
        assert said in caplog.text
        assert lag() > 0

    for said, fault in FAULTS.items():
        authority.answer = lambda query, fault=fault: fault(authority, query)
        fails(said)
    with monkeypatch.context() as patch:
        patch.setattr(stamping, "SILENT_SECONDS", 0.05)
        authority.answer = lambda query: time.sleep(0.5) or (200, b"")
        fails("cannot be reached: timed out")
    authority.answer, settings.TIMESTAMP_URL = sound, f"http://127.0.0.1:{free_port()}/"
    fails("Connection refused")
    settings.TIMESTAMP_URL = authority.url
    with monkeypatch.context() as patch:
        later = timezone.now() + timedelta(minutes=16)
        patch.setattr(stamping, "timezone", type("Clock", (), {"now": lambda: later}))
        fails("authority's clock says")
    assert (Span.objects.count(), copies.replies()) == (0, [])
    timestamp = stamp()
    assert (timestamp.number, timestamp.checkpoint, lag()) == (1, len(FAULTS) + 3, 0)
    assert list(Span.objects.values_list("first", "last")) == [(1, len(FAULTS) + 3)]


@pytest.mark.django_db(transaction=True)
def test_no_work_waits_for_the_authority_and_verify_may_run_meanwhile(appoint):
    authority, asked, released = appoint(), threading.Event(), threading.Event()

    def slowly(query):
        asked.set()
        released.wait(9)
        return 200, authority.reply(query)

    authority.answer = slowly
    act()
    tasks.sign_heads()
    assert asked.wait(30)
    act()
    tasks.sign_heads()
    assert (Checkpoint.objects.count(), len(authority.queries)) == (2, 1)
    with transaction.atomic():
        connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        assert not Timestamp.objects.exists()
        job = aside.start(stamping.stamp_or_warn)
        released.set()
        job.join(30)
        timestamps.checks([])["copies of timestamps"](report := Report())
    assert (report.checked["copies of timestamps"], report.problems) == (2, [])


def test_a_backlog_is_stamped_oldest_first_and_each_link_once(appoint, monkeypatch):
    for topics in ([Topic.ACCESS], [Topic.ACCESS, *[Topic.OPERATION] * 6], [Topic.ACCESS, Topic.SIGN_IN]):
        for topic in topics:
            act(topic)
        run("checkpoint")
    appoint()
    monkeypatch.setattr(stamping, "MOST_LINKS", 3)
    monkeypatch.setattr(stamping, "MOST_REQUESTS", 2)
    with pytest.raises(CommandError, match="earlier links come first"):
        run("checkpoint", "--timestamp")
    stamp()
    stamped = list(selectors.paths_of(Link.objects.all()))
    assert [(each.checkpoint, len(paths)) for each, paths in stamped] == [(1, 3), (1, 3), (2, 3), (3, 1)]
    assert [path.row for _, paths in stamped for path in paths] == sorted(Link.objects.values_list("row", flat=True))


def test_every_leaf_has_a_path_to_the_root():
    for size in range(1, 20):
        whole = tree.Tree(leaves := [f"{n:064x}" for n in range(size, 0, -1)])
        assert {tree.root_from(leaf, whole.path(leaf)) for leaf in leaves} == {whole.root}
        assert tree.Tree([*leaves[1:], "f" * 64]).root != whole.root


def test_a_damaged_reply_is_refused_or_still_gives_the_true_time(appoint):
    authority, chance = appoint(), random.Random(1)
    reply, trusted = authority.reply(tokens.request_for(b"text").as_bytes()), tokens.read_certificates(authority.root)
    true, refused = tokens.checked(reply, b"text", trusted).at, 0
    for _ in range(150):
        at = chance.randrange(len(reply))
        damaged = reply[:at] + chance.choice([b"", bytes([reply[at] ^ 1 << chance.randrange(8)]) + reply[at + 1 :]])
        try:
            assert tokens.checked(damaged, b"text", trusted).at == true
        except InputError:
            refused += 1
    assert refused > 140


def test_verify_checks_the_tokens_of_every_authority_and_names_what_was_changed(appoint, settings):
    appoint()
    first, one = act(), stamp()
    other = appoint("Second", "rsa")
    _, two, _, three = act(), stamp(), act(), stamp()
    assert verifies()
    for report, covered in ((verify(since=3), 1), (verify(since=3, slices=Slices(frozenset([0]))), 3)):
        assert (report.checked["timestamps"], report.checked["copies of timestamps"]) == (covered, covered)

    forge(first, text="Rewritten")
    own = other.reply(tokens.request_for(two.statement.encode()).as_bytes())
    change(two, reply=own)
    change(three, at=three.at - timedelta(days=1))
    (settings.DATA_DIR / "checkpoints" / next(iter(copies.files_of(three)))).write_text("Other")
    said = complaints()
    assert "Timestamp 1 shows that its checkpoint, or a link that it covers, has since been changed." in said
    assert "Timestamp 2 cannot be trusted: its reply or its certificates are not those that the service" in said
    assert "Timestamp 3 cannot be trusted: its time is not the one that the authority signed." in said
    assert ".txt differs from timestamp 3." in said

    sql("DELETE FROM ledger_span WHERE timestamp_id = 1")
    sql("DELETE FROM ledger_timestamp WHERE number = 1")
    said = complaints()
    assert "The database has lost timestamp 1." in said
    assert f"The database has lost the timestamp that {[*copies.files_of(one)][-1]} holds." in said
