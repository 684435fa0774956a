import re

import pytest

from rules.amending import examples
from rules.engine.pack import Pack
from rules.files.source import Source
from tests.amending import AUDIT, text_of

OPENED = "opened 2024-12-02T09:00"
# 60 days from this notice is 2025-03-07.
DISPUTED = (OPENED, "determined 2025-01-06T14:00 unsupported", "adr_requested 2025-01-08T14:00")
# 60 days from this notice is 2025-04-04, and 180 days is 2025-08-02.
SECOND = (OPENED, "determined 2025-02-03T09:00 unsupported")
LATER = "2027-01-01T00:00"


def suspension(result):
    suspension = result.as_json()["suspension"]
    return suspension["days"], suspension["ends"], suspension["active"]


@pytest.mark.parametrize(
    ("notice", "ends"),
    [
        pytest.param("2026-01-15T14:00", "2026-03-16T14:00:00-07:00", id="into summer time"),
        pytest.param("2025-10-01T14:00", "2025-11-30T14:00:00-08:00", id="out of summer time"),
        pytest.param("2026-01-07T02:30", "2026-03-08T03:30:00-07:00", id="a skipped time falls an hour later"),
        pytest.param("2025-09-03T01:30", "2025-11-02T01:30:00-07:00", id="a repeated time means the first"),
        pytest.param("2025-11-02T01:30-08:00", "2026-01-01T01:30:00-08:00", id="notice in the repeated hour"),
        pytest.param("2026-01-16T06:00+00:00", "2026-03-16T22:00:00-07:00", id="notice given in UTC"),
        pytest.param("2028-01-10T14:00", "2028-03-10T14:00:00-08:00", id="over a leap day"),
    ],
)
def test_the_suspension_ends_at_the_wall_clock_time_of_its_notice(assessed, case, notice, ends):
    (result,) = assessed(notice, case(OPENED, f"determined {notice} unsupported"))
    assert suspension(result) == (60, ends, True)


def test_a_suspension_that_ends_in_the_repeated_hour_does_not_come_back(assessed, case):
    failed = case(OPENED, "determined 2025-09-03T01:30 unsupported")
    moments = ("2025-11-02T01:29-07:00", "2025-11-02T01:30-07:00", "2025-11-02T01:10-08:00")
    assert [suspension(assessed(moment, failed)[0])[2] for moment in moments] == [True, False, False]


def test_neither_silence_nor_a_supported_request_suspends_or_escalates(assessed, case):
    silent, supported, failed = assessed(
        LATER, case(OPENED), case(OPENED, "determined 2025-01-06T14:00 supported"), case(*SECOND)
    )
    assert (silent.standing.status, silent.suspension) == ("awaiting_response", None)
    assert (supported.standing.status, supported.suspension) == ("closed", None)
    assert failed.suspension.days == 60


@pytest.mark.parametrize("adr_clock", ["toll", "concurrent"])
def test_the_suspension_holds_for_as_long_as_adr_is_pending(assessed, case, adr_clock):
    assert suspension(assessed(LATER, case(*DISPUTED), adr_clock=adr_clock)[0]) == (60, None, True)


@pytest.mark.parametrize("outcome", ["upheld", "withdrawn"])
@pytest.mark.parametrize(
    ("adr_clock", "resolved", "ends"),
    [
        ("toll", "2025-01-18T16:30", "2025-03-17T16:30:00-07:00"),  # 58 days were left
        ("toll", "2025-06-02T10:00", "2025-07-30T10:00:00-07:00"),
        ("concurrent", "2025-01-18T16:30", "2025-03-07T14:00:00-08:00"),
        ("concurrent", "2025-06-02T10:00", "2025-06-02T10:00:00-07:00"),
    ],
)
def test_a_dispute_that_is_lost_or_withdrawn(assessed, case, outcome, adr_clock, resolved, ends):
    first, second = assessed(
        LATER, case(*DISPUTED, f"adr_resolved {resolved} {outcome}"), case(*SECOND), adr_clock=adr_clock
    )
    assert suspension(first) == (60, ends, False)
    assert second.suspension.days == 180


