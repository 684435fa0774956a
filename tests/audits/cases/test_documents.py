"""A document's lines and links, and the steps that mend it."""

import io
import json
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audits.cases.models import Exhibit
from audits.cases.selectors.documents import produced_in
from audits.cases.selectors.lookups import documents_of
from audits.cases.services import recording
from audits.dossiers.checking import verify_dossier
from audits.request_audits.services.auditing import submit_response
from compliance.evidence.lines import PriceLine
from compliance.evidence.models import Document
from compliance.ledger.services import seal
from compliance.ledger.verification import verify
from compliance.notices.models import Notice
from tests.audits.dossiers.zips import Dossier
from tests.interfaces import Api
from tests.world import pt

WHY = {"reason": "It was a mistake."}
WEEKEND = {"gas_day": "2025-11-15", "last_gas_day": "2025-11-17", "price": "3.50"}


class Desk:
    def __init__(self, world, case):
        self.case, self.api, self.browser = case, world.api(world.trader), world.browser(world.trader)
        self.route, self.page = f"/api/v1/cases/{case.pk}/documents/", f"/cases/{case.pk}/documents/"

    def send(self, content=b"the secret quote", route="", **said):
        files = [SimpleUploadedFile("quote.txt", each) for each in (content if type(content) is list else [content])]
        return self.api.post(self.route + route, {"file": files, "kind": "quote", **said}, "multipart")

    def added(self, *args, **said):
        answer = self.send(*args, **said)
        assert answer.status_code == 201, answer.text
        return answer.json()[0]["id"]

    def mend(self, document, step, **said):
        return self.api.post(f"{self.route}{document}/{step}/", WHY | said, "json")

    def listed(self, query=""):
        return self.api.get(self.route + query).json()

    def runs(self):
        lines = (line for document in self.listed() for line in document["lines"])
        return [(line["gas_day"], line["last_gas_day"], Decimal(line["price"])) for line in lines]


@pytest.fixture
def desk(world, clock):
    case = world.opened()
    clock("2025-11-24 11:00")
    return Desk(world, case)


def stored_by_the_first_release(world, case, sha256, **said):
    """A row with no lines, and an event with no particulars."""
    now = pt("2025-11-24 11:00")
    row = {"sha256": sha256, "size": 16, "filename": "old.txt", "kind": "quote", **said}
    document = seal(Document.objects.create(**row, coordinator=world.sc1, received_at=now, received_from=world.trader))
    details = {"document": document.pk, "sha256": sha256}
    event = recording.record(case, "document_added", by=world.trader, details=details, now=now)
    seal(Exhibit.objects.create(case=case, document=document, event=event))
    return document


def dossier(world, case, tmp_path, query=""):
    content = b"".join(world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/dossier/{query}").streaming_content)
    (path := tmp_path / "dossier.zip").write_bytes(content)
    assert verify_dossier(path, []).report.problems == []
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return [archive.read(name) for name in archive.namelist() if name.startswith("evidence/")]


def test_the_short_form_is_one_line(desk):
    (document,) = desk.send(**WEEKEND, hub="Malin", volume="9000", basis="commodity").json()
    line = {**WEEKEND, "price": "3.50000", "hub": "Malin", "volume": "9000.00000", "basis": "commodity"}
    assert document["lines"] == [line]
    assert (document["gas_day"], document["last_gas_day"], document["excludes_transport"]) == (
        "2025-11-15",
        "2025-11-17",
        True,
    )


def test_a_row_without_lines_has_one(world, desk):
    day, price = date(2025, 11, 18), Decimal("3.5")
    stored_by_the_first_release(world, desk.case, "0" * 64, gas_day=day, price=price, excludes_transport=True)
    assert produced_in(desk.case)[0].document.price_lines == (PriceLine(day, day, price, basis="commodity"),)


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        (WEEKEND | {"last_gas_day": "2025-11-14"}, "ends on Nov 14, 2025, before it starts on Nov 15, 2025"),
        ({"lines": json.dumps([WEEKEND | {"last_gas_day": "2025-11-14"}])}, "before it starts"),
        ({"last_gas_day": "2025-11-14"}, "a last day but no first"),
        ({"lines": "3.50"}, "Expected a list"),
        ({"lines": "[{"}, "Give JSON"),
        ({"lines": '[{"prise": "3.50"}]'}, "Not a known field"),
        ({"requests": "999999"}, "request 999999, which is not in case"),
        ({"requests": "the first"}, "not a list of request numbers"),
        ({"price": "3", "basis": "delivered", "excludes_transport": "true"}, "both to be delivered and"),
    ],
)
def test_a_bad_description_is_refused_with_its_cause(desk, said, cause):
    answer = desk.send(**said)
    assert answer.status_code == 400, answer.text
    assert cause in answer.text
    assert Document.objects.count() == 0


