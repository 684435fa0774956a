import io

from django.core.files.base import ContentFile
from PIL import Image

from audits.automated_requests.services import locker
from audits.correspondence.models import Letter
from compliance.ledger.models import Action


def reads():
    return list(Action.objects.filter(topic="evidence").order_by("pk"))


def test_every_download_is_checked_inert_and_logged(desk, world):
    document, letter = world.upload(desk.case), Letter.objects.get()
    (lodged,) = locker.lodge(world.sc1, [ContentFile(b"3.50", "price 3.50.txt")], by=world.trader)
    for address, file, of in (
        (f"{desk.page}documents/{document.pk}/", document, desk.case),
        (f"{desk.route}{document.pk}/", document, desk.case),
        (f"/letters/{letter.pk}/", letter, desk.case),
        (f"/api/v1/letters/{letter.pk}/file/", letter, desk.case),
        (f"/locker/{lodged.pk}/file/", lodged, world.sc1),
        (f"/api/v1/locker/{lodged.pk}/file/", lodged, world.sc1),
    ):
        before = len(reads())
        assert world.browser(world.rival).get(address).status_code == 404
        answer = desk.browser.get(address)
        assert answer["Content-Disposition"].startswith("attachment")
        assert (answer["X-Content-Type-Options"], answer["Content-Security-Policy"][:8]) == ("nosniff", "sandbox;")
        (entry,) = reads()[before:]
        assert (entry.actor, entry.details["of"]) == (world.trader, str(of))
        assert list(entry.details["files"].values()) == [file.sha256]
        assert file.filename not in f"{entry.text} {entry.details}"


def test_a_preview_is_one_entry_and_a_picture_is_its_own(desk, world):
    text = world.upload(desk.case, content=b"3.50")
    Image.new("RGB", (8, 8)).save(png := io.BytesIO(), "PNG")
    (picture,) = desk.by_api(png.getvalue(), "screen.png").json()
    staff = world.browser(world.auditor)
    staff.get(desk.page)  # it only lists them
    for document in (text.pk, picture["id"]):
        staff.get(f"{desk.page}documents/{document}/view/")
    drawn = staff.get(f"{desk.page}documents/{picture['id']}/picture/")
    assert drawn["Content-Security-Policy"].startswith("sandbox")
    assert [(entry.actor, entry.text) for entry in reads()] == [
        (world.auditor, f"Previewed document {text.pk} of {desk.case}"),
        (world.auditor, f"Previewed document {picture['id']} of {desk.case}"),
    ]
