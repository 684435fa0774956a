"""What each user finds."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audits.automated_requests.services import locker
from audits.cases.models import Exhibit
from audits.cases.selectors.documents import current_in, still_current
from audits.cases.services import document_mending as mending
from audits.cases.services.recording import add_documents, take_step
from audits.manual_requests.services import filing as manual
from audits.request_audits.services import auditing
from audits.search import selectors
from audits.search.services import catch_up
from compliance.evidence.models import Scan
from compliance.evidence.services import serving
from compliance.evidence.services.intake import Upload
from compliance.ledger.models import Action
from tests import priced
from tests.audits.search.conftest import produce, read_as
from tests.world import pt

LATER = pt("2025-11-24 11:00")


@pytest.fixture(autouse=True)
def _during_the_audit(clock):
    clock("2025-11-25 10:00")


def test_a_price_leads_to_its_document_and_page(world, results):
    case = world.opened()
    document = produce(case, "november.txt", "Invoice INV-2025-0711", "5,000 Dth at $14.8100")
    (hit,) = results(world.auditor, "$14.81")
    assert (hit["type"], hit["id"], hit["place"], hit["within"]) == ("document", document.pk, "page 2", str(case))
    assert hit["snippet"] == [{"text": "5,000 Dth at $", "matched": False}, {"text": "14.8100", "matched": True}]
    assert hit["url"].startswith(f"/cases/{case.pk}/documents/{document.pk}/view/")
    logged = Action.objects.latest("pk")
    assert logged.details["files"] == {f"document {document.pk}": document.sha256}
    assert "14.81" not in f"{logged} {logged.details}"


def test_terms_may_lie_on_different_pages_or_in_the_name(world, titles):
    case, many = world.opened(), "alpha beta gamma delta epsilon zeta eta theta"
    produce(case, "november.txt", f"Malin {many}", "firm at 14.81"), produce(case, "other.txt", "Topock", "indicative")
    for typed, found in {
        "malin 14.81 novem": ["november.txt"],
        "malin indicative": [],
        "malin OR topock": ["other.txt", "november.txt"],
        "malin OR topock -indicative": ["november.txt"],
        f"{many} at": ["november.txt"],
        f"{many} zz": [],
        "-malin": [],
        "' & | ! :* \\": [],
    }.items():
        assert titles(world.trader, typed) == found, typed


def test_notes_and_drafts_are_for_staff_and_adr_sees_only_what_can_be_disputed(world, titles):
    case = world.opened()
    produce(case, "frost.txt")
    for step, by in (("note_added", world.auditor), ("coordinator_wrote", world.trader)):
        take_step(case, step, {"text": "A hard frost."}, by=by)
    auditing.submit_response(case, by=world.trader, now=pt("2025-12-02 16:30"))
    draft = world.draft(case)
    shared = ["frost.txt", "Message to audit staff"]
    assert titles(world.auditor, "frost") == [*shared, "Internal note added"]
    assert titles(world.trader, "frost") == shared
    assert titles(world.adr, "frost") == titles(world.adr, "minimum load") == titles(world.trader, "draft's") == []
    auditing.countersign(case, by=world.lead, draft=draft.pk, now=pt("2025-12-15 14:00"))
    assert titles(world.adr, "frost") == shared
    assert titles(world.adr, "minimum load") == [str(case.requests.get())]
    assert (len(titles(world.auditor, "draft's")), len(titles(world.trader, "draft's"))) == (2, 1)
    assert titles(world.auditor, '"private reason"')
    assert titles(world.trader, '"private reason"') == titles(world.adr, '"private reason"') == []
    for outsider in (world.rival, world.administrator):
        assert titles(outsider, "frost OR minimum OR reasons") == []


def test_the_locker_is_sealed_from_staff(world, titles):
    (receipt,) = locker.lodge(world.sc1, [ContentFile(b"quote", "lodged.txt")], by=world.trader)
    read_as(receipt, "Topock")
    assert titles(world.trader, "topock") == ["lodged.txt"]
    for other in (world.auditor, world.lead, world.adr, world.administrator, world.rival):
        assert titles(other, "topock OR lodged") == []
    world.upload(world.opened(), content=b"quote")
    assert titles(world.auditor, "topock OR lodged") == ["quote.txt"]


def test_a_manual_request_is_found_with_its_documents_and_later_its_reasons(world, titles):
    priced.letter_unit(world.unit1)
    terms = manual.Terms("RTM", date(2025, 11, 26), ["minimum_load"], fuel_price=Decimal("14.81"), explanation="Frost.")
    filed = manual.file_request(
        world.sc1, world.unit1, terms, [Upload(ContentFile(b"q", "frost.txt"), "quote")], by=world.trader
    )
    type(filed).objects.update(status="pending")
    assert titles(world.auditor, "frost") == titles(world.trader, "frost") == ["frost.txt", str(filed)]
    assert titles(world.auditor, "unit_1 14.81 2025-11-26") == [str(filed)]
    assert titles(world.adr, "frost") == titles(world.rival, "frost") == []
    type(filed).objects.update(status="denied", reasons="The quote is stale.")
    assert titles(world.trader, "stale") == [str(filed)]


def test_only_current_documents_are_found(world, titles):
    case, other = world.opened(), world.opened(world.unit2)
    kept, withdrawn, taken, again = (produce(case, f"{name}.txt", "Malin") for name in ("kept", "out", "back", "again"))
    mending.reuse_documents(other, [withdrawn.pk], by=world.trader, now=LATER)
    assert len(titles(world.auditor, "malin")) == 5
    mending.take_back_document(case, taken.pk, reason="Wrong.", by=world.trader, now=LATER)
    for document in (withdrawn, again):
        mending.withdraw_document(case, document.pk, reason="Old.", by=world.trader, now=LATER)
    with serving.open_stored(again) as file:
        add_documents(case, [Upload(ContentFile(file.read(), "again.txt"), "other")], by=world.trader, now=LATER)
    assert sorted(titles(world.trader, "malin")) == ["again.txt", "kept.txt", "out.txt"]
    current = {(each.pk, produced.document.pk) for each in (case, other) for produced in current_in(each)}
    assert set(still_current(Exhibit.objects.all()).values_list("case", "document")) == current
    assert (other.pk, withdrawn.pk) in current
    assert (case.pk, kept.pk) in current


def test_a_file_in_quarantine_is_not_found(world, titles, settings):
    document = produce(world.opened(), "quote.txt", "Malin")
    for scanner, state, found in [
        ("", "waiting", True),
        ("", "infected", False),
        ("set", "waiting", False),
        ("set", "too_large", False),
        ("set", "released", True),
    ]:
        settings.CLAMD_URL = scanner
        Scan.objects.update_or_create({"state": state, "size": 1}, sha256=document.sha256, coordinator=world.sc1)
        assert bool(titles(world.trader, "malin OR quote")) == found, (scanner, state)


def test_the_page_keeps_text_as_text_and_counts_only_what_is_open(world, monkeypatch):
    case, trader = world.opened(), world.browser(world.trader)
    produce(case, "first.txt", "<script>alert(1)</script> Malin <mark>")
    catch_up()
    with CaptureQueriesContext(connection) as few:
        page = trader.get("/search/?q=malin").text
    queries = len(few)
    assert "&lt;script&gt;alert(1)&lt;/script&gt; <mark>Malin</mark> &lt;mark&gt;" in page
    for number in range(11):
        produce(case, f"{number}.txt", "Malin")
    produce(world.opened(world.rival_unit), "rival.txt", "Malin")
    catch_up()
    with CaptureQueriesContext(connection) as many:
        assert "See all 12 documents" in trader.get("/search/?q=malin").text
    assert len(many) <= queries
    assert trader.get("/search/?q=malin&kind=document&page=9").text.count("<mark>") == 12
    monkeypatch.setattr(selectors, "MOST_FOUND", 12)
    assert "More than 12 match" in world.browser(world.auditor).get("/search/?q=malin").text
    assert "More than" not in trader.get("/search/?q=malin").text
    assert "at most 200 characters" in trader.get("/search/", {"q": "x" * 201}).text


def test_the_api_pages_through_every_kind(world, results):
    case = world.opened()
    produce(case, "unit 1.txt")
    whole = results(world.trader, "UNIT 1")
    assert [each["kind"] for each in whole] == ["case", "resource", "document", "request"]
    first = world.api(world.trader).get("/api/v1/search/", {"q": "UNIT 1", "page_size": 3}).json()
    assert first["results"] + world.api(world.trader).get(first["next"]).json()["results"] == whole
    assert [each["title"] for each in results(world.trader, "example", kind="coordinator")] == ["Example SC1 (SC1)"]
    assert world.api(world.trader).get("/api/v1/search/?q=a&kind=other").status_code == 400
