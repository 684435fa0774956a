"""What a pack can say of its clocks and steps, on a small invented procedure."""

from datetime import date

import pytest
import yaml

from rules.dates import periods
from rules.dates.calendar import default_calendar
from rules.engine.pack import Pack
from rules.errors import InputError, PackError
from rules.files.source import Source
from rules.procedure.alarms import alarms
from rules.procedure.assessment import assess
from rules.procedure.history import Event, History

STEP = {"label": "A step", "section": "1", "by": ["auditor"], "action": "Take it"}
CLOCK = {"label": "A clock", "section": "1", "starts": "opened", "met_by": "done", "owed_by": "auditor"}
TOLLED = {"tolled": {"starts": "paused", "ends": "resumed"}}
THROUGHOUT = {"tolled": {**TOLLED["tolled"], "throughout": True}}
EXTENDED = {"extended": {"when": "extended", "by": "three"}}


def pack_with(clock, opened=None, when=None):
    events = dict.fromkeys(("done", "again", "paused", "resumed", "extended", "dropped"), STEP)
    events["opened"] = {**STEP, "fields": {"day": {"type": "date", "optional": True}}, **(opened or {})}
    rule = {"id": "a", "section": "1", "when": when or {"opened": True}, "then": {"status": "closed"}, "because": "So."}
    file = {
        **dict.fromkeys(("pack", "title", "edition"), "trial"),
        "version": 1,
        "effective": {"starts": None},
        "parameters": {n: {"type": "integer", "value": v, "section": "1"} for n, v in (("one", 1), ("three", 3))},
        "procedure": {
            "prefix": "TT",
            "statuses": {"closed": "Closed"},
            "status": "state",
            "strike_out": True,
            "events": events,
            "clocks": {"it": {key: value for key, value in (CLOCK | clock).items() if value is not None}},
        },
        "decisions": {"state": {"title": "State", "gives": {"status": {"choices": ["closed"]}}, "rules": [rule]}},
    }
    return Pack.load(Source("trial.yaml", yaml.safe_dump(file)))


@pytest.fixture
def run(at):
    """Opens on Thursday, April 2, 2026, about April 30, and assesses on May 15. A step is "event day-of-April"."""

    def assessed(clock, *steps):
        def event(number, line):
            type, day = line.split()
            fields = {"day": date(2026, 4, 30)} if type == "opened" else {}
            return Event(type, at(f"2026-04-{day:0>2} 10:00"), default_calendar(), fields, number)

        events = tuple(event(*each) for each in enumerate(("opened 2", *steps)))
        return assess(History("A", "SC", "UNIT", pack_with(clock), events), [], at("2026-05-15 10:00"))

    return assessed


