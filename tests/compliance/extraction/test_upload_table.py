"""Suggestions in the upload table with no script, what the record keeps of them, and a document's text in the API."""

import json
import re
from decimal import Decimal
from html.parser import HTMLParser

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.utils import timezone

from audits.automated_requests.services import locker
from audits.cases.services.document_mending import take_back_document
from audits.manual_requests.models import ManualRequest
from compliance.evidence.models import Document, Scan
from compliance.evidence.services import staging
from compliance.extraction.services import queue
from compliance.ledger.models import Action
from tests import priced
from tests.compliance.extraction.made import OFFER

TWO_DAYS = b"""Invoice
Invoice date: 11/20/2025
Gas day  Price ($/MMBtu)  Volume (MMBtu)
11/18/2025  3.50  1,000
11/19/2025  3.75  2,000
"""
UNSURE = b"Gas offer\nDate: 11/14/2025\nWe offer next day gas <b>now</b> at $4.20/MMBtu.\n"  # on a Friday

pytestmark = pytest.mark.usefixtures("names_read")


class Form(HTMLParser):
    """Sends a page's form as a browser with no script would."""

    def __init__(self, client, address):
        super().__init__()
        self.client, self.address = client, address
        self._show(client.get(address))

    def press(self, do="", files=None, **typed):
        sent = {**self.values, **{name.replace("__", "-"): value for name, value in typed.items()}, "form-do": do}
        sent["form-several"] = [ContentFile(content, name) for name, content in (files or {}).items()]
        return self._show(self.client.post(self.address, sent))

    def with_read(self, files, **typed):
        self.press("check", files, **typed)
        assert "Being read" in self.page.text
        queue.read_all(timezone.now())
        return self.press("suggest")

    def row(self, index):
        prefix = f"form-{index}-"
        entries = {name.removeprefix(prefix): value for name, value in self.values.items() if name.startswith(prefix)}
        return {name: value for name, value in entries.items() if value and name not in ("file-kept", "suggested")}

    def _show(self, page):
        self.page, self.values, self.marked, self.buttons = page, {}, set(), []
        self.feed(page.text)
        return self

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if "__prefix__" in (name := attrs.get("name", "")):
            self._select = ""
        elif tag == "select":
            self._select = name
        elif tag == "option" and "selected" in attrs and self._select:
            self.values[self._select] = attrs["value"]
        elif tag == "button":
            self.buttons.append(attrs.get("value", ""))
        elif tag == "input" and (attrs.get("type") not in ("checkbox", "radio", "file") or "checked" in attrs):
            self.values[name] = attrs.get("value", "on" if "checked" in attrs else "")
        if name and "suggested" in attrs.get("class", ""):
            self.marked.add(name)


@pytest.fixture
def case(world, clock):
    clock("2025-11-24 10:00")
    return world.opened()


@pytest.fixture
def form(world, case):
    return Form(world.browser(world.trader), f"/cases/{case.pk}/upload/")


def test_suggestions_are_marked_and_become_facts_only_when_confirmed(world, case, form):
    form.with_read({"invoice.txt": TWO_DAYS, "offer.txt": OFFER})
    assert [form.row(index) for index in range(3)] == [
        {"kind": "invoice", "dated": "2025-11-20", "gas_day": "2025-11-18", "price": "3.50", "volume": "1000"},
        {"gas_day": "2025-11-19", "price": "3.75", "volume": "2000"},
        # 8:05 Central is 6:05 Pacific.
        {"kind": "quote", "dated": "2025-11-17", "time_of_day": "06:05", "gas_day": "2025-11-18", "price": "14.81"},
    ]
    assert {"form-0-kind", "form-1-price", "form-2-time_of_day"} <= form.marked
    assert "from text, row 4: <q>Price: $14.81/MMBtu</q>" in form.page.text

    form.press(form__1__price="3.80")
    assert (form.page.status_code, Document.objects.count()) == (400, 0)
    assert "tick the box" in form.page.text
    assert "form-1-price" not in form.marked

    assert form.press(form__confirmed="on").page.status_code == 302
    invoice = Document.objects.get(filename="invoice.txt")
    assert [line.price for line in invoice.price_lines] == [Decimal("3.50"), Decimal("3.80")]
    assert [line["price"] for line in invoice.suggested["lines"]] == ["3.5", "3.75"]
    assert case.exhibits.get(document=invoice).event.particulars["suggested"] == invoice.suggested
    page = world.browser(world.auditor).get(f"/cases/{case.pk}/documents/{invoice.pk}/view/").text
    assert "checked by trader, who changed 1" in page
    assert "$3.50, 1,000 MMBtu: confirmed" in page
    assert re.search(r"\$3.75, 2,000 MMBtu: <strong>changed to [^<]*19, 2025, \$3.80", page)
    call_command("verify")


