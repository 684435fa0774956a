"""What each release stored still opens, and what its API promised still holds. Never edit a release's folder."""

import copy
import json
from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone

from audits.cases.models import Case, Event, Exhibit
from audits.cases.selectors.lookups import with_status
from audits.cases.services.pack_changes import change_pack, newer_pack
from audits.cases.services.recording import add_documents
from audits.request_audits.selectors.determinations import determination_of, waiting_draft
from audits.request_audits.services import auditing
from audits.search.models import Entry
from audits.search.services import catch_up
from compliance.accounts.models import User
from compliance.evidence.services.intake import Upload
from compliance.ledger.verification import verify
from compliance.web.schema.views import document
from tests.releases.contract import breaks, promises

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def test_there_is_a_release():
    assert RELEASES


@each_release
def test_its_backup_is_restored_migrated_and_verified(release, move, command):
    move()
    command("restore", release / "backup.zip")
    report = verify()
    assert (report.problems, report.checked["links"] > 100) == ([], True)
    browser = Client()
    browser.force_login(User.objects.get(username="auditor"))
    one_of_each_kind = {case.kind: case for case in Case.objects.all()}.values()
    assert {browser.get(case.get_absolute_url()).status_code for case in one_of_each_kind} == {200}
    catch_up()
    assert not Entry.objects.filter(at=None).exists()
    exhibit = Exhibit.objects.earliest("pk")
    found = browser.get("/search/", {"q": exhibit.document.filename, "kind": "document"})
    assert f"/cases/{exhibit.case_id}/documents/{exhibit.document_id}/view/" in found.text


@pytest.mark.parametrize("moved", [False, True], ids=["as-it-is", "moved-to-the-current-pack"])
def test_the_audits_that_were_open_in_the_first_release_can_be_finished(moved, move, command, clock, tmp_path):
    move()
    command("restore", RELEASES[0] / "backup.zip")
    clock(f"{timezone.localdate(Event.objects.latest('at').at) + timedelta(days=1)} 09:00")
    auditor, lead, adr = (User.objects.get(username=name) for name in ("auditor", "audit-lead", "adr-administrator"))

    def audits():
        return with_status(Case.objects.filter(kind=auditing.KIND), timezone.now())

    unanswered, answered, drafted = (
        audits().get(resource__resource_id=name) for name in ("EXAMPLE_1_CT1", "EXAMPLE_3_PEAKER", "SAMPLE_3_CC1")
    )
    cases = (unanswered, answered, drafted)
    assert [case.status for case in cases] == ["awaiting_response", "under_review", "under_review"]
    for case in cases if moved else ():
        change_pack(case, by=lead, reason="The current rules match documents to gas days.")
    assert [newer_pack(case) is None for case in cases] == [moved] * 3

    trader = User.objects.get(username="example-coordinator")
    add_documents(unanswered, [Upload(ContentFile(b"80 x 4 + 100", "sums.txt"), "calculation")], by=trader)
    auditing.submit_response(unanswered, by=trader)
    for case in (unanswered, answered):  # the first has no quote, and the second adds 25% to its cost
        draft = auditing.draft_determination(case, by=auditor, outcome="unsupported", reasons="The cost is not shown.")
        auditing.countersign(case, by=lead, draft=draft.pk)
        auditing.request_adr(case, by=trader, grounds="The cost is right.")
        auditing.record_adr_outcome(case, by=adr, outcome="upheld")
    auditing.countersign(drafted, by=lead, draft=waiting_draft(drafted).pk)

    decided = [[each["outcome"] for each in determination_of(case).outcomes] for case in cases]
    assert decided == [["unsupported"], ["unsupported"], ["supported"]]
    assert [audits().get(pk=case.pk).status for case in cases] == ["closed"] * 3
    assert verify().problems == []
    command("dossier", answered, tmp_path / "dossier.zip")
    (key := tmp_path / "key.pem").write_text(command("signing_key"))
    assert "verifies" in command("verify_dossier", tmp_path / "dossier.zip", "--key", key)


@each_release
def test_its_dossier_verifies(release, command):
    assert "verifies" in command("verify_dossier", release / "dossier.zip", "--key", release / "public-key.pem")


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda folder: folder.name)
def test_its_dossiers_timestamps_are_proved(release, command):
    trust = ("--key", release / "public-key.pem", "--authority", release / "authority.pem")
    said = command("verify_dossier", release / "dossier.zip", *trust)
    assert ("The dossier verifies" in said, "Existed by" in said) == (True, True)


@each_release
def test_its_api_is_not_broken(release, db):
    assert list(breaks(json.loads((release / "api.json").read_text()), promises(document()))) == []


def test_breaks_are_named_and_additions_are_not(db):
    old = promises(document())
    new = copy.deepcopy(old)
    del new["paths"]["/api/v1/deadline/"]
    new["paths"]["/api/v1/eligibility/"]["get"]["parameters"] += [
        {"name": "market", "required": True, "schema": {"type": "string"}},
        {"name": "verbose", "schema": {"type": "boolean"}},
    ]
    answer = new["components"]["schemas"]["Eligibility"]["properties"]
    answer |= {"eligible": {"type": ["boolean", "null"]}, "added": {"type": "string"}}
    del answer["barred_until"]
    assert sorted(breaks(old, new)) == [
        "GET /api/v1/deadline/ is gone",
        "GET /api/v1/eligibility/.200.application/json.barred_until is gone",
        "GET /api/v1/eligibility/.200.application/json.eligible is now ['boolean', 'null'], not ['boolean']",
        "GET /api/v1/eligibility/.market is now required",
    ]
