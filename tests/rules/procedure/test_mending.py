"""When an audit does not go straight. The dates count from the worked case in docs/concepts/readings.md."""

import pytest

from rules.errors import InputError
from rules.procedure.alarms import alarms

OPENED, RESPONDED = "opened 2025-11-21T10:00", "responded 2025-12-02T16:30"
FAILED = "determined 2025-12-15T14:00 unsupported"
UPHELD = "adr_requested 2025-12-16T09:00", "adr_resolved 2026-01-05T09:00 upheld"


@pytest.fixture
def audit(case, at):
    """As `case`, but a step may also be a tuple of its type, its time and its fields."""

    def make(*steps, **names):
        made = case(**names)
        for step in steps:
            kind, when, fields = step if isinstance(step, tuple) else (*step.split()[:2], None)
            outcome = {} if fields else dict(zip(["outcome"], step.split()[2:], strict=False))
            made["events"].append({"type": kind, "at": at(when).isoformat(), **(fields or outcome)})
        return made

    return make


def ask(when):
    return "information_requested", when, {"request": "Which hub?"}


def more_time(when, due, authority):
    return "response_extended", when, {"due": due, "authority": authority, "reason": "A storm."}


def void(when):
    return "determination_voided", when, {"reason": "The wrong case."}


def result(assessed, as_of, *cases, **parameters):
    return assessed(as_of, *cases, **parameters)[-1].as_json()


def test_a_withdrawn_audit_closes_with_no_finding_and_no_alarm(audit, assessed):
    case = audit(OPENED, ("withdrawn", "2025-11-24T09:00", {"reason": "A mistake."}))
    (found,) = assessed("2026-01-05T09:00", case)
    assert found.standing.status == "closed"
    assert found.suspension is None
    assert alarms(found) == []
    assert found.standing.deadlines["response"].state == "dropped"


def test_each_request_for_information_has_five_business_days_and_moves_nothing_else(audit, assessed):
    case = audit(OPENED, RESPONDED, ask("2025-12-03T09:00"), ask("2025-12-08T09:00"))
    deadlines = result(assessed, "2025-12-11T09:00", case)["deadlines"]
    runs = [{"due": "2025-12-10", "state": "missed"}, {"due": "2025-12-15", "state": "open"}]
    assert deadlines["information"] == {**runs[0], "runs": runs}
    assert deadlines["determination"] == {"due": "2025-12-16", "state": "open"}


def test_an_answer_meets_the_oldest_request_and_a_late_one_stays_late(audit, assessed):
    asked = OPENED, RESPONDED, ask("2025-12-03T09:00"), ask("2025-12-08T09:00")
    case = audit(*asked, "information_provided 2025-12-11T09:00", "information_provided 2025-12-12T09:00")
    halfway = result(assessed, "2025-12-11T10:00", case)["deadlines"]["information"]
    assert (halfway["due"], [run["state"] for run in halfway["runs"]]) == ("2025-12-15", ["late", "open"])
    runs = result(assessed, "2025-12-20T10:00", case)["deadlines"]["information"]["runs"]
    assert [run["state"] for run in runs] == ["late", "met"]


def test_under_the_other_reading_an_answer_restarts_the_ten_days(audit, assessed):
    case = audit(OPENED, RESPONDED, ask("2025-12-03T09:00"), "information_provided 2025-12-09T09:00")
    found = result(assessed, "2025-12-18T09:00", case, answer_restarts_determination=True)["deadlines"]
    assert (found["determination"]["due"], found["determination"]["state"]) == ("2025-12-23", "open")


def test_a_waiver_moves_the_deadline_even_after_a_late_response(audit, assessed):
    case = audit(OPENED, "responded 2025-12-05T09:00", more_time("2025-12-08T09:00", "2025-12-09", "ferc_waiver"))
    assert result(assessed, "2025-12-06T09:00", case)["deadlines"]["response"] == {"due": "2025-12-02", "state": "late"}
    assert result(assessed, "2025-12-10T09:00", case)["deadlines"]["response"] == {"due": "2025-12-09", "state": "met"}


