import re
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from compliance.evidence.models import Document

FORMSET = {"form-TOTAL_FORMS": 3, "form-INITIAL_FORMS": 0}


@pytest.fixture
def send(world, clock):
    case = world.opened()
    clock("2025-11-24 09:00")
    return lambda data: world.browser(world.trader).post(f"/cases/{case.pk}/upload/", FORMSET | data)


def file(name, content=None):
    return SimpleUploadedFile(name, name.encode() if content is None else content)


def kept(page):
    return dict(re.findall(r'name="(form-(?:\d+-file-kept|TOTAL_FORMS))" value="([^"]+)"', page.text))


def test_files_chosen_together_get_a_block_each_without_javascript(send):
    back = send({"form-1-file": file("own"), "form-1-kind": "invoice", "form-several": [file(n) for n in "abcd"]})
    assert back.status_code == 200
    assert "Describe each file" in back.text
    assert Document.objects.count() == 0
    said = {f"form-{n}-kind": kind for n, kind in enumerate(["quote", "invoice", "calculation", "other"])}
    said |= {"form-0-dated": "2025-11-17", "form-0-gas_day": "2025-11-18", "form-0-price": "3.5", "form-4-DELETE": "on"}
    assert send(kept(back) | said).status_code == 302
    assert list(Document.objects.values_list("filename", "kind", "gas_day", "price")) == [
        ("a", "quote", date(2025, 11, 18), Decimal("3.5")),
        ("own", "invoice", None, None),
        ("b", "calculation", None, None),
        ("c", "other", None, None),
    ]


def test_any_block_may_be_the_only_one_but_one_is_needed(send):
    assert "Choose at least one file" in send({}).text
    assert "Choose the file" in send({"form-0-kind": "quote"}).text
    assert send({"form-2-file": file("a"), "form-2-kind": "quote"}).status_code == 302


def test_a_refusal_keeps_every_file_and_entry(send):
    typed = {"form-0-kind": "quote", "form-0-price": "3.51", "form-1-kind": "quote", "form-1-dated": "2026-01-01"}
    back = send(typed | {"form-0-file": file("a"), "form-1-file": file("b")})
    assert "in the future" in back.text
    assert 'value="3.51"' in back.text
    assert Document.objects.count() == 0
    send(typed | kept(back) | {"form-1-dated": "2025-11-17"})
    assert [document.filename for document in Document.objects.all()] == ["a", "b"]


def test_a_file_is_sent_ahead_of_its_form(world, send, settings):
    settings.MAX_UPLOAD_BYTES = 5
    trader = world.browser(world.trader)
    assert Client().post("/files/stage/", {"file": file("a")}).status_code == 302
    assert "empty" in trader.post("/files/stage/", {"file": file("a", b"")}).json()["problem"]
    assert "over the limit" in trader.post("/files/stage/", {"file": file("a", b"123456")}).json()["problem"]
    ticket = trader.post("/files/stage/", {"file": file("ahead")}).json()["ticket"]
    send({"form-0-file-kept": ticket, "form-0-kind": "quote"})
    assert Document.objects.get().filename == "ahead"
