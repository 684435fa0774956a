"""What each release stored still opens, and what its API promised still holds. Never edit a release's folder."""

import copy
import json
from pathlib import Path

import pytest
from django.test import Client

from audits.cases.models import Case
from compliance.accounts.models import User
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


@each_release
def test_its_dossier_verifies(release, command):
    assert "verifies" in command("verify_dossier", release / "dossier.zip", "--key", release / "public-key.pem")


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
