from difflib import ndiff

import pytest

from rules.amending.examples import failures
from rules.amending.parameters import Answer, Proposal
from rules.amending.patching import REMOVED, editable, patched
from rules.amending.provisions import written
from rules.engine.pack import Pack
from rules.files.source import PlacedError, Source
from rules.library import shipped
from tests.amending import AUDIT, NEW_KIND, SCREENS, edited, text_of


def load(text):
    return Pack.load(Source("pack.yaml", text))


def propose(name, **values):
    return Proposal(shipped().versions(name)[-1], values)


def named(proposal, start):
    return next(each for each in proposal.examples.values() if each.name.startswith(start))


def answering(proposal, chosen):
    """The first option for every example but those chosen."""
    examples = proposal.examples.items()
    return proposal.text({key: chosen.get(each.name, Answer(each.options[0].action)) for key, each in examples})


def test_a_longer_suspension_changes_five_lines_and_nothing_else():
    text = answering(propose(AUDIT, first_suspension_days=90), {})
    changed = [line[2:].strip() for line in ndiff(text_of(AUDIT).split("\n"), text.split("\n")) if line[0] == "+"]
    assert len(changed) == 5
    # From Jan 5, 90 days are 26 in January, 28 in February, 31 in March and 5 in April.
    assert "B: {suspension: {days: 90, ends: 2026-04-05T09:00:00-07:00, active: true}}" in changed


def test_examples_on_each_side_of_a_limit_move_with_it():
    proposal = propose(SCREENS, frequent_days=12)
    at, under = named(proposal, "ten days"), named(proposal, "just under")
    assert (at.effect, under.effect) == ("outcome", "boundary")
    assert under.options[0].example["given"]["days_with_requests"] == 11
    assert "{name: twelve days, given: {days_with_requests: 12}, fires: [frequent-requests]}" in answering(proposal, {})


@pytest.mark.parametrize("answer", [Answer("accept"), Answer("accept", "Ten  days"), Answer("move", "ten days")])
def test_an_example_cannot_keep_a_name_that_has_become_untrue(answer):
    with pytest.raises(PlacedError, match="Give it a name"):
        answering(propose(SCREENS, frequent_days=12), {"ten days": answer})


def test_a_name_with_a_quantity_that_cannot_be_swapped_is_left_to_the_analyst():
    option = named(propose(SCREENS, habit_percent=90), "four in five").options[0]
    assert (option.action, option.needs_name, option.name) == ("move", True, "")


def test_a_refused_step_moves_to_the_first_day_on_which_it_is_refused():
    # Notice on Monday, Dec 15. Three Business Days end with the 18th, and seven with the 24th.
    for days, effect, first in ((3, "boundary", "Dec 19"), (7, "outcome", "Dec 25")):
        example = named(propose(AUDIT, adr_request_days=days), "ADR cannot be requested")
        assert (example.effect, example.options[0].details[0].after) == (effect, f"{first}, 2025 00:00 PST")
        assert example.options[0].needs_name


def test_nothing_is_written_without_an_answer_to_what_was_shown():
    proposal = propose(AUDIT, first_suspension_days=90)
    with pytest.raises(PlacedError, match="Say what becomes of each example: “first failure”"):
        proposal.text({})
    with pytest.raises(PlacedError, match="for other values"):
        propose(AUDIT, first_suspension_days=91).text(dict.fromkeys(proposal.examples, Answer("update")))
    with pytest.raises(PlacedError, match="choose move, accept, keep or remove"):
        answering(propose(SCREENS, frequent_days=12), {"ten days": Answer("update")})


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"first_suspension_day": 90}, "Did you mean first_suspension_days?"),
        ({"first_suspension_days": 0}, "should be from 1 to 3650"),
        ({"first_suspension_days": 60}, "already has these values"),
        ({"multiplier_tolerance": "1e99"}, "too large"),
    ],
)
def test_a_bad_value_is_named(values, cause):
    with pytest.raises(PlacedError, match=cause):
        propose(AUDIT, **values)


def test_a_sentence_that_spells_out_the_old_value_is_pointed_out():
    text = edited(NEW_KIND, "A report is owed.", "See 1.3. A report is owed in 3 days.")
    assert [each[-10:] for each in Proposal(load(text), {"report_days": 4}).wording] == ["in 3 days."]


@pytest.mark.parametrize("action", ["keep", "remove"])
@pytest.mark.parametrize("name", [AUDIT, None])
def test_kept_and_removed_examples_leave_a_pack_that_passes(name, action):
    """The audit's first example holds the anchors that its others use."""
    proposal = propose(name, first_suspension_days=90) if name else Proposal(load(NEW_KIND), {"report_days": 4})
    assert list(failures(load(proposal.text(dict.fromkeys(proposal.examples, Answer(action)))))) == []


def test_a_change_to_an_anchor_does_not_reach_its_aliases():
    text = "# Top\na: &x {n: 1, m: &y 2}  # kept\nb: *x\nc:\n  <<: *x\nd:\n  - *y  # goes\n  - é: 3\n"
    values = editable(written(text))
    values["a"]["n"], values["d"][0], values["d"][1]["é"] = 5, REMOVED, "a: b"
    expected = '# Top\na: &x {n: 5, m: &y 2}  # kept\nb: {n: 1, m: 2}\nc:\n  n: 1\n  <<: *x\nd:\n  - é: "a: b"\n'
    assert patched(text, values) == expected