def test_overturning_lifts_the_suspension_and_shortens_a_later_one(assessed, case):
    cases = case(*DISPUTED, "adr_resolved 2025-02-20T11:00 overturned"), case(*SECOND)
    first, second = assessed("2025-02-20T11:00", *cases)
    assert suspension(first) == (60, "2025-02-20T11:00:00-08:00", False)
    assert suspension(second) == (60, "2025-04-04T09:00:00-07:00", True)


def test_overturning_lifts_a_later_suspension_at_once_and_rewrites_no_earlier_date(assessed, case, at):
    cases = case(*DISPUTED, "adr_resolved 2025-05-01T11:00 overturned"), case(*SECOND)
    assert suspension(assessed("2025-05-01T10:59", *cases)[1]) == (180, "2025-08-02T09:00:00-07:00", True)
    first, second = assessed(LATER, *cases)
    assert suspension(second) == (60, "2025-05-01T11:00:00-07:00", False)
    assert first.suspension.active_at(at("2025-04-20T00:00"))
    assert second.suspension.active_at(at("2025-04-20T00:00"))


def test_a_suspension_that_has_ended_keeps_its_end(assessed, case):
    _, second = assessed(LATER, case(*DISPUTED, "adr_resolved 2025-10-01T11:00 overturned"), case(*SECOND))
    assert suspension(second)[1:] == ("2025-08-02T09:00:00-07:00", False)


def test_a_failure_after_the_overturning_is_a_first_failure(assessed, case):
    _, second = assessed(LATER, case(*DISPUTED, "adr_resolved 2025-01-21T11:00 overturned"), case(*SECOND))
    assert suspension(second) == (60, "2025-04-04T09:00:00-07:00", False)


def test_a_suspension_stays_escalated_while_any_earlier_failure_stands(assessed, case):
    results = assessed(
        LATER,
        case(*DISPUTED, "adr_resolved 2025-03-20T11:00 overturned"),
        case(*SECOND),
        case(OPENED, "determined 2025-03-03T09:00 unsupported"),
    )
    assert [result.suspension.days for result in results] == [60, 60, 180]
    assert results[2].suspension.escalated_by == ("B",)


def test_a_shortened_suspension_keeps_the_days_that_its_own_adr_stopped(assessed, case):
    _, second = assessed(
        LATER,
        case(*DISPUTED, "adr_resolved 2025-03-20T11:00 overturned"),
        case(*SECOND, "adr_requested 2025-02-04T09:00", "adr_resolved 2025-02-14T09:00 upheld"),
    )
    assert suspension(second) == (60, "2025-04-14T09:00:00-07:00", False)


def test_overlapping_suspensions_run_side_by_side_in_the_order_of_their_notices(assessed, case):
    second, first = assessed("2025-02-10T00:00", case(*SECOND), case(*DISPUTED[:2]))
    assert suspension(first) == (60, "2025-03-07T14:00:00-08:00", True)
    assert suspension(second) == (180, "2025-08-02T09:00:00-07:00", True)


def test_two_notices_of_one_instant_give_one_first_failure(assessed, case):
    assert [result.suspension.days for result in assessed(LATER, case(*SECOND), case(*SECOND))] == [60, 180]


def test_there_is_no_limit_to_the_look_back(assessed, case):
    old = case("opened 2021-03-01T09:00", "determined 2021-04-01T09:00 unsupported")
    assert assessed(LATER, old, case(*SECOND))[1].suspension.days == 180


def test_a_suspension_too_long_to_date_fails_the_packs_examples():
    text = text_of(AUDIT).replace("value: 60, limits: [1, 3650]", "value: 1000000000")
    failures = examples.failures(Pack.load(Source("audit.yaml", text), stored=True))
    assert any(re.search("1000000000 days from .* is not a usable date", each) for each in failures)
