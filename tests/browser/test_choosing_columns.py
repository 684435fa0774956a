"""The step that asks which column is which. It stops at the preview, so the demo's prices stay as they are."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_every_page import problems_of

pytestmark = pytest.mark.xdist_group("browser")

DESK = (
    "Example Gas Desk\nGas for,Point,Bid,Offer,Midpoint,Volume,Deals,Counterparty,Remarks\n"
    + "".join(f"2024-01-{day},North Gate,3.{day},4.{day},3.9,45000,12,Example Gas LLC,Firm\n" for day in range(10, 20))
).encode()


def test_columns_are_chosen_from_the_files_headings(visit):
    page = visit("administrator")
    page.goto("/imports/fuel-prices/")
    page.locator("input[type=file]").set_input_files({"name": "desk.csv", "mimeType": "text/csv", "buffer": DESK})
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("row", name="Offer 4.10; 4.11; 4.12")).to_be_visible()
    assert not problems_of(page, "import-columns")
    for name, heading in (("date", "Gas for"), ("region", "Point"), ("price", "Offer")):
        page.get_by_label(f"Column for {name}", exact=True).select_option(heading)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("row", name="Jan 11, 2024 NORTH GATE 4.11")).to_be_visible()
