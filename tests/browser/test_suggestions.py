"""A coordinator answers an audit from twelve mixed documents, and the worker does the reading."""

import base64
import re
from importlib.util import find_spec

import pytest
from playwright.sync_api import expect

from tests.browser.test_every_page import problems_of
from tests.browser.test_jobs import Person
from tests.compliance.evidence.files import locked_pdf, mail, written, xlsx
from tests.compliance.extraction.made import OFFER, drawn_pdf, scan

pytestmark = [pytest.mark.xdist_group("browser"), pytest.mark.skipif(not find_spec("rapidocr"), reason="needs OCR")]

DROP = """files => {
    const dataTransfer = new DataTransfer();
    const bytes = (content) => Uint8Array.from(atob(content), (each) => each.charCodeAt(0));
    files.forEach(([name, content]) => dataTransfer.items.add(new File([bytes(content)], name)));
    document.querySelector("[data-drop]").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def pdf(*rows):
    def draw(canvas):
        for down, row in enumerate(rows):
            for across, text in enumerate(row):
                canvas.drawString(40 + 160 * across, 350 - 25 * down, text)

    return drawn_pdf(draw)


def deals(book):
    sheet = book.add_worksheet("Deals")
    rows = [["Trade confirmation"], ["Trade date", "11/17/2025"], [], ["Gas day", "Hub", "Price ($/MMBtu)"]]
    for index, row in enumerate([*rows, ["11/18/2025", "Malin", 4.11], ["11/19/2025", "Malin", 4.12]]):
        sheet.write_row(index, 0, row)


def documents():
    """Each file's content, and the prices that it states."""
    invoice = [["Invoice"], ["Invoice date: 11/21/2025"], ["Gas day", "Volume (MMBtu)", "Price ($/MMBtu)"]]
    invoice += [["11/18/2025", "1,000", "5.01"], ["11/19/2025", "1,000", "5.02"], ["11/20/2025", "1,000", "5.03"]]
    quote = [["Firm gas quote"], ["Date: November 17, 2025"], ["Gas day: November 18, 2025"]]
    chat = "2025-11-17 06:10 seller: can offer Malin next day gas at 6.25\n2025-11-17 06:11 buyer: done at 6.25\n"
    table = b"Trade date,Gas day,Hub,Price ($/MMBtu)\n11/17/2025,11/18/2025,Malin,7.40\n"
    attached = [("quote.pdf", pdf(*quote, ["Price: $8.15/MMBtu"]))]
    return {
        "invoice.pdf": (pdf(*invoice), ["5.01", "5.02", "5.03"]),
        "quote.pdf": (pdf(*quote, ["Price: $3.95/MMBtu delivered"]), ["3.95"]),
        "deals.xlsx": (xlsx(deals), ["4.11", "4.12"]),
        "offer.txt": (OFFER.replace(b"14.81", b"9.05"), ["9.05"]),
        "chat.txt": (chat.encode(), ["6.25"]),
        "blotter.csv": (table, ["7.4"]),
        "offer.eml": (mail("We offer gas at Malin for November 18 at $2.85/MMBtu.").as_bytes(), ["2.85"]),
        "cover.eml": (mail("Please see the attached.", attached=attached).as_bytes(), ["8.15"]),
        "friday.txt": (b"Gas offer\nDate: 11/14/2025\nWe offer next day gas at $4.20/MMBtu.\n", ["4.2"]),
        "cost.txt": (b"Minimum load cost calculation\nHeat input x gas price + O&M adder\n", []),
        "locked.pdf": (locked_pdf(), []),
        "photo.png": (written(lambda file: scan().save(file, "PNG")), ["14.81"]),
    }


def open_audit(visit):
    """An audit of its own, since responding changes a case."""
    auditor, trader = Person(visit("auditor"), keyboard=False), Person(visit("example-coordinator"), keyboard=False)
    own = trader.page.request.get("/api/v1/requests/").json()["results"]
    auditor.page.goto(f"/requests/{next(each for each in reversed(own) if not each['cases'])['id']}/")
    auditor.go("Open an audit")
    auditor.go("Open the audit")
    trader.page.goto(auditor.page.url)
    return trader, re.search(r"/cases/(\d+)/", auditor.page.url)[1]


def test_twelve_mixed_documents_are_dropped_and_the_response_needs_no_typed_price(visit):
    files, (trader, case) = documents(), open_audit(visit)
    page = trader.page
    trader.go("Upload documents")

    def row(name):
        return page.locator("[data-rows] tbody:not(.continues)").filter(has=page.get_by_text(name, exact=True))

    page.evaluate(DROP, [[name, base64.b64encode(content).decode()] for name, (content, _) in files.items()])
    row("photo.png").get_by_label("Kind", exact=True).select_option("other")  # before it is read
    expect(page.get_by_text("Every file has been read.")).to_be_visible(timeout=180_000)
    expect(row("photo.png").get_by_label("Kind", exact=True)).to_have_value("other")
    expect(row("photo.png").get_by_label("Price ($/MMBtu)")).to_have_attribute("title", "Suggested")
    expect(page.get_by_text("Requests that still lack support")).to_be_hidden()  # that was said of an empty table
    expect(page.get_by_text("The table has changed.")).to_be_visible()
    wide = page.viewport_size
    page.set_viewport_size({"width": 390, "height": 800})
    price = row("photo.png").get_by_label("Price ($/MMBtu)").bounding_box()
    assert 0 <= price["x"] <= 390 - price["width"]
    page.set_viewport_size(wide)
    expect(row("locked.pdf")).to_contain_text("The file is locked with a password")
    row("quote.pdf").get_by_text("Where the suggestions were read").click()
    expect(row("quote.pdf").get_by_text("from page 1, row 4: Price: $3.95/MMBtu delivered")).to_be_visible()
    row("quote.pdf").get_by_label("Date made").fill("2025-11-16")
    expect(row("quote.pdf").get_by_label("Date made")).not_to_have_attribute("title", "Suggested")
    page.get_by_role("button", name="Remove this line").first.click()
    files["invoice.pdf"][1].remove("5.02")
    assert problems_of(page, "upload-suggested") == []

    trader.go(re.compile(r"^Use \$4\.20"))
    for kind in page.get_by_label("Kind", exact=True).all():
        if not kind.input_value():
            kind.select_option("other")
    trader.go(re.compile("^Upload$"))
    trader.sees("tick the box")
    trader.confirm_suggestions()
    trader.go(re.compile("^Upload$"))
    trader.go("Submit the response")
    trader.go("Submit the response")
    trader.sees("SHA-256")

    stored = {each["filename"]: each for each in page.request.get(f"/api/v1/cases/{case}/documents/").json()}
    prices = {name: [line["price"].rstrip("0") for line in each["lines"]] for name, each in stored.items()}
    assert prices == {name: stated for name, (_, stated) in files.items()}
    page.goto(f"/cases/{case}/documents/{stored['quote.pdf']['id']}/view/")
    page.get_by_text("checked by example-coordinator, who changed 1").click()
    assert problems_of(page, "document-confirmed") == []
