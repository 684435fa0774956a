import pytest

from rules.dates import pacific
from rules.procedure.alarms import alarms

OPENED = "opened 2025-11-21T10:00"
ANSWERED = (OPENED, "responded 2025-12-02T16:30")
FAILED = (*ANSWERED, "determined 2025-12-15T14:00 unsupported")


def schedule(result):
    return [(alarm.event, pacific.iso(alarm.at)[:16]) for alarm in alarms(result)]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (
            [OPENED],
            [
                ("response_reminded", "2025-11-26T00:00"),  # two Business Days back, over Thanksgiving
                ("response_reminded", "2025-12-02T00:00"),
                ("response_missed", "2025-12-03T00:00"),
            ],
        ),
        (
            ANSWERED,
            [
                ("determination_reminded", "2025-12-12T00:00"),
                ("determination_reminded", "2025-12-16T00:00"),
                ("determination_escalated", "2025-12-17T00:00"),
            ],
        ),
        (
            FAILED,
            [
                ("adr_request_reminded", "2025-12-18T00:00"),
                ("adr_request_reminded", "2025-12-22T00:00"),
                ("adr_window_lapsed", "2025-12-23T00:00"),
                ("suspension_ended", "2026-02-13T14:00"),
            ],
        ),
        ([*FAILED, "adr_requested 2025-12-19T14:00"], []),
        ([*ANSWERED, "determined 2025-12-15T14:00 supported"], []),
    ],
)
def test_what_falls_due(assessed, case, steps, expected):
    assert schedule(assessed(steps[-1].split()[1], case(*steps))[0]) == expected


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        ("2025-11-25T23:59", []),
        ("2025-12-01T12:00", ["response:2025-12-02:reminder:2"]),
        ("2025-12-02T12:00", ["response:2025-12-02:reminder:0"]),
        ("2026-01-01T12:00", ["response:2025-12-02:passed"]),
    ],
)
def test_after_downtime_only_the_alarm_still_of_use_rings(assessed, case, at, now, expected):
    found = alarms(assessed(now, case(OPENED))[0])
    assert [alarm.key for alarm in found if alarm.at <= at(now) and not alarm.is_stale(at(now))] == expected


def test_a_late_response_is_still_flagged_but_no_longer_reminded_of(assessed, case):
    (result,) = assessed("2025-12-05T00:00", case(OPENED, "responded 2025-12-04T09:00"))
    assert [event for event, _ in schedule(result) if event.startswith("response")] == ["response_missed"]


def test_a_moved_end_is_a_new_occasion(assessed, case):
    disputed = case(*FAILED, "adr_requested 2025-12-19T14:00", "adr_resolved 2026-01-28T14:00 upheld")
    before, after = (alarms(assessed(now, disputed)[0])[-1] for now in ("2025-12-16T00:00", "2026-02-01T00:00"))
    assert before.key != after.key
    assert (after.event, pacific.iso(after.at)) == ("suspension_ended", "2026-03-25T14:00:00-07:00")


def test_no_reminder_comes_before_its_clock_starts(assessed, case):
    (result,) = assessed("2025-11-21T10:00", case(OPENED), response_days=1)
    assert schedule(result)[0] == ("response_reminded", "2025-11-21T10:00")