def test_the_same_file_twice_is_one_document_with_the_lines_of_both(desk):
    request = desk.case.requests.get().pk
    first = desk.added([b"same", b"same"], gas_day=["2025-11-13", "2025-11-14"], price=["3.10", "3.20"])
    assert desk.added(b"same", lines=json.dumps([WEEKEND]), requests=str(request)) == first
    assert desk.runs() == [
        ("2025-11-13", "2025-11-13", Decimal("3.10")),
        ("2025-11-14", "2025-11-14", Decimal("3.20")),
        ("2025-11-15", "2025-11-17", Decimal("3.50")),
    ]
    events = desk.case.events.count()
    desk.added(b"same", gas_day="2025-11-13", price="3.1")
    assert desk.case.events.count() == events
    assert desk.listed()[0]["requests"] == [request]
    assert verify().problems == []


def test_a_workbook_can_be_both_the_calculation_and_the_quote(desk):
    assert desk.added(kind="calculation") != desk.added(**WEEKEND)
    assert [document["kind"] for document in desk.listed()] == ["calculation", "quote"]


def test_a_new_description_keeps_the_id_and_the_old_one(world, desk):
    document = desk.added(**WEEKEND, dated="2025-11-14")
    assert desk.mend(document, "describe", price="3.55").json()["dated"] == "2025-11-14"
    assert desk.runs() == [("2025-11-15", "2025-11-17", Decimal("3.55"))]
    assert Document.objects.get().price == Decimal("3.50")
    page = world.browser(world.auditor).get(f"{desk.page}{document}/view/").text
    assert "$3.50" in page
    assert "$3.55" in page
    assert WHY["reason"] in page
    assert "Withdraw it" not in page
    assert "already described" in desk.mend(document, "describe", price="3.55").text
    assert "before it starts" in desk.mend(document, "describe", gas_day="2025-11-18").text
    assert desk.mend(document, "describe", price="4", reason="").status_code == 400


def test_the_page_describes_again_and_keeps_what_was_typed(desk):
    document, request = desk.added(**WEEKEND), desk.case.requests.get().pk
    address = f"{desk.page}{document}/describe/"
    assert 'value="2025-11-17"' in desk.browser.get(address).text
    typed = {"line-TOTAL_FORMS": 3, "line-INITIAL_FORMS": 1, "kind": "invoice", "requests": f"#{request}", **WHY}
    typed |= {"line-1-gas_day": "2025-11-18", "line-1-last_gas_day": "2025-11-01", "line-1-price": "$4.10"}
    back = desk.browser.post(address, typed)
    assert back.status_code == 400
    assert "before it starts" in back.text
    assert 'value="$4.10"' in back.text
    assert desk.browser.post(address, typed | {"line-1-last_gas_day": ""}).status_code == 302
    assert (desk.runs(), desk.listed()[0]["requests"]) == ([("2025-11-18", "2025-11-18", Decimal("4.10"))], [request])
    assert desk.browser.get(address).text.count('value="2025-11-18"') == 1


def test_a_withdrawn_document_counts_for_nothing_but_can_be_opened(world, desk, tmp_path):
    document = desk.added()
    submit_response(desk.case, by=world.trader)
    assert desk.browser.post(f"{desk.page}{document}/withdraw/", WHY).status_code == 302
    assert (list(documents_of(desk.case)), desk.listed()) == ([], [])
    assert [each["state"] for each in desk.listed("?all=true")] == ["withdrawn"]
    assert world.api(world.auditor).get(f"{desk.route}{document}/").status_code == 200
    assert dossier(world, desk.case, tmp_path) == [b"the secret quote"]
    again = desk.mend(document, "describe", price="4")
    assert again.status_code == 409
    assert "already been withdrawn" in again.text


