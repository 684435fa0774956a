import json
import random
import zipfile

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.core.management import CommandError

from compliance.ledger import hashing
from tests.compliance.ledger.tampering import forge, run


@pytest.fixture
def dossier(world, take):
    case = world.opened()
    world.upload(case)
    return take(case, world.auditor)


def test_a_changed_a_missing_and_an_added_file(dossier):
    evidence, letter = dossier.name("evidence/"), dossier.name("letters/")
    dossier.files |= {evidence: b"qu0te", "extra\x1b[2J.txt": b""}
    del dossier.files[letter]
    said = dossier.complaints()
    assert f"The file {evidence} has been changed." in said
    assert f"The file {letter} is missing." in said
    assert "The file extra?[2J.txt is not in the manifest." in said
    dossier.sign_again()  # not even the key makes it the file that the case recorded
    assert "The dossier lacks quote.txt as it was recorded." in dossier.complaints()


def test_a_key_in_the_zip_proves_nothing(dossier):
    dossier.files["dossier.pdf"] = b"%PDF forged"
    dossier.sign_again(Ed25519PrivateKey.generate())
    assert "which is not among the trusted keys" in dossier.complaints()
    said = dossier.verify(key=False)
    assert "NOT proved: who made it, or that it is unaltered" in said
    assert "verifies" not in said
    assert json.loads(dossier.verify("--json", key=False))["authentic"] is False


def test_a_changed_manifest(dossier):
    dossier.files["manifest.json"] = dossier.files["manifest.json"].replace(b'"full"', b'"coordinator"')
    assert "The manifest cannot be trusted: its signature does not match its content." in dossier.complaints()


def test_events_that_are_edited_dropped_reordered_or_cut_off(dossier):
    name, chain = dossier.name("events/"), dossier.json("events/")
    case, opened, *rest = chain["entries"]
    edited = {**opened, "fields": {**opened["fields"], "role": [opened["fields"]["role"][0], "audit_lead"]}}
    for entries, problem in (
        ([case, edited, *rest], f"Entry 2 of the chain {chain['name']} (cases_event {opened['row']}) has been changed"),
        ([case, *rest], "Entry 2 of the chain case/"),
        ([case, *rest, opened], "does not follow from the one before"),
        ([case, opened], "does not end where the manifest says"),
        ([case, {**opened, "fields": {}}, *rest], "it is called a full copy, but withholds entries"),
        ([{"table": 1}], "it is malformed at entries[0].table"),
        ([opened], "cannot be replayed: it is malformed"),
    ):
        dossier.files[name] = json.dumps({**chain, "entries": entries}).encode()
        dossier.sign_again()
        assert problem in dossier.complaints()


def test_a_documents_record_that_is_sealed_with_a_value_of_the_wrong_type(dossier):
    name, entry = dossier.name("records/document-"), dossier.json("records/document-")
    entry["fields"]["size"][1] = "large"
    entry["digest"] = hashing.sha256({key: hashing.commitment(*field) for key, field in entry["fields"].items()})
    dossier.files[name] = json.dumps(entry).encode()
    dossier.sign_again()
    assert f"the record of document {entry['row']} is malformed" in dossier.complaints()


def test_a_decision_that_does_not_follow_and_a_changed_pack(world, take):
    event = world.opened().events.get()
    event.assessment["deadlines"]["response"]["due"] = "2025-11-28"
    forge(event, assessment=event.assessment)
    dossier = take(event.case, world.trader)
    assert f"Event {event.pk} (opened): its deadlines replays as" in dossier.complaints()
    dossier.files[f"packs/{event.case.pack_id}.yaml"] += b"# changed"
    dossier.sign_again()
    assert "is not the one that was recorded" in dossier.complaints()


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    ("members", "method", "problem"),
    [
        ([("../outside", b"")], zipfile.ZIP_STORED, "leads outside its folder"),
        ([("manifest.json", b"{}")] * 2, zipfile.ZIP_STORED, "twice"),
        ([("manifest.json", b"{}")], zipfile.ZIP_BZIP2, "compressed in a way that dossiers are not"),
        ([("manifest.json", 33 * 2**20)], zipfile.ZIP_DEFLATED, "too large to check"),
        ([("manifest.json", b"[]," * 5_000_001)], zipfile.ZIP_STORED, "manifest.json is too large to check"),
        ([("manifest.json", b"[" * 9_999)], zipfile.ZIP_DEFLATED, "it is malformed"),
        ([("manifest.json", b"{}"), ("public-key.pem", b"")], zipfile.ZIP_STORED, "not a public key"),
        ([("other", b"")], zipfile.ZIP_STORED, "manifest.json is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_hostile_zip_is_refused_with_the_cause(tmp_path, members, method, problem):
    with zipfile.ZipFile(path := tmp_path / "hostile.zip", "w", method) as archive:
        for name, content in members:
            archive.writestr(name, bytes(content))
    with pytest.raises(CommandError, match=problem):
        run("verify_dossier", path)
    assert list(tmp_path.iterdir()) == [path]


def test_a_damaged_zip_never_crashes_the_check(dossier):
    for name in [name for name in dossier.files if name.startswith(("events/", "records/"))]:
        del dossier.files[name]  # so that each round fails, and quickly
    dossier.complaints()
    whole, chance = dossier.path.read_bytes(), random.Random(5)
    directory = whole.index(b"PK\x01\x02")
    for round in range(150):
        damaged = bytearray(whole[: chance.randrange(len(whole))] if round < 5 else whole)
        for _ in range(3 * (round >= 5)):
            damaged[chance.randrange(directory * (round % 3 > 0), len(whole))] = chance.randrange(256)
        dossier.path.write_bytes(damaged)
        with pytest.raises(CommandError):
            run("verify_dossier", dossier.path, "--key", dossier.key)