@pytest.mark.parametrize(
    ("typed", "left_blank"),
    [
        ({"kind": "invoice"}, []),
        ({"gas_day": "2025-11-18"}, []),
        ({"dated": "2025-11-16"}, ["time_of_day"]),
        ({"price": "9"}, ["gas_day"]),
        ({"gas_day": "2025-11-19"}, ["price"]),
        ({"last_gas_day": "2025-11-20"}, ["gas_day", "price"]),
    ],
)
def test_what_was_typed_is_kept_and_not_joined_to_what_it_contradicts(form, typed, left_blank):
    form.with_read({"offer.txt": OFFER}, **{f"form__0__{name}": value for name, value in typed.items()})
    read = {"kind": "quote", "dated": "2025-11-17", "time_of_day": "06:05", "gas_day": "2025-11-18", "price": "14.81"}
    assert form.row(0) == {name: value for name, value in (read | typed).items() if name not in left_blank}
    assert not form.marked & {f"form-0-{name}" for name in typed}


def test_a_cleared_entry_stays_clear_and_a_new_suggestion_needs_a_new_tick(form):
    form.with_read({"offer.txt": OFFER}).press("check", form__0__price="", form__confirmed="on")
    assert ("price" in form.row(0), form.values["form-confirmed"]) == (False, "on")
    assert "form-confirmed" not in form.with_read({"invoice.txt": TWO_DAYS}).values


def test_the_upload_itself_fills_in_nothing(form):
    form.press("check", {"offer.txt": OFFER})
    queue.read_all(timezone.now())
    form.press(form__0__kind="other", form__confirmed="on")
    assert Document.objects.values_list("price", "dated", "suggested").get() == (None, None, {})


def test_the_record_has_what_the_service_suggested_whatever_the_browser_says(form):
    form.with_read({"offer.txt": OFFER})
    form.press(form__0__price="20", form__0__suggested=json.dumps({"price": "20"}), form__confirmed="on")
    assert Document.objects.get().suggested["lines"][0]["price"] == "14.81"


@pytest.mark.parametrize(
    "written", ["[", "[1]", '{"price": {}}', '{"file": ""}', "[" * 5000], ids=lambda text: text[:15]
)
def test_a_spoilt_hidden_field_breaks_nothing(form, written):
    assert form.with_read({"offer.txt": OFFER}).press("use-x-9", form__0__suggested=written).page.status_code == 200


def test_a_candidate_is_entered_only_when_chosen_and_its_words_stay_text(form):
    form.with_read({"offer.txt": UNSURE})
    assert "price" not in form.row(0)
    assert "gas &lt;b&gt;now&lt;/b&gt;" in form.page.text
    form.press(next(value for value in form.buttons if value.startswith("use-")))
    assert form.row(0)["price"] == "4.20"


def test_a_manual_request_has_suggestions_too(world, clock):
    clock("2025-11-17 07:00")
    priced.give_prices("FRDEMO")
    priced.give_cost_data(world.unit1, "FRDEMO")
    form = Form(world.browser(world.trader), "/manual-requests/new/").with_read({"offer.txt": OFFER})
    assert (form.page.status_code, "This field is required" in form.page.text) == (200, False)
    terms = {"resource": "UNIT 1", "coordinator": world.sc1.pk, "market": "DAM", "trading_day": "2025-11-18"}
    terms |= {"bid_types": "minimum_load", "fuel_price": "14.81", "includes_imbalance_penalties": "no"}
    assert form.press(**terms, form__confirmed="on").page.status_code == 302
    filed = ManualRequest.objects.get()
    assert "checked by trader" in world.browser(world.auditor).get(filed.get_absolute_url()).text
    queue.read_all(timezone.now())
    address = f"/api/v1/manual-requests/{filed.pk}/documents/{filed.documents.get().pk}/text/"
    assert "14.81" in world.api(world.auditor).get(address).json()["text"]


