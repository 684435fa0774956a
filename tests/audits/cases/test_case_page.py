import io

import openpyxl
import pytest
from django.core.files.base import ContentFile
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from audits.cases.services.recording import add_documents
from compliance.evidence.services.intake import Upload
from tests.world import pt


def test_a_case_is_shown_as_it_stood_on_any_date(world, clock):
    case = world.disputed()
    clock("2026-01-10 09:00")
    browser = world.browser(world.trader)
    then = browser.get(case.get_absolute_url(), {"as_of": "2025-12-15"}).text
    assert "Feb 13, 2026 14:00 PST" in then
    assert "ADR requested" not in then
    assert "Ask for ADR" not in then
    assert "Determination issued" not in browser.get(case.get_absolute_url(), {"as_of": "2025-12-14"}).text
    assert "had not been opened" in browser.get(case.get_absolute_url(), {"as_of": "0001-01-01"}).text


def test_notes_are_kept_from_the_coordinator_and_messages_are_not(world, clock):
    case = world.opened()
    clock("2025-11-24 09:00")
    for user, event, text in (
        (world.auditor, "note_added", "Looks doubtful"),
        (world.auditor, "staff_wrote", "Which <hub>?"),
        (world.trader, "coordinator_wrote", "The border."),
    ):
        assert world.browser(user).post(f"/cases/{case.pk}/steps/{event}/", {"text": text}).status_code == 302
    theirs, ours = (world.browser(user).get(case.get_absolute_url()).text for user in (world.trader, world.auditor))
    assert "Which &lt;hub&gt;?" in theirs
    assert "doubtful" not in theirs
    assert "Internal notes" not in theirs
    assert ours.index("The border.") < ours.index("Internal notes") < ours.index("Looks doubtful")


def uploaded(world, name, content):
    case = world.opened()
    upload = Upload(ContentFile(content, name), "quote")
    (document,) = add_documents(case, [upload], by=world.trader, now=pt("2025-11-24 09:00"))
    return f"/cases/{case.pk}/requests/{case.requests.get().pk}/", f"/cases/{case.pk}/documents/{document.pk}/"


def red_pdf():
    canvas = Canvas(file := io.BytesIO(), (200, 200))
    canvas.setFillColorRGB(1, 0, 0)
    canvas.rect(0, 0, 200, 200, fill=1)
    canvas.save()
    return file.getvalue()


def red_png():
    Image.new("RGB", (40, 40), "red").save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Café", 14.81])
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(("name", "content"), [("quote.pdf", red_pdf), ("quote.PNG", red_png)])
def test_a_pdf_or_an_image_is_drawn_afresh(world, name, content):
    page, document = uploaded(world, name, content())
    assert f"{document}picture/" in world.browser(world.auditor).get(page).text
    picture = world.browser(world.trader).get(f"{document}picture/").content
    assert Image.open(io.BytesIO(picture)).getpixel((20, 20)) == (255, 0, 0)
    assert world.browser(world.rival).get(f"{document}picture/").status_code == 404


@pytest.mark.parametrize(
    ("name", "content", "shown"),
    [
        ("quote.xlsx", workbook, "<td>Café</td><td>14.81</td>"),
        ("quote.csv", lambda: "Café;14,81;<b>".encode("cp1252"), "<td>Café</td><td>14,81</td><td>&lt;b&gt;</td>"),
        ("quote.txt", lambda: "Café".encode("utf-16"), "<pre>Café</pre>"),
        ("quote.pdf", lambda: b"%PDF-1.7 and no more", "cannot be shown here"),
    ],
)
def test_tables_and_text_are_shown_as_text(world, name, content, shown):
    _, document = uploaded(world, name, content())
    assert shown in world.browser(world.trader).get(f"{document}view/").text
