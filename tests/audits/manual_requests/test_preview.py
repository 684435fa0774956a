"""The letter's unit burns 80 MMBtu an hour at minimum load, with $100 of other costs. Transport is $0.50."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from audits.manual_requests.comparison import compare
from audits.manual_requests.services import deciding, filing
from audits.thresholds.models import VerifiedCost
from compliance.evidence.lines import PriceLine
from compliance.evidence.services.intake import Upload
from compliance.prices.services import record_transport_rate
from tests.priced import REGION
from tests.world import pt, refusal

DAY = date(2025, 11, 18)


@pytest.fixture
def quoted(world, ask, clock):
    clock("2025-11-18 07:30")

    def quoted(*lines, price="3.60"):
        terms = filing.Terms("RTM", DAY, ["minimum_load"], Decimal(price))
        upload = Upload(ContentFile(b"quote", "quote.txt"), "quote", lines=lines)
        return filing.file_request(world.sc1, world.unit1, terms, [upload], by=world.trader)

    return quoted


def line(price, basis="delivered", day=DAY, last=None):
    return PriceLine(day, last, Decimal(price), basis=basis)


def test_a_request_above_its_delivered_quote_is_flagged_before_the_decision(world, quoted):
    request = quoted(line("3.10"))
    page = world.browser(world.auditor).get(f"{request.get_absolute_url()}decide/").text
    assert "$3.10 delivered, less $0.50 transport, is $2.60. The request is $1.00 higher." in page
    assert all(text in page for text in ("is above every price", "$375.00", "$428.00"))
    found = world.api(world.auditor).get(f"/api/v1/manual-requests/{request.pk}/preview/").json()
    assert (found["evidence"]["result"], Decimal(found["evidence"]["lines"][0]["comparable_price"])) == (
        "fail",
        Decimal("2.60"),
    )
    (level,) = found["levels"]
    figures = [level[f"{name}_{when}"] for name in ("level", "threshold") for when in ("before", "after")]
    assert figures == ["375.00", "428.00", "395.00", "428.00"]
    assert not VerifiedCost.objects.exists()


@pytest.mark.parametrize(
    ("lines", "result"),
    [
        ([line("4.10")], "pass"),
        ([line("4.09")], "fail"),
        ([line("3.60", "commodity")], "pass"),
        ([line("4.10", day=date(2025, 11, 15), last=DAY), line("1", day=date(2025, 11, 19))], "pass"),
        ([line("9", day=date(2025, 11, 17))], "fail"),
        ([line("4.10"), line("3.10")], "needs_review"),
        ([line("4.10", day=None)], "needs_review"),
        ([line("3.80", "")], "needs_review"),
        ([line("3.59", "")], "fail"),
        ([line("4.10", "")], "pass"),
        ([], "needs_review"),
    ],
)
def test_prices_are_compared_before_transport_and_unknown_is_no_pass(quoted, lines, result):
    assert compare(quoted(*lines)).result == result


def test_without_a_transport_rate_or_a_common_unit_nothing_is_guessed(quoted):
    for change, said in (({"region": "FRNONE"}, "No transport rate"), ({"unit": "MWh"}, "$/MWh")):
        vars(request := quoted(line("9"))).update(change)
        (only,) = compare(request).lines
        assert (only.result, only.comparable_price, said in only.because) == ("needs_review", None, True)


def test_the_preview_is_what_acceptance_does_and_a_later_rate_changes_nothing(world, quoted, decide):
    request = quoted(line("3.20"), price="2.70")
    shown = deciding.preview(request, by=world.auditor)
    assert shown.lowers_a_level  # 80 x 3.20 + 100 is under the default bid of 375
    decide(request)
    assert [each.level_after for each in shown.levels] == [Decimal(each["default"]) for each in request.revised_levels]
    record_transport_rate(REGION, DAY, Decimal(1), at=pt("2025-11-19 09:00"))
    assert compare(request).result == "pass"
    assert refusal(world.api(world.auditor).get(f"/api/v1/manual-requests/{request.pk}/preview/"))[0] == 409


def test_it_says_when_only_denial_is_left(world, quoted, clock):
    request = quoted(line("4.10"))
    clock("2025-11-19 07:30")
    found = world.api(world.auditor).get(f"/api/v1/manual-requests/{request.pk}/preview/").json()
    assert (bool(found["obstacle"]), found["acceptance"], found["levels"]) == (True, None, [])
