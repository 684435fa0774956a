"""An `assess` file is held to the same limits and amounts as a case in the service."""

import json

import pytest

from rules.dates.calendar import default_calendar
from rules.errors import InputError
from rules.files.source import Source
from rules.library import shipped
from rules.procedure.casefile import CaseFile, assess_file


def on(day, event, **fields):
    return {"type": event, "at": f"{day}T12:00:00-08:00", **fields}


def notified(violated="2025-01-06"):
    """The year from discovery ends on 2026-02-10, and the time to respond on 2025-04-02."""
    matter = {"rule": "37.5.1_accurate_information", "violation_date": violated, "discovered_on": "2025-02-10"}
    return [
        on("2025-02-20", "opened", **matter, summary="A false report."),
        on("2025-02-21", "notice_given", details="The report."),
        on("2025-03-03", "results_notified", findings="It was false."),
    ]


def referral(first, last, **answer):
    referred = on(first, "referred", ground="modified_sanction", reasons="Inadvertent.")
    return [referred, on(last, "ferc_decided", **answer)]


def assessed(*events):
    case = {"id": "A", "kind": "rules_of_conduct", "coordinator": "SC1", "events": events}
    text = json.dumps({"as_of": events[-1]["at"], "cases": [case]})
    (found,) = assess_file(Source("cases.json", text).parse(CaseFile), shipped(), default_calendar())
    return found.as_json()


DETERMINED = on("2025-06-02", "determined", sanction="penalty", amount="2500")
SET_BY_FERC = referral("2025-05-01", "2025-05-21", outcome="sanction_set", amount="2500")
RETURNED = referral("2025-04-07", "2025-04-12", outcome="returned_to_staff")


@pytest.mark.parametrize(
    ("events", "last_day", "next_day"),
    [
        ([*notified(), *SET_BY_FERC], "2026-03-02", "2026-03-03"),
        ([*notified(), *RETURNED, *SET_BY_FERC], "2026-03-07", "2026-03-08"),
        ([*notified("2022-08-01"), *SET_BY_FERC], "2025-08-21", "2025-08-22"),
    ],
    ids=["20 days", "two referrals", "the three years end first"],
)
def test_only_fercs_time_is_added_to_a_limit(events, last_day, next_day):
    assert assessed(*events, DETERMINED, on(last_day, "assessed", amount="2500"))["status"] == "awaiting_payment"
    with pytest.raises(InputError, match="time-to-assess-has-run-out"):
        assessed(*events, DETERMINED, on(next_day, "assessed", amount="2500"))


@pytest.mark.parametrize(
    ("events", "rule"),
    [
        ([on("2025-07-01", "assessed", amount="250")], "statement-differs"),
        ([on("2025-07-01", "assessed", amount="2500"), on("2025-07-09", "paid", amount="25000")], "more-than-the"),
        (
            [
                on("2025-06-03", "appealed", grounds="Inadvertent."),
                on("2025-06-20", "appeal_decided", outcome="modified", amount="1000"),
                on("2025-07-01", "assessed", amount="2500"),
            ],
            "statement-differs-from-the-appeal",
        ),
    ],
    ids=["too little assessed", "too much paid", "as it was before the appeal"],
)
def test_an_amount_that_is_not_the_penalty_is_refused(events, rule):
    with pytest.raises(InputError, match=rule):
        assessed(*notified(), DETERMINED, *events)


def test_the_result_names_the_amendments_that_it_does_not_follow():
    said = json.dumps(assessed(*notified()))
    assert ("ER24-872" in said, "ER25-54" in said) == (True, True)