def test_replacing_is_one_step_or_none(desk):
    old = desk.added(**WEEKEND)
    assert "the very file" in desk.send(route=f"{old}/replace/", **WHY, price="9").text
    assert desk.send(b"new", f"{old}/replace/", **WHY, dated="2030-01-01").status_code == 400
    assert (desk.runs(), desk.case.events.count()) == ([("2025-11-15", "2025-11-17", Decimal("3.50"))], 2)
    new = desk.send(b"new", f"{old}/replace/", **WHY).json()["id"]
    typed = {"line-TOTAL_FORMS": 1, "line-INITIAL_FORMS": 0, "line-0-price": "5", "kind": "invoice", **WHY}
    desk.browser.post(f"{desk.page}{new}/replace/", {**typed, "file": SimpleUploadedFile("newer.txt", b"newer")})
    assert [each["state"] for each in desk.listed("?all=true")] == ["withdrawn", "withdrawn", "standing"]
    assert desk.runs() == [(None, None, Decimal(5))]


def test_a_file_taken_back_is_closed_by_every_route_until_it_is_uploaded_again(world, desk, clock, tmp_path):
    first = desk.added(**WEEKEND)
    sha256 = Document.objects.get().sha256
    copies = [first, desk.added(kind="calculation"), stored_by_the_first_release(world, desk.case, sha256).pk]
    desk.added(b"the right quote")
    clock("2025-11-26 11:00")
    assert desk.mend(first, "take-back").json()["state"] == "taken_back"
    staff, api = world.browser(world.auditor), world.api(world.auditor)
    for pk in copies:
        assert api.get(f"{desk.route}{pk}/").status_code == 404
        assert [staff.get(f"{desk.page}{pk}/{way}").status_code for way in ("", "view/", "picture/")] == [404] * 3
    for query in ("", "?as_of=2025-11-25"):
        page = staff.get(f"/cases/{desk.case.pk}/{query}").text
        assert "the secret quote" not in page
        assert "Taken back" in page
    for query in ("", "?copy=coordinator"):
        assert dossier(world, desk.case, tmp_path, query) == [b"the right quote"]
    assert verify().problems == []

    assert desk.added(gas_day="2025-11-18", price="4") in copies
    assert desk.runs() == [("2025-11-18", "2025-11-18", Decimal(4))]
    assert b"the secret quote" in dossier(world, desk.case, tmp_path)
    assert verify().problems == []


def test_nothing_is_taken_back_after_the_response(world, desk):
    document = desk.added()
    submit_response(desk.case, by=world.trader)
    assert desk.mend(document, "take-back").status_code == 409
    assert desk.mend(desk.added(b"later"), "take-back").status_code == 409
    page = desk.browser.get(f"{desk.page}{document}/view/").text
    assert "Take it back" not in page
    assert "Withdraw it" in page


@pytest.mark.parametrize("step", ["describe", "withdraw", "take-back"])
def test_the_auditor_is_told(world, desk, step):
    document, told = desk.added(), Notice.objects.filter(user=world.auditor)
    before = told.count()
    assert desk.mend(document, step, **({"price": "4"} if step == "describe" else {})).status_code == 201
    assert told.count() == before + 1


def test_one_document_serves_several_cases_and_each_describes_it(world, desk, tmp_path):
    document, other = desk.added(**WEEKEND), Desk(world, world.opened(world.unit2))
    reusable = f"/api/v1/cases/{other.case.pk}/reusable-documents/"
    assert [(each["case"], each["document"]["id"]) for each in other.api.get(reusable).json()["results"]] == [
        (desk.case.pk, document)
    ]
    assert "quote.txt" in other.browser.get(f"/cases/{other.case.pk}/reuse/").text
    assert other.browser.post(f"/cases/{other.case.pk}/reuse/", {"documents": [document]}).status_code == 302
    assert other.api.post(f"{other.route}reuse/", {"documents": [document]}, "json").status_code == 201
    assert other.runs() == desk.runs()
    assert other.api.get(reusable).json()["results"] == []
    assert Document.objects.count() == 1

    other.mend(document, "describe", price="9")
    assert [each.runs()[0][2] for each in (desk, other)] == [Decimal("3.50"), Decimal(9)]
    assert str(other.case) in desk.browser.get(f"{desk.page}{document}/take-back/").text
    desk.mend(document, "take-back")
    assert (dossier(world, desk.case, tmp_path), dossier(world, other.case, tmp_path)) == ([], [b"the secret quote"])
    assert verify().problems == []


