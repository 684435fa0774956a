import hashlib
import json
import re
import subprocess
import time
from datetime import UTC, datetime, timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError

from audits.automated_requests.services import locker
from audits.cases.services.recording import add_note
from compliance.ledger import hashing
from compliance.ledger.models import Link
from rules import words
from tests.authority import stamp
from tests.compliance.ledger.tampering import forge
from tests.servers import DOCS
from tests.world import pt

QUOTE = b"Gas at $3.50"


def lodge(world, content=QUOTE):
    file = ContentFile(content, "private-name.txt")
    return locker.lodge(world.sc1, [file], by=world.trader, now=pt("2025-11-17 09:00"))[0]


def shell(command, folder):
    return subprocess.run(["/bin/sh", "-c", command], cwd=folder, capture_output=True, text=True)


def unpacked(dossier, folder):
    for name, content in dossier.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def documented(language, containing):
    blocks = re.findall(rf"```{language}\n(.*?)```", (DOCS / "concepts/timestamps.md").read_text(), re.DOTALL)
    return next(block for block in blocks if containing in block)


def test_an_outsider_dates_a_receipt_and_a_notice_after_the_authority_has_expired_and_been_replaced(
    world, appoint, take, tmp_path, clock
):
    first, receipt = appoint(), lodge(world)

    def about_to_expire(query):
        while True:
            began = time.monotonic()
            first.renew(lasts=timedelta(seconds=3))
            reply = first.reply(query)
            if time.monotonic() - began < 1.9:  # a busy machine may take longer than the certificate lasts
                return 200, reply

    first.answer = about_to_expire
    early = stamp()
    second, case = appoint("Second", "rsa"), world.opened()
    noticed = stamp()
    world.upload(case, content=QUOTE)
    stamp()
    assert f"Timestamped {words.instant(early.at)}" in world.browser(world.trader).get("/locker/").text
    dossier = take(case, world.trader)

    time.sleep(max((early.at + timedelta(seconds=4.1) - datetime.now(UTC)).total_seconds(), 0))
    clock("2036-01-05 10:00")
    verdict = json.loads(dossier.verify("--json", "--authority", first.root, "--authority", second.root))
    existed = {each["record"].split()[0]: each for each in verdict["existed"]}
    assert existed["Locker"]["record"] == f"Locker receipt {receipt.pk} (SHA-256 {hashlib.sha256(QUOTE).hexdigest()})"
    for record, timestamp, authority in (("Locker", early, "First"), ("Letter", noticed, "Second")):
        assert datetime.fromisoformat(existed[record]["by"]) == timestamp.at
        assert (existed[record]["authority"], existed[record]["trusted"]) == (f"CN={authority} signer", True)
    assert not any("timestamp" in note for note in verdict["not_checked"])
    with pytest.raises(CommandError, match="Timestamp 1 cannot be trusted: the trusted certificates do not vouch"):
        dossier.verify("--authority", second.root)
    said = dossier.verify()
    assert "certificate was NOT checked against one that you trust" in said
    assert ("Said to exist by" in said, "Existed by" in said) == (True, False)

    folder = unpacked(dossier, tmp_path / "unpacked")
    (folder / "authority.pem").write_bytes(first.root.read_bytes() + second.root.read_bytes())
    commands = re.findall("openssl ts -verify.*", dossier.files["timestamps/README.txt"].decode())
    assert [shell(command, folder).stdout for command in commands] == ["Verification: OK\n"] * 3
    assert "certificate has expired" in shell(commands[0].partition(" -attime")[0], folder).stderr
    assert commands[0] in dossier.pdf_text
    assert f"Locker receipt {receipt.pk} {words.instant(early.at)} 1" in dossier.pdf_text
    in_docs = re.sub(r"-attime \d+", f"-attime {early.at.timestamp():.0f}", documented("sh", "openssl ts -verify"))
    printed = shell(in_docs.replace("/7.", "/1."), folder).stdout
    assert "Verification: OK" in printed
    assert f"{early.at.astimezone(UTC):%H:%M:%S %Y} GMT" in printed
    script = documented("python", "hashlib").replace("/7.", "/1.").replace("receipt-41", f"receipt-{receipt.pk}")
    (folder / "follow.py").write_text(script)
    assert shell("python3 -I follow.py", folder).stdout == f"{hashlib.sha256(QUOTE).hexdigest()}\n"


def test_timestamps_show_nothing_that_the_copy_withholds_and_a_changed_record_loses_its_time(world, appoint, take):
    appoint()
    lodge(world)
    unproduced, rival, case = lodge(world, b"Never produced"), world.opened(world.rival_unit), world.opened()
    stamp()
    note = add_note(case, by=world.auditor, text="A staff note.", now=pt("2025-11-21 11:00"))
    stamp()
    world.upload(case, content=QUOTE)
    stamp()
    add_note(case, by=world.auditor, text="Not stamped yet.", now=pt("2025-11-25 11:00"))

    full, dossier = take(case, world.auditor), take(case, world.trader)
    assert "timestamps/2.tsr" in full.files
    assert "Records with no timestamp, whose times are the issuer's own word: 1" in full.verdict()["not_checked"]
    assert "timestamps/2.tsr" not in dossier.files
    assert ("cases_event", note.pk) not in {(each["table"], each["row"]) for each in dossier.verdict()["existed"]}
    hidden = [
        unproduced.sha256,
        "private-name",
        rival.chain,
        *Link.objects.filter(chain=rival.chain).values_list("hash", flat=True),
    ]
    assert [text for text in hidden if text in full.all_text + dossier.all_text] == []

    # The issuer has the key, and makes the receipt say that another document was lodged.
    entry = dossier.json("records/receipt-")
    entry["fields"]["sha256"][1] = "0" * 64
    shown = {name: hashing.commitment(*field) for name, field in entry["fields"].items()}
    entry["digest"] = hashing.sha256(entry["withheld"] | shown)
    dossier.files[dossier.name("records/receipt-")] = json.dumps(entry).encode()
    dossier.files["timestamps/3.txt"] = dossier.files["timestamps/1.txt"]
    dossier.sign_again()
    said = dossier.complaints()
    assert f"Timestamp 1 cannot be trusted: automated_requests_lodgement {entry['row']} is not what was stamped" in said
    assert "Timestamp 3 cannot be trusted: it is for another text." in said

    forge(note, data={"text": "As rewritten"})
    assert world.browser(world.auditor).get(f"/cases/{case.pk}/dossier/").status_code == 409
