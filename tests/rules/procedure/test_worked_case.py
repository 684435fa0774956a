"""The worked case of docs/concepts/readings.md, under both settings of both parameters."""

import pytest

STEPS = (
    "opened 2025-11-21T10:00",
    "responded 2025-12-02T16:30",
    "determined 2025-12-15T14:00 unsupported",
    "adr_requested 2025-12-19T14:00",
    "adr_resolved 2026-01-28T14:00 upheld",
)
ENDS = {"toll": "2026-03-25T14:00:00-07:00", "concurrent": "2026-02-13T14:00:00-08:00"}

pytestmark = [
    pytest.mark.parametrize("adr_clock", ["toll", "concurrent"]),
    pytest.mark.parametrize("escalation_scope", ["coordinator", "resource"]),
]


@pytest.fixture
def result_at(assessed, case, adr_clock, escalation_scope):
    worked = case(*STEPS)
    return lambda as_of: assessed(as_of, worked, adr_clock=adr_clock, escalation_scope=escalation_scope)[0].as_json()


def test_outcome(result_at, adr_clock):
    result = result_at("2026-02-01T09:00")
    (other,) = ENDS.keys() - {adr_clock}
    assert result["deadlines"] == {
        "response": {"due": "2025-12-02", "state": "met"},
        "determination": {"due": "2025-12-16", "state": "met"},
        "adr_request": {"due": "2025-12-22", "state": "met"},
    }
    assert result["suspension"] == {
        "days": 60,
        "starts": "2025-12-15T14:00:00-08:00",
        "ends": ENDS[adr_clock],
        "active": True,
        "other_reading": {"parameter": "adr_clock", "value": other, "ends": ENDS[other]},
    }


def test_each_stage_ignores_later_events(result_at):
    def stage(as_of):
        result = result_at(as_of)
        suspension = result["suspension"]
        return (
            result["status"],
            [d["state"] for d in result["deadlines"].values()],
            suspension and (suspension["ends"], suspension["active"]),
        )

    assert stage("2025-11-21T09:59") == ("not_opened", [], None)
    assert stage("2025-11-21T10:00") == ("awaiting_response", ["open"], None)
    assert stage("2025-12-15T13:59") == ("under_review", ["met", "open"], None)
    assert stage("2025-12-15T14:00") == ("adr_window", ["met", "met", "open"], ("2026-02-13T14:00:00-08:00", True))
    assert stage("2026-01-28T13:59") == ("adr_pending", ["met", "met", "met"], (None, True))
    assert stage("2026-01-28T14:00")[0] == "closed"


def test_requests_are_allowed_from_the_instant_that_the_suspension_ends(result_at, adr_clock):
    end = ENDS[adr_clock]
    assert result_at(end.replace("14:00:00", "13:59:59"))["suspension"]["active"] is True
    assert result_at(end)["suspension"]["active"] is False


def test_trace_gives_rule_section_facts_and_reading(result_at, adr_clock):
    trace = {step["rule"]: step for step in result_at("2026-02-01T09:00")["trace"]}
    length = trace["first-failure-suspends"]
    assert (length["section"], length["facts"]["standing_earlier_failures"]) == ("30.11.3.5(c)(1)", 0)
    assert "60 days" in length["because"]
    assert "Thanksgiving Day (Nov 27, 2025)" in trace["response-clock"]["because"]
    end = trace["adr-tolls-the-days" if adr_clock == "toll" else "days-run-during-adr"]
    assert end["facts"]["adr_clock"] == adr_clock
    assert "adr_clock" in end["reading"]


def test_a_second_failure(assessed, case, adr_clock, escalation_scope):
    second = ("opened 2026-01-05T09:00", "determined 2026-01-20T09:00 unsupported")

    def days(**names):
        results = assessed(
            "2026-02-01T09:00",
            case(*STEPS),
            case(*second, **names),
            adr_clock=adr_clock,
            escalation_scope=escalation_scope,
        )
        return [result.suspension.days for result in results]

    assert days() == [60, 180]
    assert days(resource="UNIT 2") == [60, 180 if escalation_scope == "coordinator" else 60]
    assert days(coordinator="SC2") == [60, 60]