def test_a_rivals_document_cannot_be_used(world, desk):
    theirs = world.upload(world.opened(world.rival_unit))
    reusable = f"/api/v1/cases/{desk.case.pk}/reusable-documents/"
    assert desk.api.get(reusable).json()["results"] == []
    answers = [desk.api.post(f"{desk.route}reuse/", {"documents": [pk]}, "json") for pk in (theirs.pk, theirs.pk + 1)]
    assert [answer.status_code for answer in answers] == [400, 400]
    assert desk.mend(theirs.pk, "withdraw").status_code == 404


def test_a_dossier_cannot_pass_off_a_missing_file_as_taken_back(world, desk, tmp_path):
    desk.added()
    answer = world.api(world.auditor).get(f"/api/v1/cases/{desk.case.pk}/dossier/")
    forged = Dossier(b"".join(answer.streaming_content), tmp_path)
    manifest = forged.json("manifest.json")
    manifest["content"]["left_out"] = {Document.objects.get().sha256: "taken_back"}
    forged.files["manifest.json"] = json.dumps(manifest).encode()
    del forged.files[forged.name("evidence/")]
    forged.sign_again()
    assert "lacks quote.txt" in forged.complaints()


def test_another_kind_of_case_mends_the_coordinators_files_but_not_the_staffs(world, clock):
    clock("2026-04-01 10:00")
    proposal = {"coordinator": "SC1", "resource": "UNIT 1", "proposal": "Cost plus $4."}
    desk = Desk(world, Api(world).open(world.trader, "negotiated_energy_bid", proposal))
    staffs, own = (
        world.api(user).post(desk.route, {"file": SimpleUploadedFile("a.txt", b"a")}, "multipart").json()[0]["id"]
        for user in (world.auditor, world.trader)
    )
    assert "put in the case by audit staff" in desk.mend(staffs, "withdraw").text
    assert desk.mend(own, "describe", price="4").status_code == 400
    assert "Gas day" not in desk.browser.get(f"{desk.page}{own}/describe/").text
    assert desk.browser.post(f"{desk.page}{own}/describe/", {"dated": "2026-03-30", **WHY}).status_code == 302
    assert desk.mend(own, "take-back").status_code == 404  # it never waits for a response
    assert desk.mend(own, "withdraw").json()["dated"] == "2026-03-30"
    assert [document["id"] for document in desk.listed()] == [staffs]


def test_what_went_in_with_a_proposal_cannot_be_taken_back_when_staff_ask_for_more(world, clock):
    clock("2026-04-01 10:00")
    api = Api(world)
    desk = Desk(world, api.open(world.trader, "maintenance_adder", {"resource": "UNIT 1", "proposal": "$4 a start."}))

    def added(content):
        return desk.api.post(desk.route, {"file": SimpleUploadedFile("a.txt", content)}, "multipart").json()[0]["id"]

    earlier = added(b"earlier")
    api.step(world.auditor, desk.case, "reviewed", {"outcome": "insufficient", "reasons": "No invoices."})
    assert "can no longer be taken back" in desk.mend(earlier, "take-back").text
    assert desk.mend(added(b"later"), "take-back").status_code == 201


def test_reading_a_cases_documents_takes_two_queries(desk):
    for number in range(4):
        desk.mend(desk.added(b"%d" % number), "describe", price="4")
    with CaptureQueriesContext(connection) as queries:
        assert [each.document.scan for each in produced_in(desk.case)] == ["unscanned"] * 4
    assert len(queries) == 2