def test_a_lodged_file_is_sealed_from_staff_and_can_be_described_in_the_table(world, case):
    (receipt,) = locker.lodge(world.sc1, [ContentFile(OFFER, "offer.txt")], by=world.trader)
    (hash_only,) = locker.lodge(world.sc1, [receipt.sha256], by=world.trader)
    queue.read_all(timezone.now())
    asked = [(world.trader, receipt), (world.trader, hash_only), (world.lead, receipt), (world.rival, receipt)]
    assert [world.api(user).get(f"/api/v1/locker/{of.pk}/text/").status_code for user, of in asked] == [
        200,
        404,
        404,
        404,
    ]
    client, produce = world.browser(world.trader), f"/cases/{case.pk}/produce/"
    assert client.post(produce, {"suggest": ""}).status_code == 400
    form = Form(client, client.post(produce, {"receipt": receipt.pk, "suggest": ""}).url)
    queue.read_all(timezone.now())
    form.press("suggest").press(form__confirmed="on")
    assert Document.objects.values_list("sha256", "price").get() == (receipt.sha256, Decimal("14.81"))


def test_the_script_is_answered_for_files_that_are_read_or_gone(world):
    def ask(user):
        return world.browser(user).post("/files/suggestions/", {"ticket": [ticket, "forged"]}).json()

    ticket = staging.stage(ContentFile(OFFER, "offer.txt"))
    assert ask(world.trader) == {"forged": None}
    queue.read_all(timezone.now())
    assert ask(world.trader)[ticket]["lines"] == [{"gas_day": "2025-11-18", "price": "14.81"}]
    assert ticket not in ask(world.rival)


def test_the_api_gives_a_documents_text_under_the_rules_of_its_file(world, case):
    document = world.upload(case, content=OFFER)
    api, address = world.api(world.auditor), f"/api/v1/cases/{case.pk}/documents/{document.pk}/text/"
    assert api.get(address).json()["read"] is False
    queue.read_all(timezone.now())
    answer = api.get(address).json()
    (line,) = answer["suggestion"]["lines"]
    assert (line["price"], answer["pages"][0]["rows"][line["place"]["row"] - 1]) == ("14.81", "Price: $14.81/MMBtu")
    assert Action.objects.filter(actor=world.auditor, text__startswith="Read the text of document").count() == 1
    Scan.objects.update(state="infected")
    assert api.get(address).status_code == 409
    take_back_document(case, document.pk, reason="The wrong file.", by=world.trader)
    assert api.get(address).status_code == 404


def test_a_replacement_is_described_from_its_own_text_once_that_is_confirmed(world):
    old = world.upload(case := world.opened(), price=Decimal(9))
    form = Form(world.browser(world.trader), f"/cases/{case.pk}/documents/{old.pk}/replace/")
    assert "Have its details suggested" in form.page.text
    form.press(suggest="yes", reason="A clearer copy.", file=ContentFile(TWO_DAYS, "new.txt"))
    assert (form.page.status_code, form.row(0)) == (200, {})
    assert "A clearer copy." in form.page.text
    queue.read_all(timezone.now())
    form.press("suggest")
    assert [form.row(index)["price"] for index in (0, 1)] == ["3.50", "3.75"]
    assert "tick the box" in form.press(reason="A clearer copy.").page.text
    assert form.press(form__confirmed="on").page.status_code == 400  # with no reason
    form.press("check", {"another.txt": b"another"})
    two = form.press(form__confirmed="on", reason="Clearer.", form__2__kind="other")
    assert "One file replaces a document" in two.page.text
    assert form.press(form__confirmed="on", reason="Clearer.", form__2__DELETE="on").page.status_code == 302
    new = Document.objects.get(filename="new.txt")
    assert [line.price for line in new.price_lines] == [Decimal("3.50"), Decimal("3.75")]
    assert new.suggested["kind"] == "invoice"
    assert case.events.last().particulars["replaced_by"] == new.pk


def test_a_file_cannot_replace_itself_through_the_table(world):
    old = world.upload(case := world.opened(), content=b"same")
    form = Form(world.browser(world.trader), f"/cases/{case.pk}/documents/{old.pk}/replace/")
    form.press(suggest="yes", file=ContentFile(b"same", "same.txt"))
    assert "the very file" in form.press(reason="Clearer.", form__0__kind="quote").page.text
