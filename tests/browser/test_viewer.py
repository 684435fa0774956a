"""An auditor reads a document beside its request."""

import time as clock
from datetime import time, timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from rules.dates import pacific
from tests.browser.test_every_page import problems_of
from tests.compliance.extraction.made import drawn_pdf

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture(scope="module")
def review(demo):
    """The page of a request whose price is low on the third page of its quote."""
    auditor, trader = (demo.api(demo.accounts()[name]["token"]) for name in ("auditor", "sample-coordinator"))
    day = timezone.localdate() - timedelta(days=45)
    eve = day - timedelta(days=1)
    terms = {"resource": "SAMPLE_2_STEAM", "market": "DAM", "bid_type": "minimum_load", "requested_amount": "500"}
    when = {"trading_day": str(day), "submitted_at": pacific.at_time(eve, time(9)).isoformat()}
    request = auditor.post("/requests/", {**terms, **when, "fuel_price": "5"})["id"]
    case = f"/cases/{auditor.post('/audits/', {'requests': [request]})['id']}/"
    lines = (f"Gas quote of {eve}", "Revised to $5.25/MMBtu", f"Firm for gas day {day} at $5.0000/MMBtu")
    quote = drawn_pdf(*(lambda canvas, line=line: canvas.drawString(200, 40, line) for line in lines))
    stated = {"kind": "quote", "dated": eve, "time_of_day": "07:00", "gas_day": day, "price": "5"}
    (document,) = trader.post(f"{case}documents/", data=stated, files={"file": ("quote.pdf", quote)})
    trader.post(f"{case}response/")
    deadline = clock.monotonic() + 180
    while auditor.get(f"{case}documents/{document['id']}/stated-values/")[0]["result"] == "unknown":
        assert clock.monotonic() < deadline, "the worker did not read the quote"
        clock.sleep(0.5)
    return case


def open_request(page, case):
    page.goto(case)
    page.get_by_role("region", name="Review").get_by_role("link").click()
    page.wait_for_load_state()


def test_an_auditor_goes_from_a_request_to_its_highlighted_price_in_one_click_and_fills_a_fact(review, visit):
    page = visit("auditor")
    open_request(page, review)
    page.get_by_role("link", name="$5.00 is on page 3").click()
    spot = page.locator("#spot")
    expect(spot).to_be_in_viewport(ratio=1)
    under = "spot => { const b = spot.getBoundingClientRect(); return document.elementFromPoint(b.x + b.width / 2, b.y + b.height / 2).textContent }"  # noqa: E501
    expect(page.locator("[aria-busy]")).to_have_count(0)
    assert spot.evaluate(under) == "$5.0000/MMBtu"
    assert problems_of(page, "viewer") == []

    page.get_by_label("Price CAISO used").fill("2.50")
    page.get_by_role("link", name="Previous page").press("Enter")
    page.locator("svg").get_by_text("$5.25/MMBtu", exact=True).click()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Price ($/MMBtu), 1")).to_have_value("5.25")
    expect(page.get_by_text("An auditor has corrected its lines")).to_have_count(0)
    page.get_by_role("button", name="Save the facts").click()
    expect(page.get_by_text("An auditor has corrected its lines")).to_be_visible()
    assert float(page.get_by_label("Price CAISO used").input_value()) == 2.5


def test_the_highlight_zoom_and_pages_need_no_script(review, visit):
    page = visit("auditor", script=False)
    open_request(page, review)
    page.get_by_role("link", name="$5.00 is on page 3").click()
    expect(page.locator("#spot")).to_be_in_viewport()
    width = page.locator("#spot").bounding_box()["width"]
    page.get_by_role("link", name="300%").click()
    page.wait_for_url("**zoom=300**")
    expect(page.locator("#spot")).to_be_in_viewport()
    assert page.locator("#spot").bounding_box()["width"] == pytest.approx(3 * width, rel=0.1)
    page.get_by_label("of 3", exact=False).first.fill("1")
    page.get_by_role("button", name="Go", exact=True).click()
    expect(page.locator("svg").get_by_text("Gas quote of")).to_be_attached()
