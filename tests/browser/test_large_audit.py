"""An audit of a month's requests can be taken in at a glance."""

from datetime import time, timedelta

import pytest
from django.utils import timezone

from rules.dates import pacific

pytestmark = pytest.mark.xdist_group("browser")

TWO_SCREENS = 2 * 800


def test_the_results_of_30_requests_with_30_documents_are_within_two_screens(demo, visit):
    auditor, trader = (demo.api(demo.accounts()[name]["token"]) for name in ("auditor", "sample-coordinator"))
    days = [timezone.localdate() - timedelta(days=back) for back in range(40, 10, -1)]
    eves = [day - timedelta(days=1) for day in days]
    # 80 MMBtu an hour at $5.00, plus $100.
    terms = {"resource": "SAMPLE_2_STEAM", "market": "DAM", "bid_type": "minimum_load", "requested_amount": "500"}
    filings = (
        {**terms, "fuel_price": "5", "trading_day": str(day), "submitted_at": pacific.at_time(eve, time(9)).isoformat()}
        for day, eve in zip(days, eves, strict=True)
    )
    requests = [auditor.post("/requests/", filing)["id"] for filing in filings]
    case = f"/cases/{auditor.post('/audits/', {'requests': requests})['id']}/"
    # Every third invoice is too cheap for its claim, so that rows have long reasons too.
    stated = {"kind": "invoice", "dated": eves, "time_of_day": "07:00", "gas_day": days, "price": ["5", "5", "4"] * 10}
    files = [("file", (f"imaginary-gas-supply-invoice-{day}.txt", f"Gas for {day}".encode())) for day in days]
    invoices = trader.post(f"{case}documents/", data=stated, files=files)
    trader.post(f"{case}documents/", data={"kind": "calculation"}, files={"file": ("sums.txt", b"80 x 5 + 100")})
    trader.post(f"{case}response/")
    penalties = [{"id": pk, "includes_imbalance_penalty": False} for pk in requests]
    denials = [{"id": invoice["id"], "backed_denied_request": False} for invoice in invoices]
    auditor.post(f"{case}facts/", {"requests": penalties, "documents": denials})

    def check(page):
        page.goto(case)
        results = page.get_by_role("region", name="Review").get_by_text("Pass", exact=True)
        results = results.or_(page.get_by_role("region", name="Review").get_by_text("Fail", exact=True))
        assert results.all_text_contents() == ["Pass", "Pass", "Fail"] * 10
        boxes = results.evaluate_all("tags => tags.map(tag => tag.getBoundingClientRect().toJSON())")
        assert max(box["bottom"] for box in boxes) <= TWO_SCREENS
        assert all(box["height"] > 0 and box["right"] <= 1280 for box in boxes)

    check(visit("auditor"))
    auditor.post(f"{case}draft/", {"outcome": "unsupported", "reasons": "Ten invoices are below their claims."})
    check(visit("audit-lead"))
