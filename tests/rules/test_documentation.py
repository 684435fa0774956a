from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal

import pytest

from rules.audit.documentation import Claim, Document, recommend, review_claim, review_document
from rules.dates.calendar import default_calendar
from rules.library import shipped

PACK = shipped().in_force("reference_level_audit", date(2024, 1, 11))
# A Thursday's request, made on the Wednesday.
CLAIM = Claim(
    market="DAM",
    trading_day=date(2024, 1, 11),
    submitted_at=datetime.fromisoformat("2024-01-10T09:00:00-08:00"),
    requested_amount=Decimal(380),
    claimed_price=Decimal("3.50"),
    caiso_price=Decimal("2.50"),
    recomputed_cost=Decimal(380),
    includes_imbalance_penalty=False,
)
QUOTE = Document(1, "quote", date(2024, 1, 10), time(8), date(2024, 1, 11), Decimal("3.50"), None, False)


def review(claim=CLAIM, documents=(QUOTE,), calculations=1):
    reviews = [review_document(PACK, default_calendar(), claim, document) for document in documents]
    return review_claim(PACK, claim, reviews, calculations=calculations)


def not_passed(findings):
    """Results by the number of their test."""
    return {int(finding.title.split(".")[0]): finding.result for finding in findings if finding.result != "pass"}


def test_a_sound_request_passes_all_eight_tests():
    result = review()
    findings = (*result.findings, *result.documents[0].findings)
    assert sorted((int(finding.title[0]), finding.result) for finding in findings) == [(n, "pass") for n in range(1, 9)]
    assert result.result == "pass"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"kind": "invoice"}, {}),
        ({"kind": "failed_bid"}, {}),
        ({"kind": "other", "accepted_by_auditor": True}, {}),
        ({"kind": "other", "accepted_by_auditor": False}, {2: "fail"}),
        ({"kind": "other"}, {2: "needs_review"}),
        ({"time_of_day": time(9)}, {}),
        ({"time_of_day": time(9, 0, 1)}, {3: "fail"}),
        ({"time_of_day": None}, {3: "needs_review"}),
        ({"dated": None}, {3: "needs_review", 4: "needs_review"}),
        ({"dated": date(2024, 1, 9), "time_of_day": None}, {4: "fail"}),
        ({"dated": date(2024, 1, 11), "time_of_day": None}, {3: "fail", 4: "fail"}),
        ({"dated": date.max, "time_of_day": None}, {3: "fail", 4: "fail"}),
        ({"dated": date.min}, {4: "fail"}),
        ({"gas_day": date(2024, 1, 12)}, {4: "fail"}),
        ({"gas_day": None}, {4: "needs_review"}),
        ({"price": Decimal("3.4999")}, {5: "fail"}),
        ({"price": Decimal(4)}, {}),
        ({"price": None}, {5: "needs_review"}),
        ({"backed_denied_request": True}, {8: "fail"}),
        ({"backed_denied_request": None}, {8: "needs_review"}),
    ],
    ids=str,
)
def test_one_fact_of_the_document(changes, expected):
    result = review(documents=[replace(QUOTE, **changes)])
    assert not_passed(result.documents[0].findings) == expected
    assert result.result == next(iter(expected.values()), "pass")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"caiso_price": Decimal("3.50")}, {1: "fail", 5: "fail"}),
        ({"caiso_price": None}, {1: "needs_review", 5: "needs_review"}),
        ({"claimed_price": None}, {1: "needs_review", 5: "needs_review"}),
        ({"requested_amount": Decimal("380.01")}, {6: "fail"}),
        ({"recomputed_cost": None}, {6: "needs_review"}),
        ({"includes_imbalance_penalty": True}, {7: "fail"}),
        ({"includes_imbalance_penalty": None}, {7: "needs_review"}),
    ],
    ids=str,
)
def test_one_fact_of_the_request(changes, expected):
    result = review(replace(CLAIM, **changes))
    assert not_passed((*result.findings, *result.documents[0].findings)) == expected
    assert result.result == next(iter(expected.values()))


@pytest.mark.parametrize(
    ("market", "trading_day", "dated", "expected"),
    [
        ("RTM", 11, 11, "pass"),
        ("RTM", 11, 10, "pass"),
        ("RTM", 11, 9, "fail"),
        ("RTM", 11, 12, "fail"),
        ("DAM", 11, 11, "fail"),
        # Friday the 12th is the last gas trading day until Tuesday the 16th, because the Monday is a holiday.
        ("DAM", 13, 12, "pass"),
        ("DAM", 16, 12, "pass"),
        ("DAM", 16, 14, "pass"),
        ("DAM", 16, 11, "fail"),
        ("DAM", 17, 12, "fail"),
    ],
)
def test_procurement_period(market, trading_day, dated, expected):
    claim = replace(CLAIM, market=market, trading_day=date(2024, 1, trading_day))
    document = replace(QUOTE, dated=date(2024, 1, dated), gas_day=claim.trading_day)
    assert not_passed(review(claim, [document]).documents[0].findings).get(4, "pass") == expected


@pytest.mark.parametrize(("days", "expected"), [(1, "fail"), (2, "pass")])
def test_the_pack_says_how_far_back_the_gas_window_opens(days, expected):
    pack, tuesdays = PACK.with_parameters({"gas_window_days": days}), replace(QUOTE, dated=date(2024, 1, 9))
    assert review_document(pack, default_calendar(), CLAIM, tuesdays).result == expected


def test_a_calculation_and_one_qualifying_document_are_needed():
    bad = replace(QUOTE, id=2, price=Decimal(1))
    assert not_passed(review(calculations=0).findings) == {1: "fail"}
    assert not_passed(review(documents=[]).findings) == {1: "fail"}
    assert review(documents=[bad, QUOTE]).result == "pass"


def test_two_documents_do_not_pool_their_passes():
    assert review(documents=[replace(QUOTE, price=Decimal(1)), replace(QUOTE, time_of_day=time(10))]).result == "fail"


def test_recommendation():
    good, bad, unsure = review(), review(calculations=0), review(replace(CLAIM, recomputed_cost=None))
    cases = [good, good], [good, unsure], [good, unsure, bad], []
    assert [recommend(PACK, claims).gives["recommendation"] for claims in cases] == [
        "supported",
        "needs_review",
        "unsupported",
        "needs_review",
    ]
