"""The viewer and the check of what was stated, as pages with no script and in the API."""

import io
import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image, ImageChops

from compliance.extraction.services.queue import read_all
from compliance.ledger.models import Action
from tests.compliance.evidence.files import mail, xlsx
from tests.compliance.extraction.made import drawn_pdf


@pytest.fixture
def sent(world, clock):
    case = world.opened()
    clock("2025-11-24 09:00")

    def send(content, name, *, read=True):
        stated = {"kind": "quote", "dated": "2025-11-17", "gas_day": "2025-11-18", "price": "14.81"}
        route = f"/api/v1/cases/{case.pk}/documents/"
        (document,) = (
            world.api(world.trader)
            .post(route, {"file": SimpleUploadedFile(name, content), **stated}, "multipart")
            .json()
        )
        if read:
            read_all(timezone.now())
        return f"/cases/{case.pk}/documents/{document['id']}/view/", f"{route}{document['id']}/stated-values/"

    return send


def follow(browser, page, words):
    link = re.search(rf'href="([^"]+)#spot"[^>]*>{re.escape(words)}', browser.get(page).text)[1]
    return browser.get(page + unescape(link)).text


def test_an_unread_document_is_not_checked(sent, world):
    page, route = sent(b"Firm at 14.81", "quote.txt", read=False)
    assert "has not been read yet" in world.browser(world.trader).get(page).text
    assert [each["result"] for each in world.api(world.auditor).get(route).json()] == ["unknown"] * 3


@pytest.mark.parametrize("angle", [0, 90, 180])
def test_the_highlight_lies_on_the_price_of_an_attached_page_however_it_is_turned(sent, world, angle):
    def price(canvas):
        canvas.translate(300, 200)
        canvas.rotate(angle)
        canvas.drawString(-150, 60, "We will sell it firm at ")
        canvas.setFillColorRGB(1, 0, 0)
        canvas.drawString(-150 + canvas.stringWidth("We will sell it firm at "), 60, "14.81")

    attached = [("card.vcf", b"BEGIN"), ("quote.pdf", drawn_pdf(lambda canvas: None, price))]
    page, route = sent(mail("See the quote", attached=attached).as_bytes(), "quote.eml")
    staff = world.browser(world.auditor)
    shown = follow(staff, page, "$14.81 is in quote.pdf, page 2")
    picture = Image.open(io.BytesIO(staff.get(unescape(re.search('<image href="([^"]+)', shown)[1])).content))
    red, green, _ = picture.rotate(-int(re.search(r"rotate\((\d+)", shown)[1]), expand=True).split()
    left, top, right, bottom = ImageChops.subtract(red, green).getbbox()
    x, y, width, height = map(int, re.findall(r"\d+", re.search('<rect ([^>]*) id="spot"', shown)[1]))
    assert x <= left < right <= x + width < x + 1.5 * (right - left)
    assert y <= top < bottom <= y + height
    (spot,) = world.api(world.trader).get(route).json()[1]["spots"]
    assert (spot["attachment"], spot["number"], spot["text"][spot["start"] : spot["end"]]) == ("2", 2, "14.81")
    assert Action.objects.latest("pk").text.startswith("Previewed document")


def test_a_workbook_opens_at_the_cell(sent, world):
    def fill(book):
        old, deals = book.add_worksheet("Old"), book.add_worksheet("Deals")
        for row in range(0, 200, 2):
            deals.write_row(row, 0, ["x"] * 20)
        deals.write(180, 18, 14.81)
        deals.activate()
        old.hide()

    shown = follow(world.browser(world.trader), sent(xlsx(fill), "deals.xlsx")[0], "$14.81 is on sheet Deals")
    assert '181</th><td>x</td><td>x</td><td><mark class="shown" id="spot">14.81</mark>' in shown
    assert 'sheet=2&amp;part=2&amp;page=1#viewer">Earlier rows' in shown


def test_a_long_chat_opens_at_the_line_and_stays_text(sent, world):
    page, _ = sent(b"hello\n" * 450 + b'<script>"x"</script> firm at 14.81\n', "chat.txt")
    staff = world.browser(world.auditor)
    shown = follow(staff, page, "$14.81 is in the text")
    assert '&lt;script&gt;&quot;x&quot;&lt;/script&gt; firm at <mark class="shown" id="spot">14.81</mark>' in shown
    assert "lines 401 to 451 of 451" in shown
    assert "Nov 17, 2025 is not found" in shown
    assert "<pre>hello" in staff.get(f"{page}?plain=true").text
    assert [staff.get(f"{page}?{query}").status_code for query in ("lines=4", "zoom=7", "show=x")] == [404, 404, 200]


def test_a_file_that_cannot_be_shown_offers_no_zoom(sent, world):
    page, _ = sent(b"%PDF-1.4 cut off", "damaged.pdf", read=False)
    shown = world.browser(world.auditor).get(page).text
    assert ("cannot be shown here" in shown, "Zoom:" in shown) == (True, False)
