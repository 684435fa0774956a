import pytest

from rules.amending import untrusted
from rules.amending.trial import Candidate, in_child, in_this_process
from rules.errors import InputError
from tests.amending import AUDIT, NEW_KIND, SCREENS, edited, text_of, with_values

BASE = text_of(SCREENS)
DOUBLING = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(20))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#" * 400_001, "the limit is 400,000"),
        ("a: " + "[" * 5000 + "]" * 5000, "line 1: lists and mappings may be nested at most 24 deep"),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(30)), "nested at most 24 deep"),
        (DOUBLING, "with its aliases written out"),
        (f"a: &a {'x' * 5000}\nb: [{'*a, ' * 500}]", "with its aliases written out"),
        (f"a: &a x\nb: [{'*a, ' * 2001}]", "at most 2,000 aliases"),
        ("a: &a [*a]", "must come after the whole of the value"),
        ("a: !!python/name:builtins.len ''", "line 1: a pack has no use for tags"),
        ('a: "\\0"', "not text"),
        ('a: "\\UFFFFFFFF"', "no character"),
        ("a: \0", "U\\+0000"),
        ("a: 1\n---\nb: 2", "line 2"),
        ("a: [1", "line 2"),
        ("- a", "does not hold a mapping"),
    ],
    ids=lambda value: value[:20],
)
def test_a_text_beyond_the_limits_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        untrusted.read(text)


def problems(text, shipped=BASE):
    return "\n".join(in_this_process(Candidate(text, shipped, shipped)).problems)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("{earlier_failures}.", "{earlier_failures.real}.", "{earlier_failures.real} is not a fact or a parameter"),
        ("  fewest_peers:", "  least_peers:", "The parameter fewest_peers is removed"),
        ("fewest_peers: {type: integer", "fewest_peers: {type: number", "must stay of the type integer"),
        ("decisions:\n  leads:", "decisions:\n  hints:", "The decision leads is removed"),
        ("worst_day: {type: date, optional: true}", "worst_day: date", "worst_day cannot become required"),
        ("match: all", "match: first", "reads the decision leads as `match: all`"),
        ("{points: integer}", "{points: {type: integer, optional: true}}", "cannot become optional"),
        ("value: 10,", "value: 11,", "An example fails. leads: ten days: fired nothing"),
        ("\nfacts:", "  big: {type: money, value: 1e99, section: '1'}\nfacts:", "The parameter big cannot be used"),
    ],
)
def test_a_draft_that_would_break_the_service_does_not_pass(old, new, cause):
    assert cause in problems(edited(BASE, old, new))


def test_a_new_fact_that_no_caller_gives_is_refused_even_if_the_examples_give_it():
    def using(kind):
        text = edited(edited(BASE, "\nfacts:\n", f"\nfacts:\n  age: {kind}\n"), "usually: {", "usually: {age: 1, ")
        return edited(text, "when: {earlier_failures:", "when: {age: 1, earlier_failures:")

    assert problems(using("integer")) == "The decision leads needs the fact age, which the service does not give it."
    outcome = in_this_process(Candidate(using("{type: integer, optional: true}"), BASE, BASE))
    assert outcome.problems == []
    assert "may always leave unknown" in outcome.cautions[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("  clocks:\n    report:", "  clocks:\n    other:", "The clock report is removed"),
        ("prefix: VISIT", "prefix: TRIP", "`prefix` must stay VISIT"),
        ("action: Send the report, ", "", "cannot gain or lose its `action`"),
        ("  clocks:", "    assigned: {label: A, section: '1', fields: {why: text}}\n  clocks:", "the new field why"),
    ],
)
def test_a_shipped_procedure_keeps_what_the_service_calls(old, new, cause):
    assert cause in problems(edited(NEW_KIND, old, new), NEW_KIND)


def test_a_removed_event_is_named():
    shipped = edited(NEW_KIND, "  clocks:", "    noted: {label: Noted, section: '1'}\n  clocks:")
    assert "The event noted is removed" in problems(NEW_KIND, shipped)


def test_a_new_pack_must_be_a_kind_of_case_that_can_be_opened():
    assert problems(NEW_KIND, None) == ""
    assert "needs a `procedure`" in problems(BASE, None)
    assert "no one could open a case" in problems(edited(NEW_KIND, "action: Record a visit, ", ""), None)


def test_the_child_tells_of_an_example_that_was_edited_to_pass():
    text = edited(with_values(BASE, frequent_days=11), "days_with_requests: 10", "days_with_requests: 11")
    outcome = in_child(Candidate(text, BASE, BASE))
    assert outcome.problems == []
    assert outcome.overturned == ["leads: ten days: fired nothing"]
    assert outcome.examples == 7


def test_the_child_is_stopped_at_its_limits():
    assert in_child(Candidate(NEW_KIND), seconds=0.01).problems == ["The pack's trial was stopped after 0.01 seconds."]
    assert "more than 1 MB of memory" in in_child(Candidate(BASE + "#" * 20_000_000), megabytes=1).problems[0]


def test_a_draft_that_leaves_a_case_to_no_rule_does_not_pass():
    audit = text_of(AUDIT)
    draft = edited(audit, "standing_earlier_failures: {at_least: 1}", "standing_earlier_failures: [1, 2]")
    assert in_this_process(Candidate(draft, audit, audit)).problems == [
        "In the decision suspension_length, no rule covers the case in which standing_earlier_failures is above 0 "
        "and standing_earlier_failures is above 1 and standing_earlier_failures is above 2."
    ]
