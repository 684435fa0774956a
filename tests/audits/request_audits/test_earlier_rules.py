"""An audit that was opened under the rules of release 0.1.0."""

import zipfile
from datetime import date
from pathlib import Path

import pytest

from audits.cases.services import opening
from audits.cases.services.recording import record
from audits.request_audits.selectors.review import review_of
from compliance.ledger.verification import verify
from rules.engine.pack import Pack
from rules.files.source import Source

DOSSIER = Path(__file__).parents[2] / "releases" / "0.1.0" / "dossier.zip"


@pytest.fixture
def earlier(audit_of, monkeypatch):
    """Saturday to Tuesday, with an invoice for Saturday alone."""
    with zipfile.ZipFile(DOSSIER) as dossier:
        texts = [dossier.read(name).decode() for name in dossier.namelist() if name.startswith("packs/")]
    text = next(text for text in texts if text.startswith("pack: reference_level_audit"))
    with monkeypatch.context() as patch:
        patch.setattr(opening, "pack_in_force", lambda *_, **__: Pack.load(Source("released", text)))
        audit = audit_of(4)
    audit.saturday = audit.invoice(date(2025, 11, 15))
    audit.respond()
    audit.confirm(audit.saturday)
    return audit


def test_it_tests_every_document_and_runs_to_its_end(world, earlier):
    assert [len(each["documents"]) for each in earlier.get("findings").json()["requests"]] == [1] * 4
    assert earlier.results() == ["pass", "fail", "fail", "fail"]
    link = {"request": earlier.ids[0], "document": earlier.saturday.pk, "linked": False}
    assert "Move it to the current rules" in earlier.post("facts", {"links": [link]}).text
    assert earlier.post("dropped-requests", {"request": earlier.ids[0], "reason": "None."}).status_code == 404
    assert "Give your reason" in earlier.draft(outcomes=[{"request": earlier.ids[1], "outcome": "supported"}]).text

    draft, lead = earlier.draft(outcome="unsupported"), world.browser(world.lead)
    for page in ("", "countersign/", "draft/", f"requests/{earlier.ids[1]}/"):
        shown = lead.get(earlier.page + page)
        assert shown.status_code == 200
        assert f"{earlier.page}return/" not in shown.text
    assert earlier.sign(draft).status_code == 201
    assert verify().problems == []


def test_a_draft_with_no_outcomes_gets_them_when_it_is_signed(world, earlier):
    review = review_of(earlier.case).as_json()
    review["requests"] = [{"request": each["request"], "result": each["result"]} for each in review["requests"]]
    draft = record(
        earlier.case,
        "determination_drafted",
        by=world.auditor,
        data={"outcome": "unsupported", "reasons": "Three days lack evidence."},
        details={"review": review, "responded": True},
        facts={"proposed_outcome": "unsupported", "recommendation": "unsupported", "departure_explained": False},
    )
    assert "Three days lack evidence." in world.browser(world.auditor).get(f"{earlier.page}draft/").text
    issued = earlier.post("countersignature", {"draft": draft.pk}, world.lead).json()
    assert [each["outcome"] for each in issued["particulars"]["outcomes"]] == ["supported", *["unsupported"] * 3]


def test_the_lead_is_offered_the_move_and_sees_which_results_it_would_change(world, earlier):
    earlier.upload("no gas days, offered for Sunday", requests=[earlier.ids[1]])
    assert f"{earlier.page}pack-change/" in world.browser(world.lead).get(earlier.page).text
    assert f"{earlier.page}pack-change/" not in world.browser(world.auditor).get(earlier.page).text
    shifts = earlier.get("pack-change", world.lead).json()["shifts"]
    assert [(each["what"][-12:], each["before"], each["after"]) for each in shifts] == [
        ("Nov 17, 2025", "Needs review", "Fail"),
        ("Nov 18, 2025", "Needs review", "Fail"),
    ]
