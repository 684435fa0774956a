"""The unit's threshold is 1.25 x (80 x (1.10 x 2.00 + 0.50) + 100) = $395. At 105% it would be $385."""

import pytest

from audits.amendments import tasks
from audits.amendments.models import Review
from audits.amendments.services import publishing, repricing
from audits.automated_requests.models import AutomatedRequest
from compliance.notices.models import Notice
from rules.errors import Refusal
from tests.amending import checked, drafted, text_of, with_values, without_examples
from tests.audits.manual_requests import conftest as manual

ask, decide = manual.ask, manual.decide
TUESDAY = {"resource": "UNIT 1", "market": "DAM", "trading_day": "2025-11-18", "bid_type": "minimum_load"}


@pytest.fixture
def filed(world, clock, ask):
    clock("2025-11-17 09:00")
    bodies = ({**TUESDAY, "requested_amount": amount} for amount in ("380", "390", "400"))
    return [world.api(world.trader).post("/api/v1/requests/", body).json()["id"] for body in bodies]


@pytest.fixture
def report(world, clock):
    def report(name, **values):
        clock("2025-11-20 09:00")
        return checked(world, drafted(world, with_values(without_examples(text_of(name)), **values)), "2026-01-01")

    return report


def lines(review):
    return [(each.subject.pk, each.what, each.before, each.after) for each in review.request_shifts.all()]


def test_a_lower_threshold_names_the_requests_that_it_would_change_and_no_amount(world, filed, report, monkeypatch):
    monkeypatch.setattr(publishing, "_IMPACT_SECONDS", 0)
    review = report("reasonableness_thresholds", usual_scalar=105)
    waiting = Notice.objects.filter(user=world.lead, subject__contains="waits")
    assert (review.priced, review.requests, review.finished_at, waiting.count()) == (1, 3, None, 0)
    tasks.report_impact()
    assert (Review.objects.get().priced, waiting.count()) == (3, 1)
    assert lines(review) == [
        (filed[1], "Answer", "Approved", "Capped"),
        (filed[2], "Approved amount", "One amount", "A lower one"),
    ]
    address = review.revision.draft.get_absolute_url()
    page = world.browser(world.administrator).get(address).text.partition('id="impact"')[2]
    assert "2 of 3 requests" in page
    assert not any(private in page for private in ("UNIT", "SC1", "385.00", "/requests/"))
    listed = world.api(world.lead).get(f"/api/v1{address}request-impact/").json()["results"]
    assert {each["automated_request"] for each in listed} == set(filed[1:])
    assert AutomatedRequest.objects.get(pk=filed[1]).status == "approved"


def test_an_earlier_close_would_refuse_them_and_only_the_latest_are_priced(filed, report, monkeypatch):
    monkeypatch.setattr(repricing, "MOST_REQUESTS", 2)
    assert lines(report("change_requests", day_ahead_closes='"08:00"')) == [
        (filed[1], "Answer", "Approved", "Refused"),
        (filed[2], "Answer", "Capped", "Refused"),
    ]


def test_a_smaller_least_increase_would_admit_a_refused_manual_request(ask, report):
    with pytest.raises(Refusal) as refused:
        ask("2.30")
    ask("3.00")
    assert lines(report("manual_requests", least_increase_dollars="0.25")) == [
        (refused.value.context["request"], "Answer", "Refused", "Goes to staff")
    ]


def test_an_accepted_manual_request_would_have_other_levels(ask, decide, report):
    decide(request := ask("3.00"))
    assert lines(report("commitment_costs", min_load_hard_cap=10)) == [
        (request.pk, "Revised Reference Levels", "One result", "Another result")
    ]
