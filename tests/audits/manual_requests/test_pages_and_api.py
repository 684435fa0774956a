import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from audits.manual_requests.models import ManualRequest
from tests.world import refusal

ROUTE = "/api/v1/manual-requests/"
TERMS = {
    "resource": "UNIT 1",
    "market": "RTM",
    "trading_day": "2025-11-18",
    "bid_types": ["energy", "minimum_load"],
    "fuel_price": "3.00",
}


@pytest.fixture(autouse=True)
def _morning(ask, clock):
    clock("2025-11-18 07:30")


def quote():
    return ContentFile(b"a quote", "quote.txt")


def test_filing_and_deciding_by_page(world):
    trader, auditor, address = world.browser(world.trader), world.browser(world.auditor), reverse("manual-request-file")
    form = {
        **TERMS,
        "coordinator": world.sc1.pk,
        "includes_imbalance_penalties": "no",
        "form-TOTAL_FORMS": 3,
        "form-INITIAL_FORMS": 0,
        "form-0-kind": "quote",
    }
    assert trader.post(address, form).status_code == 400
    small = trader.post(address, {**form, "fuel_price": "2.30", "form-0-file": quote()})
    assert small.status_code == 409
    assert all(text in small.text for text in ("30.11.4.1", "is refused, and stays on record", "quote.txt"))
    assert "increase-below-the-dollar-amount" not in small.text  # a coordinator is shown words, not a rule's ID
    page = trader.post(address, {**form, "form-0-file": quote()}).url
    assert page in auditor.get(reverse("manual-requests"), {"status": "pending"}).text
    assert trader.get(f"{page}decide/").status_code == 403
    assert auditor.post(f"{page}decide/", {"outcome": "accepted"}).status_code == 400
    assert auditor.post(f"{page}decide/", {"outcome": "accepted", "reasons": "The quote holds."}).url == page
    assert all(text in trader.get(page).text for text in ("The quote holds.", "$380.00", "$28.60"))
    assert auditor.post(f"{page}decide/", {"outcome": "denied", "reasons": "No."}).status_code == 409


def test_filing_and_deciding_by_api(world):
    trader, auditor = world.api(world.trader), world.api(world.auditor)
    terms = {**TERMS, "includes_imbalance_penalties": "false"}

    def post(client, **data):
        return client.post(ROUTE, data, format="multipart")

    assert trader.generic("POST", ROUTE).status_code == 400
    assert refusal(post(trader, **terms)) == (409, "no-supporting-document")
    assert (
        post(trader, **TERMS, file=quote(), kind="quote").json()["errors"][0]["attr"] == "includes_imbalance_penalties"
    )
    assert post(auditor, **terms, file=quote(), kind="quote").status_code == 403
    filed = post(trader, **terms, file=quote(), kind="quote").json()
    assert (filed["status"], filed["bid_types"]) == ("pending", ["minimum_load", "energy"])
    address = f"{ROUTE}{filed['id']}/"
    assert b"".join(auditor.get(f"{address}documents/{filed['documents'][0]['id']}/")) == b"a quote"
    assert trader.post(f"{address}accept/", {"reasons": "Mine."}, format="json").status_code == 403
    assert auditor.post(f"{address}deny/", {"reasons": "Stale."}, format="json").json()["status"] == "denied"
    assert refusal(auditor.post(f"{address}accept/", {"reasons": "Fresh."}, format="json")) == (409, "decided-once")


def test_the_queue_puts_the_most_urgent_first(world, ask, decide):
    late, soon, done = ask(), ask(market="DAM", at="2025-11-17 07:00"), decide(ask("5"), "denied")
    assert list(world.browser(world.lead).get(reverse("manual-requests")).context["object_list"]) == [soon, late, done]


def test_nobody_else_sees_a_request(world, ask):
    request = ask()
    tails = ("", f"documents/{request.documents.get().pk}/")
    for user in (world.rival, world.adr, world.administrator):
        browser, api = world.browser(user), world.api(user)
        assert {browser.get(request.get_absolute_url() + tail).status_code for tail in (*tails, "decide/")} == {404}
        assert {api.get(f"{ROUTE}{request.pk}/{tail}").status_code for tail in tails} == {404}
        assert api.post(f"{ROUTE}{request.pk}/deny/", {"reasons": "No."}).status_code == 404
        assert api.get(ROUTE).json()["results"] == []
        assert "UNIT 1" not in browser.get(reverse("manual-requests")).text
    assert ManualRequest.objects.get().status == "pending"
