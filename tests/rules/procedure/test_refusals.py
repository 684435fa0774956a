from datetime import datetime

import pytest

from rules.dates.calendar import default_calendar
from rules.errors import InputError, RoleRefusal
from rules.files.source import PlacedError
from rules.procedure.history import Event, History
from rules.procedure.standing import check_role

OPENED = "opened 2025-11-21T10:00"
RESPONDED = "responded 2025-12-02T16:30"
FAILED = "determined 2025-12-15T14:00 unsupported"
LATER = "2026-06-01T00:00"
ROLES = {"auditor", "audit_lead", "coordinator", "adr_administrator", "administrator", "service"}


@pytest.mark.parametrize(
    ("steps", "rule"),
    [
        ([RESPONDED], "order-of-responded"),
        ([OPENED, OPENED], "order-of-opened"),
        ([OPENED, RESPONDED, RESPONDED], "order-of-responded"),
        ([OPENED, "determined 2025-12-02T23:59 unsupported"], "determination-waits-for-response"),
        ([OPENED, RESPONDED, FAILED, FAILED], "order-of-determined"),
        ([OPENED, RESPONDED, FAILED, "adr_requested 2025-12-23T00:00"], "late-adr-request"),
        ([OPENED, "determined 2025-12-15T14:00 supported", "adr_requested 2025-12-16T09:00"], "order-of-adr-requested"),
        ([OPENED, RESPONDED, FAILED, "adr_resolved 2025-12-16T09:00 upheld"], "order-of-adr-resolved"),
    ],
)
def test_a_step_out_of_order_is_an_error_at_its_event(assessed, case, steps, rule):
    with pytest.raises(PlacedError, match=f"rule {rule}, section 30.11.3.5") as refused:
        assessed(LATER, case(*steps))
    assert refused.value.place == ("cases", 0, "events", len(steps) - 1)


def test_events_are_taken_in_order_of_time_not_of_writing(assessed, case):
    assert assessed("2025-12-16T00:00", case(FAILED, RESPONDED, OPENED))[0].standing.status == "adr_window"


def test_a_refusable_step_after_as_of_is_ignored(assessed, case):
    late = case(OPENED, RESPONDED, FAILED, "adr_requested 2025-12-30T09:00")
    assert assessed("2025-12-29T00:00", late)[0].standing.status == "closed"


@pytest.mark.parametrize(
    ("action", "allowed"),
    [
        ("opened", {"auditor", "audit_lead"}),
        ("responded", {"coordinator"}),
        ("determination_drafted", {"auditor", "audit_lead"}),
        ("determined", {"audit_lead"}),
        ("adr_requested", {"coordinator", "auditor", "audit_lead", "adr_administrator"}),
        ("adr_resolved", {"adr_administrator"}),
        ("suspension_ended", {"service"}),
    ],
)
def test_who_may_take_a_step(pack, action, allowed):
    for role in allowed:
        check_role(pack, action, role)
    for role in ROLES - allowed:
        with pytest.raises(RoleRefusal, match=f"rule who-records-{action.replace('_', '-')},"):
            check_role(pack, action, role)


@pytest.mark.parametrize(
    "parameters",
    [{"adr_clock": "stop"}, {"adr_clok": "toll"}, {"response_days": -5}, {"first_suspension_days": 999_999_999}],
)
def test_a_parameter_that_makes_no_sense_is_an_error(assessed, case, parameters):
    with pytest.raises(PlacedError) as refused:
        assessed(LATER, case(OPENED, RESPONDED, FAILED), **parameters)
    assert refused.value.place == ("parameters", *parameters)


@pytest.mark.parametrize("opened", ["1985-11-21T10:00", "2099-12-30T10:00"])
def test_a_case_that_leaves_the_calendar_is_an_error_at_its_event(assessed, case, opened):
    with pytest.raises(PlacedError, match="covers 1986 to 2099") as refused:
        assessed("2100-06-01T00:00", case(f"opened {opened}"))
    assert refused.value.place == ("cases", 0, "events", 0)


def test_an_event_needs_a_time_zone():
    with pytest.raises(InputError, match="time zone"):
        Event("opened", datetime.fromisoformat("2025-11-21T10:00"), default_calendar())


def test_events_in_the_repeated_hour_keep_their_true_order(pack, at):
    opened = Event("opened", at("2025-11-02T01:40"), default_calendar())
    responded = Event("responded", at("2025-11-02T01:10").replace(fold=1), default_calendar())
    assert History("A", "SC1", "UNIT 1", pack, (responded, opened)).events == (opened, responded)


@pytest.mark.parametrize("field", ["transitions", "configurations"])
def test_a_count_cannot_be_negative(assessed, field):
    opened = {"type": "opened", "at": "2026-02-10T10:00:00-08:00", "change": "first_registration"}
    opened |= {"wanted_on": "2026-04-01", "configurations": 7, "transitions": 2, "ramp_segments": 2, field: -3}
    case = {"id": "A", "kind": "multi_stage_registration", "coordinator": "SC", "resource": "U", "events": [opened]}
    with pytest.raises(InputError, match=f"{field}: cannot be negative"):
        assessed("2026-03-01T10:00", case)
