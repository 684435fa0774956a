"""The demo's priced audit, and a run of its market day through the workers that `serve` starts."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_every_page import problems_of

pytestmark = pytest.mark.xdist_group("browser")


def test_an_audit_shows_its_impact_and_its_day_is_run_again(visit):
    page = visit("auditor")
    page.goto("/shadow-markets/")
    page.get_by_role("link", name="The fictional harbor").click()
    day = page.url
    page.get_by_role("link", name="Shadow run").last.click()
    page.locator(".caption").get_by_role("link", name="RLA-").click()
    page.locator(".caption").get_by_role("link", name="RLA-").click()
    # For five hours the rival runs in the audited unit's place, and the harbor's 115 MW pay $43 and not $41.
    changes = page.get_by_role("region", name="Changes in pricing")
    expect(changes).to_contain_text("$1,150.00")
    expect(page.locator("main")).to_contain_text("It is not CAISO's market run")
    changes.get_by_role("link").click()
    expect(page.get_by_role("img", name="LMPs by interval")).to_be_visible()
    page.get_by_role("link", name="Schedule", exact=True).click()
    expect(page.get_by_role("img", name="Shaded in intervals 17 to 21")).to_have_count(2)
    assert problems_of(page, "shadow-schedule") == []
    page.get_by_role("link", name="SAMPLE_1_CT1").click()
    assert problems_of(page, "shadow-row") == []

    page.goto(day)
    page.get_by_role("button", name="Start a run").click()
    expect(page.get_by_role("heading", name="Prices by interval")).to_be_visible(timeout=90_000)
    page.goto(f"{page.url}stop/")
    assert problems_of(page, "shadow-stop") == []
