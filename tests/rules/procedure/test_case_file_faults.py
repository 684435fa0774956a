"""One run of `assess` names all that is wrong with a file's fields."""

import pytest

from rules.dates.calendar import default_calendar
from rules.files.source import PlacedError
from rules.library import shipped
from rules.procedure.casefile import CaseFile, assess_file

AT = "2025-02-03T10:00:00-08:00"
CLAIM = {"type": "opened", "at": AT, "route": "caiso_evaluation", "trading_day": "2025-01-13", "quantity": 10}
CLAIM |= {"amount": 100, "limit": 100, "includes_imbalance_penalties": False}


def assessed(*histories):
    usual = {"kind": "cost_recovery", "coordinator": "SC1", "resource": "U"}
    cases = [usual | {"id": str(number), "events": events} for number, events in enumerate(histories)]
    return assess_file(CaseFile.model_validate({"as_of": AT, "cases": cases}), shipped(), default_calendar())


def faults(*histories):
    with pytest.raises(PlacedError) as caught:
        assessed(*histories)
    return str(caught.value).splitlines()


def test_every_faulty_field_of_every_case_is_named():
    first = [CLAIM | {"route": "x", "amount": None, "limit": None}, {"type": "extended", "at": AT}]
    found = faults(first, [CLAIM | {"amount": -1}])
    assert [line for line in found if " takes " not in line] == [
        "cases[0].events[0].route: should be caiso_evaluation or ferc_filing, not 'x'",
        "cases[0].events[0].amount: is missing",
        "cases[0].events[0].limit: is missing",
        "cases[0].events[1].reasons: is missing",
        "cases[1].events[0].amount: cannot be negative, and is -1",
    ]


def test_an_unknown_field_brings_the_list_of_fields():
    answer = {"type": "answered", "at": AT, "outcome": "eligible", "explanation": "Cold.", "why": "Cold."}
    assert faults([CLAIM, answer]) == [
        "cases[0].events[1].why: is not a field of answered",
        "cases[0].events[1]: besides type and at, answered takes outcome (eligible or ineligible), "
        "explanation (text), excuse (optional, text)",
    ]


def test_a_long_list_of_faults_is_cut():
    found = faults([CLAIM | {"amount": -1}] * 60)
    assert (len(found), found[-1]) == (51, "... and 10 more")


def test_a_claim_above_its_limit_is_assessed_with_a_remark():
    within, above = assessed([CLAIM], [CLAIM | {"limit": 1}])
    assert within.findings == []
    assert [step.because for step in above.findings] == [
        "The claim of $100.00 is above its limit of $1.00, so it could not be made as written."
    ]
