from datetime import date

import pytest

from rules.dates.calendar import default_calendar
from rules.procedure.history import Event, History
from rules.procedure.standing import standing

OPENED = "opened 2025-11-21T10:00"
RESPONDED = "responded 2025-12-02T16:30"
FAILED = "determined 2025-12-15T14:00 unsupported"
LATER = "2026-06-01T00:00"


@pytest.mark.parametrize(
    ("steps", "as_of", "clock", "due", "state"),
    [
        ([OPENED], "2025-12-02T23:59:59", "response", "2025-12-02", "open"),
        ([OPENED], "2025-12-03T00:00", "response", "2025-12-02", "missed"),
        (["opened 2025-11-22T07:59+00:00"], LATER, "response", "2025-12-02", "missed"),
        (["opened 2025-11-21T07:59+00:00"], LATER, "response", "2025-12-01", "missed"),
        ([OPENED, "responded 2025-12-02T23:59:59"], LATER, "response", "2025-12-02", "met"),
        ([OPENED, "responded 2025-12-03T00:00"], LATER, "response", "2025-12-02", "late"),
        ([OPENED, "responded 2025-12-03T00:00"], LATER, "determination", "2025-12-17", "missed"),
        ([OPENED, "document_added 2025-11-24T09:00"], LATER, "response", "2025-12-02", "missed"),
        ([OPENED, RESPONDED, "document_added 2025-12-10T09:00"], LATER, "determination", "2025-12-16", "missed"),
        ([OPENED, RESPONDED, FAILED], "2025-12-22T23:59:59", "adr_request", "2025-12-22", "open"),
        ([OPENED, RESPONDED, FAILED], "2025-12-23T00:00", "adr_request", "2025-12-22", "lapsed"),
        ([OPENED, RESPONDED, FAILED, "adr_requested 2025-12-22T23:59:59"], LATER, "adr_request", "2025-12-22", "met"),
    ],
)
def test_deadline(assessed, case, steps, as_of, clock, due, state):
    assert assessed(as_of, case(*steps))[0].as_json()["deadlines"][clock] == {"due": due, "state": state}


def test_a_late_determination_stands(assessed, case):
    (result,) = assessed(LATER, case(OPENED, RESPONDED, "determined 2025-12-17T09:00 unsupported"))
    assert result.standing.deadlines["determination"].state == "late"
    assert result.as_json()["suspension"]["ends"] == "2026-02-15T09:00:00-08:00"


def test_a_determination_after_silence_has_no_clock_of_its_own(assessed, case):
    (result,) = assessed(LATER, case(OPENED, "determined 2025-12-03T00:00 unsupported"))
    assert result.as_json()["deadlines"] == {
        "response": {"due": "2025-12-02", "state": "missed"},
        "adr_request": {"due": "2025-12-10", "state": "lapsed"},
    }
    assert result.standing.status == "closed"


LONGER = default_calendar().with_holiday(date(2025, 12, 1), "Closed")
SHORTER = default_calendar().without_holiday(date(2025, 11, 28))


@pytest.mark.parametrize(
    ("changed", "calendar", "due"),
    [
        pytest.param("2025-11-25T09:00", LONGER, date(2025, 12, 3), id="lengthens a running deadline"),
        pytest.param("2025-11-25T09:00", SHORTER, date(2025, 12, 2), id="never shortens one"),
        pytest.param("2025-12-03T09:00", LONGER, date(2025, 12, 2), id="never revives one"),
    ],
)
def test_a_calendar_change(pack, at, changed, calendar, due):
    events = (
        Event("opened", at("2025-11-21T10:00"), default_calendar()),
        Event("calendar_changed", at(changed), calendar),
    )
    assert standing(History("A", "SC1", "UNIT 1", pack, events), at(LATER)).deadlines["response"].due == due
