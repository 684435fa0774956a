"""Gas for Saturday, December 26, 2026 trades on Thursday the 24th, since Friday is Christmas."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from rules.audit.early_filing import too_early
from rules.dates.calendar import default_calendar
from rules.library import shipped
from tests.priced import letter_unit

SATURDAY = {
    "resource": "UNIT 1",
    "market": "DAM",
    "trading_day": "2026-12-26",
    "bid_type": "minimum_load",
    "requested_amount": "380",
}


@pytest.fixture(autouse=True)
def wednesday(world, clock):
    letter_unit(world.unit1)
    clock("2026-12-23 09:00")


@pytest.mark.parametrize(
    ("market", "filed_on", "trading_day", "supportable_from"),
    [
        ("DAM", "2026-12-23", "2026-12-26", "2026-12-24"),
        ("DAM", "2026-12-24", "2026-12-26", None),
        ("DAM", "2026-12-25", "2026-12-26", None),
        ("DAM", "2024-01-11", "2024-01-16", "2024-01-12"),  # Friday's package runs over the holiday to Tuesday
        ("DAM", "2024-01-12", "2024-01-16", None),
        ("DAM", "2024-01-12", "2024-01-17", "2024-01-16"),
        ("RTM", "2024-01-16", "2024-01-17", None),
        ("RTM", "2024-01-17", "2024-01-17", None),
    ],
)
def test_support_starts_on_the_last_gas_trading_day(market, filed_on, trading_day, supportable_from):
    day, filed_on = date.fromisoformat(trading_day), date.fromisoformat(filed_on)
    early = too_early(shipped().in_force("reference_level_audit", day), default_calendar(), market, day, filed_on)
    assert (early and str(early.supportable_from)) == supportable_from


@pytest.mark.parametrize("route", ["", "preview/"])
def test_the_api_approves_and_warns(world, clock, route):
    body = world.api(world.trader).post(f"/api/v1/requests/{route}", SATURDAY).json()
    (warning,) = body["warnings"]
    assert body["status"] == "approved"
    assert warning["supportable_from"] == "2026-12-24"
    assert [step["rule"] for step in warning["trace"]] == ["priced-too-early", "document-came-later"]
    clock("2026-12-24 00:00")
    assert world.api(world.trader).post(f"/api/v1/requests/{route}", SATURDAY).json()["warnings"] == []


def test_a_refused_request_needs_no_warning(world):
    body = world.api(world.trader).post("/api/v1/requests/preview/", {**SATURDAY, "trading_day": "2027-01-20"}).json()
    assert (body["status"], body["warnings"]) == ("refused", [])


@pytest.mark.parametrize("button", [{}, {"preview": ""}])
def test_the_page_says_why_and_from_when(world, button):
    form = {**SATURDAY, "coordinator": world.sc1.pk, "segment": 1, **button}
    page = world.browser(world.trader).post("/requests/new/", form, follow=True).text
    assert "the last standard gas trading day" in page
    assert "A request filed on or after Dec 24, 2026 could be supported." in page


def test_a_batch_counts_and_marks_those_filed_too_early(world):
    rows = [SATURDAY, SATURDAY.values(), {**SATURDAY, "trading_day": "2026-12-24"}.values()]
    file = SimpleUploadedFile("batch.csv", "\n".join(map(",".join, rows)).encode())
    form = {"coordinator": world.sc1.pk, "file": file}
    page = world.browser(world.trader).post("/requests/batch/", form, follow=True).text
    assert "No document could support 1 request in an audit" in page
    assert page.count("<small>Filed too early</small>") == 1
