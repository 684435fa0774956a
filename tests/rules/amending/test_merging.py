import re
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.amending import untrusted
from rules.amending.merging import merge
from rules.amending.periods import periods, stamped
from rules.amending.provisions import written
from rules.engine.pack import Pack
from rules.files.source import Source
from rules.library import PACKS
from tests.amending import NEW_KIND, SCREENS, edited, text_of, with_values

BASE = text_of(SCREENS)
FIRST_RULE = "      - {id: done,"


def new_rule(name):
    return f'      - {{id: {name}, section: "2", when: {{reported: true}}, then: {{status: open}}, because: New.}}\n'


def test_changes_on_neighbouring_lines_merge_and_keep_every_comment():
    ours = edited(with_values(BASE, habit_requests=2), "  habit_requests:", "  # Ours, “§ 1” 😀.\n  habit_requests:")
    theirs = edited(with_values(BASE, habit_percent=70), "facts:", "# Theirs.\nfacts:")
    merged = merge(BASE, ours, theirs)
    assert merged.conflicts == []
    assert merged.text == edited(with_values(ours, habit_percent=70), "facts:", "# Theirs.\nfacts:")


def test_two_changes_to_one_rule_conflict_though_they_are_on_different_lines():
    ours, theirs = edited(BASE, "{points: 5}", "{points: 6}"), edited(BASE, "The market took", "CAISO took")
    [conflict] = (merged := merge(BASE, ours, theirs)).conflicts
    assert conflict.place == ("decisions", "leads", "rules", "requested-while-barred")
    assert merged.text == theirs
    assert merge(BASE, ours, theirs, {conflict.key: "ours"}).text == ours


def test_a_choice_lapses_when_either_side_changes_again():
    ours, theirs = with_values(BASE, fewest_peers=3), with_values(BASE, fewest_peers=4)
    choices = {merge(BASE, ours, theirs).conflicts[0].key: "ours"}
    assert merge(BASE, ours, with_values(BASE, fewest_peers=5), choices).conflicts[0].chosen is None


def test_the_same_change_on_both_sides_is_no_conflict():
    ours = with_values(BASE, fewest_peers=3)
    assert merge(BASE, ours, ours).conflicts == []


def test_removing_what_the_other_side_changed_conflicts():
    ours = NEW_KIND[: NEW_KIND.index("decisions:")]
    theirs = edited(NEW_KIND, "It was reported.", "Done.")
    assert [each.place for each in merge(NEW_KIND, ours, theirs).conflicts] == [("decisions", "where")]


def test_where_the_first_rule_prevails_the_order_of_two_new_ones_is_a_conflict():
    ours, theirs = (edited(NEW_KIND, FIRST_RULE, new_rule(name) + FIRST_RULE) for name in ("ours", "theirs"))
    [conflict] = merge(NEW_KIND, ours, theirs).conflicts
    for side, order in (("ours", ["ours", "theirs"]), ("theirs", ["theirs", "ours"])):
        rules = written(merge(NEW_KIND, ours, theirs, {conflict.key: side}).text)["decisions"]["where"]["rules"]
        assert [rule["id"] for rule in rules] == [*order, "done", "made", "none"]
    assert merge(NEW_KIND, ours, NEW_KIND + new_rule("last")).conflicts == []


def test_a_mapping_on_one_line_merges():
    ours, theirs = edited(NEW_KIND, "open: Open", "open: Running"), edited(NEW_KIND, "closed: Closed", "closed: Over")
    merged = merge(NEW_KIND, ours, theirs)
    assert merged.keeps_layout
    assert written(merged.text) == written(edited(ours, "closed: Closed", "closed: Over"))


def test_an_anchor_changed_on_one_side_does_not_change_what_the_other_added():
    base = edited(BASE, "limits: [1, 366]", "limits: &year [1, 366]")
    added = "  later: {type: integer, value: 1, limits: *year, section: '1'}\n\nfacts:"
    merged = merge(base, edited(base, "\nfacts:", added), edited(base, "[1, 366]", "[1, 30]"))
    limits = [written(merged.text)["parameters"][name]["limits"] for name in ("frequent_days", "later")]
    assert (limits, merged.keeps_layout) == ([[1, 30], [1, 366]], True)


def test_a_side_that_is_indented_otherwise_loses_only_the_layout():
    ours = re.sub(r"(?m)^ +", r"\g<0>\g<0>", BASE.partition("\nfacts:")[0].replace("value: 2,", "value: 3,"))
    theirs = edited(BASE, "\nfacts:", "  more: {type: integer, value: 1, section: '1'}\nfacts:")
    merged = merge(BASE, ours + BASE[BASE.index("\nfacts:") :], theirs)
    assert not merged.keeps_layout
    parameters = written(merged.text)["parameters"]
    assert (parameters["fewest_peers"]["value"], parameters["more"]["value"]) == (3, 1)


SETTINGS = st.dictionaries(st.sampled_from(["frequent_days", "habit_requests", "fewest_peers"]), st.integers(20, 21))


@settings(max_examples=15)
@given(SETTINGS, SETTINGS)
def test_no_change_is_lost_without_a_conflict(ours, theirs):
    merged = merge(BASE, with_values(BASE, **ours), with_values(BASE, **theirs))
    assert {each.place[1] for each in merged.conflicts} == {n for n in ours if theirs.get(n, ours[n]) != ours[n]}
    assert merged.text == with_values(BASE, **(ours | theirs))


@pytest.mark.parametrize("name", ["reference_level_audit", "meea_audit"])
def test_stamping_a_pack_with_anchors_changes_only_its_heading(name):
    text = next(PACKS.glob(f"*/{name}.yaml")).read_text()
    result = stamped(text, 7, date(2027, 1, 1), None, "ER27-1: #2")
    assert result.partition("\nreadings:")[2] == text.partition("\nreadings:")[2] != ""
    file = untrusted.read(result)
    assert (file.version, file.docket, file.effective.starts) == (7, "ER27-1: #2", date(2027, 1, 1))


def test_periods_follow_the_highest_version_that_covers_each_day():
    dates = [(None, None), (date(2027, 3, 1), None), (date(2027, 1, 1), date(2027, 1, 31)), (date(2027, 3, 1), None)]
    packs = [Pack.load(Source("p", stamped(BASE, n, *span, None))) for n, span in enumerate(dates, 1)]
    assert [(str(each.starts), str(each.ends), each.pack.version) for each in periods(packs)] == [
        ("None", "2026-12-31", 1),
        ("2027-01-01", "2027-01-31", 3),
        ("2027-02-01", "2027-02-28", 1),
        ("2027-03-01", "None", 4),
    ]