@pytest.mark.parametrize(
    ("clock", "steps", "due", "state"),
    [
        ({"days": "three"}, ["done 5"], "2026-04-05", "met"),
        ({"days": "three"}, ["done 6"], "2026-04-05", "late"),
        ({"months": "three"}, [], "2026-07-02", "open"),
        ({"years": "one"}, [], "2027-04-02", "open"),
        ({"days": "three", "from_month_end": True}, [], "2026-05-03", "missed"),
        ({"days": "three", "counted_from": "opened_day"}, [], "2026-05-03", "missed"),
        ({"business_days": "three", "counted_from": "opened_day", "backwards": True}, [], "2026-04-27", "missed"),
        ({"days": "one", **EXTENDED}, ["extended 3", "extended 4"], "2026-04-06", "missed"),
        ({"days": "one", "extended": {"by": "three"}}, [], "2026-04-06", "missed"),
        ({"days": "three", **TOLLED}, ["paused 3"], "2026-04-05", "tolled"),
        ({"days": "three", **TOLLED}, ["paused 3", "resumed 13", "paused 14", "resumed 16"], "2026-04-17", "missed"),
        ({"business_days": "three", **TOLLED}, ["paused 3", "resumed 13"], "2026-04-15", "missed"),
        ({"days": "three", **TOLLED}, ["paused 3", "done 20"], "2026-04-22", "met"),
        ({"days": "three", **TOLLED}, ["paused 6", "resumed 20"], "2026-04-05", "missed"),
        ({"days": "three", **TOLLED}, ["done 3", "paused 4", "resumed 14"], "2026-04-05", "met"),
        ({"days": "three", **THROUGHOUT}, ["done 3", "paused 4", "resumed 14"], "2026-04-15", "met"),
        ({"days": "three", **THROUGHOUT}, ["done 3", "paused 6", "resumed 14"], "2026-04-05", "met"),
        ({"days": "one", "starts": "again", **THROUGHOUT}, ["paused 3", "resumed 5", "again 9"], "2026-04-12",
         "missed"),
        ({"days": "three", "dropped_by": "dropped"}, ["dropped 5"], "2026-04-05", "dropped"),
        ({"days": "three", "dropped_by": "dropped"}, ["dropped 6"], "2026-04-05", "missed"),
        ({"days": "three", "starts": ["opened", "again"]}, ["again 10"], "2026-04-05", "missed"),
        ({"days": "three", "starts": ["opened", "again"], "restarts": True}, ["again 10"], "2026-04-13", "missed"),
        ({"days": "one", "starts": "again", "restarts": "once_met"}, ["again 3", "again 9"], "2026-04-04", "missed"),
        ({"days": "one", "starts": "again", "restarts": "once_met"}, ["again 3", "done 4", "again 9"], "2026-04-10",
         "missed"),
        ({"days": "three"}, ["done 3", "again 4", "step_struck_out 5"], "2026-04-05", "met"),
        ({"days": "three"}, ["done 3", "again 4", "step_struck_out 5", "step_struck_out 6"], "2026-04-05", "missed"),
    ],
)  # fmt: skip
def test_a_clock(run, clock, steps, due, state):
    assessment = run(clock, *steps)
    found = assessment.as_json()["deadlines"]["it"]
    assert ("runs" in found) == ("restarts" in clock)
    assert found.pop("runs", [found])[-1] == found == {"due": due, "state": state}
    assert assess(assessment.history, [], assessment.as_of).as_json() == assessment.as_json()


def test_only_a_clock_that_is_running_and_owed_rings(run):
    assert [alarm.event for alarm in alarms(run({"days": "three"}))] == ["it_passed"]
    assert alarms(run({"days": "three", **TOLLED}, "paused 3")) == []
    marker = run({"days": "three", "owed_by": None, "met_by": None})
    assert (alarms(marker), marker.trace[1].because) == ([], "A clock: 3 days after Apr 2, 2026 is Apr 5, 2026.")


def test_a_day_that_the_last_month_lacks():
    assert periods.add(date(2026, 1, 31), 1, "months") == date(2026, 2, 28)
    assert periods.add(date(2028, 2, 29), -1, "years") == date(2027, 2, 28)
    with pytest.raises(InputError, match="not a usable date"):
        periods.add(date(9999, 12, 1), 60, "days")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"clock": {}}, "exactly one of"),
        ({"clock": {"days": "one", "backwards": True}}, "needs `counted_from`"),
        ({"clock": {"days": "one", "counted_from": "opened_count"}}, "'opened_count' is not one of"),
        ({"clock": {"days": "one", "owed_by": None}}, "whom it is `owed_by`"),
        ({"clock": {"days": "one", "or_when_missed": "it"}}, "'it' is not one of"),
        ({"opened": {"by_letter": True}}, "`by_letter` is for"),
        ({"opened": {"fields": {"day": {"type": "date", "from_other_cases": ["done_on"]}}}}, "an optional date"),
        ({"when": {"today": {"above": "opened_on"}}}, "cannot test `today`"),
    ],
)
def test_an_invalid_procedure_is_refused_with_its_cause(changes, cause):
    with pytest.raises(PackError, match=cause):
        pack_with(**{"clock": {"days": "one"}, **changes})
