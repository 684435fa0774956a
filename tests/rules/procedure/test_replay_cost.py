"""Replaying a coordinator's failures: the work grows with their number, and remembering changes no answer."""

from dataclasses import replace
from datetime import timedelta
from unittest.mock import patch

from benchmarks.failures_growth import failed_audits, replay
from rules.engine.pack import Pack
from rules.files.source import Source
from rules.procedure import standing, suspensions
from rules.procedure.caching import remembering
from rules.procedure.replay import assessment_at


def work(failures):
    with (
        patch.object(standing, "deadlines", wraps=standing.deadlines) as standings,
        patch.object(suspensions, "_verdicts", wraps=suspensions._verdicts) as verdicts,
    ):
        assert replay(failed_audits(failures)) == list(range(failures))
    return standings.call_count, verdicts.call_count


def test_each_further_failure_costs_the_same_standings_and_verdicts():
    ten, twenty, thirty = work(12), work(22), work(32)
    assert [b - a for a, b in zip(ten, twenty, strict=True)] == [c - b for b, c in zip(twenty, thirty, strict=True)]


def same_when_remembering(audits):
    remembered = [*map(remembering, audits)]
    for plain, history in zip(audits, remembered, strict=True):
        for event in plain.events:
            expected = assessment_at(plain, audits, event.sequence, event.at)
            assert assessment_at(history, remembered, event.sequence, event.at).as_json() == expected.as_json()
    return expected.suspension.escalated_by


def test_a_remembered_verdict_is_not_given_to_a_case_under_another_reading():
    *earlier, last = failed_audits(12)
    last = replace(last, pack=last.pack.with_parameters({"escalation_scope": "resource"}))
    assert same_when_remembering([*earlier, last]) == ("RLA-1",)


def test_a_rule_that_asks_the_date_is_asked_again_each_time():
    audits = failed_audits(8)
    until = (audits[-1].events[0].at - timedelta(days=1)).date()
    rule = (
        f"      - {{id: forgotten, section: 30.11.3.5(c)(2), when: {{today: {{above: {until}}}}}, "
        "then: {counts: false}, because: Forgotten.}\n"
    )
    before, start, after = audits[0].pack.source.text.partition("\n  escalation:\n")
    text = before + start + after.replace("    rules:\n", "    rules:\n" + rule, 1)
    pack = Pack.load(Source("forgetting.yaml", text), stored=True)
    assert same_when_remembering([replace(audit, pack=pack) for audit in audits]) == ()
