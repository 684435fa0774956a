"""Friday's invoice for the Saturday-to-Monday package, against a request for the Sunday."""

import json

import pytest

from rules.audit.review_file import ReviewFile, review_file
from rules.dates.calendar import default_calendar
from rules.errors import InputError
from rules.files.source import Source
from rules.library import shipped

SUNDAY = {
    "id": "R1",
    "market": "DAM",
    "trading_day": "2025-07-13",
    "submitted_at": "2025-07-11T09:00:00-07:00",
    "requested_amount": "380",
    "recomputed_cost": "380",
    "claimed_price": "3.50",
    "caiso_price": "2.50",
    "includes_imbalance_penalty": False,
}
PACKAGE = {"gas_day": "2025-07-12", "last_gas_day": "2025-07-14", "price": "3.50"}
INVOICE = {
    "id": "D1",
    "kind": "invoice",
    "made_at": "2025-07-11T07:00:00-07:00",
    "backed_denied_request": False,
    "lines": [PACKAGE],
}
FILE = {"calculations": 1, "requests": [SUNDAY], "documents": [INVOICE]}


def review(**changes):
    file = Source("review.json", json.dumps(FILE | changes)).parse(ReviewFile)
    return review_file(file, shipped(), default_calendar()).as_json()


def result(request=None, document=None, **changes):
    body = review(requests=[SUNDAY | (request or {})], documents=[INVOICE | (document or {})], **changes)
    return body["requests"][0]["result"]


def test_a_package_supports_each_of_its_days_and_no_other():
    requests = [SUNDAY | {"id": day, "trading_day": f"2025-07-{day}"} for day in (12, 13, 14, 15)]
    body = review(requests=requests)
    found = [(each["id"], each["result"], each["relies_on"]) for each in body["requests"]]
    assert found == [("12", "pass", ["D1"]), ("13", "pass", ["D1"]), ("14", "pass", ["D1"]), ("15", "fail", [])]
    assert (body["recommendation"], review()["recommendation"]) == ("unsupported", "supported")
    assert body["requests"][3]["documents"] == []
    saturday = body["requests"][0]
    titles = [finding["title"] for finding in (*saturday["findings"], *saturday["documents"][0]["findings"])]
    assert sorted(title[0] for title in titles) == list("12345678")


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({"lines": None, **PACKAGE}, "pass"),
        ({"made_at": "2025-07-11T16:00:00Z"}, "pass"),
        ({"made_at": "2025-07-11T16:00:01Z"}, "fail"),
        ({"made_at": "2025-07-11T06:59:00Z"}, "fail"),  # still Thursday in California
        ({"made_at": None, "dated": "2025-07-11"}, "needs_review"),
        ({"made_at": None, "dated": "2025-07-11", "lodged_at": "2025-07-11T08:00:00-07:00"}, "pass"),
        ({"kind": "other", "accepted_by_auditor": True}, "pass"),
        ({"kind": "other", "accepted_by_auditor": False}, "fail"),
        ({"backed_denied_request": True}, "fail"),
        ({"lines": [PACKAGE | {"price": "3.49"}, {"gas_day": "2025-07-15", "price": "9"}]}, "fail"),
    ],
)
def test_what_a_document_says_decides(document, expected):
    assert result(document=document) == expected


def test_the_two_hours_that_share_a_name_in_autumn_are_told_apart():
    request = {"market": "RTM", "trading_day": "2025-11-02", "submitted_at": "2025-11-02T01:45:00-07:00"}
    lines = [{"gas_day": "2025-11-02", "price": "3.50"}]
    assert result(request, {"made_at": "2025-11-02T01:30:00-07:00", "lines": lines}) == "pass"
    assert result(request, {"made_at": "2025-11-02T01:30:00-08:00", "lines": lines}) == "fail"


@pytest.mark.parametrize("name", ["recomputed_cost", "claimed_price", "caiso_price", "includes_imbalance_penalty"])
def test_a_fact_missing_from_a_request_needs_review(name):
    assert result(request={name: None}) == "needs_review"


@pytest.mark.parametrize("name", ["kind", "made_at", "backed_denied_request", "lines"])
def test_a_fact_missing_from_a_document_needs_review(name):
    assert result(document={name: None}) == "needs_review"


@pytest.mark.parametrize(
    ("price", "transport", "expected"),
    [("3.00", "0.50", "pass"), ("3.00", "0.49", "fail"), ("3.00", None, "needs_review"), ("9", None, "needs_review")],
)
def test_a_commodity_price_counts_only_with_its_transport(price, transport, expected):
    invoice = INVOICE | {"lines": [PACKAGE | {"price": price, "basis": "commodity"}]}
    (request,) = review(requests=[SUNDAY | {"transport": transport}], documents=[invoice])["requests"]
    assert (request["result"], bool(request["documents"][0]["notes"])) == (expected, transport is None)


def test_a_calculation_is_counted_or_listed_and_supports_no_price():
    calculation = {"id": "C", "kind": "calculation"}
    assert result(calculations=0) == "fail"
    assert review(calculations=0, documents=[calculation, INVOICE])["requests"][0]["relies_on"] == ["D1"]
    assert review(documents=[calculation])["recommendation"] == "unsupported"


def test_a_link_keeps_an_undescribed_document_to_its_requests():
    unread = {"id": "D2", "kind": "quote", "requests": ["R2"]}
    body = review(requests=[SUNDAY, SUNDAY | {"id": "R2"}], documents=[unread])
    assert [each["result"] for each in body["requests"]] == ["fail", "needs_review"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"documents": [INVOICE | {"lines": [PACKAGE | {"gas_day": "2025-07-15"}]}]},
            r"lines\[0\]: .*before it starts",
        ),
        ({"documents": [INVOICE | {"price": "4"}]}, r"documents\[0\]: has both lines and its own price"),
        ({"documents": [INVOICE | {"dated": "2025-07-10"}]}, "its made_at falls on 2025-07-11"),
        ({"documents": [INVOICE | {"made_at": "2025-07-11T07:00:00"}]}, "made_at: should be a time with its UTC"),
        ({"documents": [INVOICE | {"requests": ["R9"]}]}, r"documents\[0\].requests\[0\]: no request is named R9"),
        ({"documents": [INVOICE, INVOICE]}, r"documents\[1\].id: another document is already named D1"),
        ({"requests": [SUNDAY, SUNDAY]}, r"requests\[1\].id: another request"),
        ({"requests": [SUNDAY | {"trading_day": "0001-01-01"}]}, r"requests\[0\]"),
        ({"requests": [SUNDAY | {"caiso_price": "1e30"}]}, r"requests\[0\].caiso_price"),
        ({"requests": []}, "requests: should list at least one request"),
        ({"requests": [SUNDAY | {"amount": "1"}]}, r"amount: is not a known field$"),
    ],
)
def test_bad_input_names_its_place_and_cause(changes, message):
    with pytest.raises(InputError, match=message):
        review(**changes)
