"""Lines are matched to requests, and only the matches are tested."""

from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal

import pytest

from rules.audit.documentation import Claim, Document, Line, Link, documented_price, review_claim, review_if_matched
from rules.dates.calendar import default_calendar
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.files.source import Source
from rules.library import shipped

PACK = shipped().in_force("reference_level_audit", date(2024, 1, 12))
FRIDAY, PRICE = date(2024, 1, 12), Decimal("14.81")
# Monday, January 15, was a holiday, so Friday's package ran from Saturday to Tuesday.
WEEKEND = Line(date(2024, 1, 13), date(2024, 1, 16), PRICE)
PACKAGE = Document(1, "invoice", FRIDAY, time(7), backed_denied_request=False, lines=[WEEKEND])


def claim_for(day):
    submitted = datetime.fromisoformat("2024-01-12T09:00:00-08:00")
    return Claim("DAM", date(2024, 1, day), submitted, Decimal(380), PRICE, Decimal(4), Decimal(380), False)


def review(day, *documents, link=None, pack=PACK):
    claim = claim_for(day)
    matched = [review_if_matched(pack, default_calendar(), claim, document, link) for document in documents]
    return review_claim(pack, claim, list(filter(None, matched)), calculations=1)


@pytest.mark.parametrize("day", [13, 14, 15, 16])
def test_fridays_package_supports_each_day_of_the_holiday_weekend(day):
    result = review(day, PACKAGE)
    assert result.result == "pass"
    assert [each.document.id for each in result.relies_on] == [1]


def test_a_document_for_other_days_is_not_tested_and_the_reason_names_the_day():
    result = review(17, PACKAGE)
    assert result.result == "fail"
    assert result.documents == ()
    assert result.relies_on == ()
    assert result.first_reason.step.because == "No document gives a usable gas price for Jan 17, 2024."


def test_the_best_covering_line_is_relied_on_and_a_dearer_line_for_another_day_is_not():
    lines = [
        replace(WEEKEND, price=Decimal(5), hub="North"),
        replace(WEEKEND, hub="South"),
        Line(FRIDAY, price=Decimal(99)),
    ]
    result = review(14, replace(PACKAGE, lines=lines))
    assert result.relies_on[0].line.hub == "South"
    assert documented_price(result.documents) == PRICE


def test_a_failing_document_is_no_mark_beside_one_that_passes():
    cheap = replace(PACKAGE, id=2, lines=[replace(WEEKEND, price=Decimal(5))])
    assert [each.document.id for each in review(14, cheap, PACKAGE).relies_on] == [1]
    assert review(14, cheap).first_reason.step.rule == "price-below-claim"


def test_a_line_with_no_days_needs_review_unless_it_is_offered_for_other_requests():
    undated = replace(PACKAGE, lines=[Line(price=PRICE)])
    assert review(14, undated).first_reason.step.rule == "procurement-dates-unknown"
    assert review(14, undated, link=Link(stated=False)).documents == ()


def test_a_link_brings_a_document_in_but_cannot_make_it_price_the_day():
    result = review(17, PACKAGE, link=Link(stated=True))
    assert result.result == "fail"
    assert "prices-another-gas-day" in [finding.step.rule for finding in result.documents[0].findings]


def test_the_auditor_overrules_both_the_coordinator_and_the_days():
    assert review(14, PACKAGE, link=Link(stated=True, ruled=False)).documents == ()


@pytest.mark.parametrize(
    ("first", "cause"), [(date(2024, 1, 17), "ends on 2024-01-16, before it starts"), (None, "needs its first day")]
)
def test_a_run_of_days_must_start_before_it_ends(first, cause):
    with pytest.raises(InputError, match=cause):
        Line(first, date(2024, 1, 16))


NINTH = """
  enough_gas:
    title: 9. It buys some gas
    gives: {result: {choices: [pass, fail, needs_review]}}
    rules:
      - {id: some-gas, section: "30.11.2.2", when: {volume: {above: 0}}, then: {result: pass}, because: It does.}
      - {id: no-gas, section: "30.11.2.2", when: {volume: [unknown, {at_most: 0}]}, then: {result: fail}, because: Not.}
"""


def test_a_test_that_is_added_to_the_pack_is_applied():
    pack = Pack.load(Source("amended.yaml", PACK.source.text + NINTH))
    assert review(14, PACKAGE, pack=pack).first_reason.step.rule == "no-gas"
    assert review(14, replace(PACKAGE, lines=[replace(WEEKEND, volume=Decimal(10))]), pack=pack).result == "pass"
