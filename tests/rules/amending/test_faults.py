import pytest

from rules.amending.trial import Candidate, in_this_process
from tests.amending import NEW_KIND, edited


def faults(*swaps):
    text = NEW_KIND
    for old, new in swaps:
        text = edited(text, old, new)
    return [(each.line, each.says) for each in in_this_process(Candidate(text, None, NEW_KIND)).faults]


def line(words):
    return NEW_KIND[: NEW_KIND.index(words)].count("\n") + 1


def test_every_slip_is_named_at_once_at_its_line_with_what_was_meant():
    slips = [
        ("label: Visit made", "lable: Visit made", "label"),
        ("by: [coordinator]", "by: [cordinator]", "coordinator"),
        ("days: report_days", "days: report_day", "report_days"),
        ("{reported: true}", "{reportd: true}", "reported"),
        ("{status: open}", "{status: opne}", "open"),
        ("There was no visit.", '"None by {todya}."', "today"),
    ]
    found = faults(*((old, new) for old, new, _ in slips))
    assert [(at, says.rpartition(". ")[2]) for at, says in found] == [
        (line(old), f"Did you mean {meant}?") for old, _, meant in slips
    ]
    assert found[0][1] == "“lable” is not a known field. Did you mean label?"


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("title: Site visit", "title: Site: visit", "Put the text in double quotes"),
        ('value: 3, section: "1.1"}', 'value: 3, section: "1.1"', "never closed"),
        ("  prefix: VISIT", "\tprefix: VISIT", "has a tab"),
        ("match: first", "match: frist", "Did you mean first?"),
        ("id: done", "id: Done", "small letters and digits"),
        ("name: three days to report", "name: x\n      as_of: 2025-03-01T09:00:00-08:00", "The example “x” fails"),
        ("report_days: {type: integer", "report_days: {optional: true, type: integer", "cannot become optional"),
    ],
)
def test_a_fault_is_told_in_plain_words_at_its_line(old, new, says):
    ((at, said),) = faults((old, new))
    assert (at, says in said) == (line(old), True), said