def test_a_promise_leaves_the_response_late_and_holds_back_a_determination_for_silence(audit, assessed):
    promised = OPENED, more_time("2025-12-01T09:00", "2025-12-09", "staff")
    response = result(assessed, "2025-12-10T09:00", audit(*promised, "responded 2025-12-05T09:00"))["deadlines"]
    assert (response["response"]["due"], response["response"]["state"]) == ("2025-12-02", "late")
    assert result(assessed, "2025-12-11T09:00", audit(*promised, "determined 2025-12-10T00:00 unsupported"))[
        "suspension"
    ]
    shorter = more_time("2025-12-02T09:00", "2025-12-04", "staff")
    with pytest.raises(InputError, match="promised to wait until the end of Dec 9, 2025"):
        assessed("2025-12-11T09:00", audit(*promised, shorter, "determined 2025-12-09T23:59 unsupported"))


def test_striking_out_lifts_the_suspension_and_returns_the_case_to_where_it_stood(audit, assessed, at):
    case = audit(OPENED, RESPONDED, FAILED, "adr_requested 2025-12-15T16:00", void("2025-12-16T09:00"))
    assert result(assessed, "2025-12-15T15:00", case)["suspension"]["active"]
    (found,) = assessed("2025-12-16T10:00", case)
    assert (found.standing.status, found.suspension) == ("under_review", None)
    assert found.as_json()["deadlines"].keys() == {"response", "determination"}
    assert (found.struck_out.starts, found.struck_out.ends) == (at("2025-12-15T14:00"), at("2025-12-16T09:00"))


def test_a_new_determination_after_a_struck_one_is_a_first_failure(audit, assessed):
    case = audit(OPENED, RESPONDED, FAILED, void("2025-12-16T09:00"), "determined 2025-12-17T14:00 unsupported")
    suspension = result(assessed, "2025-12-18T09:00", case)["suspension"]
    assert (suspension["days"], suspension["ends"]) == (60, "2026-02-15T14:00:00-08:00")


@pytest.mark.parametrize(
    ("struck", "ends"),
    [
        ("2026-01-02T09:00", "2026-03-06T09:00:00-08:00"),  # before the second notice
        ("2026-01-20T09:00", "2026-03-06T09:00:00-08:00"),
        ("2026-04-01T09:00", "2026-04-01T09:00:00-07:00"),  # 60 days had passed, and what held then is not rewritten
    ],
)
def test_a_struck_determination_no_longer_escalates_a_later_one(audit, assessed, struck, ends):
    first = audit(OPENED, RESPONDED, FAILED, void(struck))
    second = audit(OPENED, "determined 2026-01-05T09:00 unsupported", resource="UNIT 2")
    suspension = result(assessed, "2026-05-01T09:00", first, second)["suspension"]
    assert (suspension["days"], suspension["ends"]) == (60, ends)


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([RESPONDED, FAILED, ("withdrawn", "2025-12-16T09:00", {"reason": "Oops."})], "needs the case to be at"),
        ([RESPONDED, "information_provided 2025-12-03T09:00"], "No request for more information"),
        ([RESPONDED, void("2025-12-03T09:00")], "no entry “Determination issued” to mend"),
        ([more_time("2025-11-24T09:00", "2025-12-01", "ferc_waiver")], "gives no more time"),
        ([("withdrawn", "2025-11-24T09:00", {"reason": "Oops."}), RESPONDED], "its status is “closed”"),
        (
            [RESPONDED, FAILED, *UPHELD, void("2026-01-06T09:00")],
            "ADR has ended",
        ),
    ],
)
def test_a_step_out_of_order_is_refused_with_its_cause(audit, assessed, steps, cause):
    with pytest.raises(InputError, match=cause):
        assessed("2026-02-01T09:00", audit(OPENED, *steps))
