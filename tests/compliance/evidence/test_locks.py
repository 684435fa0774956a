import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.evidence.models import Scan
from compliance.evidence.services.locks import lock_of
from tests.compliance.evidence.files import compound, locked_pdf, locked_xls, mail, msg, pdf, xls, zipped
from tests.priced import letter_unit

PDF, OLD_PDF = locked_pdf(), locked_pdf(algorithm="RC4-128")
PACKAGE = compound({"EncryptionInfo": bytes(64), "EncryptedPackage": bytes(64)})
SEALED_MAIL = b"From: desk@example.com\nContent-Type: application/pkcs7-mime; smime-type=enveloped-data\n\nMIAG"
TOLD = "quote.pdf is locked with a password or a key, so audit staff cannot open it."
FILES = {
    "aes.pdf": (PDF, "locked"),
    "rc4.pdf": (OLD_PDF, "locked"),
    "no end to its name": (PDF, "locked"),
    "for a certificate.pdf": (OLD_PDF.replace(b"/Standard", b"/Adobe.PS"), "locked"),
    "old.xls": (locked_xls(), "locked"),
    "new.xlsx": (PACKAGE, "locked"),
    "letter.docx": (PACKAGE, "locked"),
    "sealed.eml": (SEALED_MAIL, "locked"),
    "carrier.eml": (mail("See", attached=[("a.pdf", PDF)]).as_bytes(), "holds_locked"),
    "carrier.msg": (msg("Quote", "See", "a.pdf", OLD_PDF), "holds_locked"),
    "only printing is barred.pdf": (locked_pdf(""), "open"),
    "speaks of it.pdf": (pdf(("% /Encrypt", "")), "open"),
    "plain.xls": (xls(lambda book: book.add_sheet("Quote").set_protect(True)), "open"),
    "plain.eml": (mail("7.25").as_bytes(), "open"),
    "damaged.pdf": (b"%PDF-1.7 /Encrypt", "unknown"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_locked_only_if_it_cannot_be_opened(name):
    assert lock_of(ContentFile(FILES[name][0], name)) == FILES[name][1]


def test_the_api_keeps_and_flags_a_locked_file_alone_or_in_a_zip(desk):
    (alone,) = desk.by_api(PDF, "quote.pdf").json()
    assert (alone["locked"], alone["warning"].startswith(TOLD)) == (True, True)
    assert b"".join(desk.api.get(f"{desk.route}{alone['id']}/").streaming_content) == PDF
    inside = desk.by_api(zipped({"a.xls": locked_xls(), "b.xlsx": PACKAGE, "c.txt": "7.25"}), "all.zip").json()
    assert [(each["locked"], bool(each["warning"])) for each in inside] == [(True, True), (True, True), (False, False)]


def test_the_page_warns_as_the_file_is_chosen_and_once_it_is_stored(desk, world):
    assert TOLD in desk.ahead(PDF, "quote.pdf").json()["warnings"][0]
    assert TOLD in desk.ahead(zipped({"quote.pdf": PDF}), "all.zip").json()["warnings"][0]
    assert TOLD in desk.by_page(**{"form-several": SimpleUploadedFile("quote.pdf", PDF), "form-do": "check"}).text
    assert f'warning" role="status">{TOLD}' in desk.browser.get(desk.by_page(PDF, "quote.pdf").url).text
    (document,) = desk.api.get(desk.route).json()
    page = world.browser(world.auditor).get(f"{desk.page}documents/{document['id']}/view/").text
    assert ">Locked<" in page
    assert "This file is locked" in page


def test_a_replacement_is_flagged(desk, world):
    form = {"file": SimpleUploadedFile("quote.pdf", PDF), "kind": "quote", "reason": "Signed"}
    form |= {"line-TOTAL_FORMS": 0, "line-INITIAL_FORMS": 0}
    done = desk.browser.post(f"{desk.page}documents/{world.upload(desk.case).pk}/replace/", form, follow=True)
    assert f'warning" role="status">{TOLD}' in done.text


def test_the_locker_page_flags_it(desk, world):
    form = {"coordinator": world.sc1.pk, "file": SimpleUploadedFile("quote.pdf", PDF)}
    assert TOLD in desk.browser.post("/locker/", form, follow=True).text


def test_a_manual_request_flags_it(world, clock):
    letter_unit(world.unit1)
    clock("2025-11-18 07:30")
    terms = {"resource": "UNIT 1", "market": "RTM", "trading_day": "2025-11-18", "bid_types": ["minimum_load"]}
    terms |= {"fuel_price": "3.00", "includes_imbalance_penalties": "false", "kind": "quote"}
    sent = {**terms, "file": SimpleUploadedFile("quote.pdf", PDF)}
    filed = world.api(world.trader).post("/api/v1/manual-requests/", sent, "multipart").json()
    assert filed["documents"][0]["locked"] is True
    assert TOLD in world.browser(world.trader).get(f"/manual-requests/{filed['id']}/").text


def test_a_file_that_was_never_checked_is_not_called_open_until_it_comes_again(desk):
    desk.by_api(PDF, "quote.pdf")
    Scan.objects.update(lock="unknown")
    assert desk.api.get(desk.route).json()[0]["locked"] is None
    assert desk.by_api(PDF, "quote.pdf").json()[0]["locked"] is True
