import re
from datetime import date

import pytest

from rules.amending.examples import failures
from rules.engine.pack import Pack
from rules.errors import PackError
from rules.files.source import Source
from rules.library import Library

VALID = """\
pack: sample
version: 1
title: A sample
edition: First
effective: {starts: 2020-01-01, ends: 2020-12-31}
readings:
  plain: As written.
parameters:
  days: {type: integer, value: 5, limits: [1, 9], section: "1"}
facts:
  price: money
  colour: {choices: [red, green]}
procedure:
  prefix: SAM
  roles: [clerk]
  statuses: {new: New, closed: Closed}
  status: state
  events: {opened: {label: Opened, section: "1", by: [clerk], during: [new]}}
  clocks:
    reply: {label: Reply, section: "1", starts: opened, business_days: days, met_by: opened, owed_by: clerk}
  examples: []
decisions:
  state:
    title: State
    gives: {status: {choices: [new, closed]}}
    rules:
      - id: is-new
        section: "1"
        when: {opened: false}
        then: {status: new}
        because: Nothing has happened.
        reading: plain
      - {id: is-closed, section: "1", when: {opened: true}, then: {status: closed}, because: Opened.}
    examples:
      - {name: at first, given: {opened: false}, gives: {status: new}}
"""
WHEN = "when: {opened: false}"


def load(text):
    return Pack.load(Source("sample.yaml", text))


def test_the_sample_is_valid():
    assert list(failures(load(VALID))) == []


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version: 1", "version: one", "valid integer"),
        ("edition: First", "title: Again", "'title' is given twice"),
        ("title: A sample", "title: A: sample", "mapping values are not allowed"),
        ("ends: 2020-12-31", "ends: 2019-12-31", "ends before it starts"),
        ("value: 5", "value: five", "should be a whole number"),
        ("value: 5", "value: 10", "should be from 1 to 9"),
        ("type: integer", "type: date", "only a number has limits"),
        ("price: money", "price: float", "facts.price.type"),
        ("price: money", "days: money", "already the name"),
        ("[red, green]", "[red, unknown]", "'unknown' cannot be a choice"),
        ("statuses: {new: New, closed: Closed}", "statuses: {}", "at least 1 item"),
        ("status: state", "status: stat", "'stat' is not one of: state"),
        ("by: [clerk]", "by: [judge]", "'judge' is not one of: clerk"),
        ("during: [new]", "during: [old]", "'old' is not one of"),
        ("business_days: days", "business_days: weeks", "'weeks' is not one of: days"),
        ("examples: []", "examples: [{name: idle, given: {}}]", "what it `gives` or by which rule it is `refused`"),
        (WHEN, "when: {opend: false}", "when.opend: is not a fact or a parameter"),
        (WHEN, "when: {colour: blue}", "should be red or green"),
        (WHEN, "when: {colour: {above: red}}", "cannot be compared with 'above'"),
        (WHEN, "when: {colour: []}", "is empty"),
        (WHEN, "when: {colour: {not: []}}", "is empty"),
        (WHEN, "when: {price: {over: 1}}", "'over' is not a comparison"),
        (WHEN, "when: {price: unknown}", "is never unknown"),
        (WHEN, "when: {price: colour}", "not of the same type"),
        (WHEN, "when: {price: 0.000000001}", "more than 8 decimal places"),
        (WHEN, f"when: {{price: {list(range(61))}}}", "expands to 61 alternatives"),
        (WHEN, f"when: {{price: {{not: {list(range(65))}}}}}", "too many conditions"),
        ("then: {status: new}", "then: {}", "does not give status"),
        ("then: {status: new}", "then: {state: new}", "is not among the values"),
        ("Nothing has happened.", "It is {price.real}.", "{price.real} is not a fact"),
        ("reading: plain", "reading: fancy", "not among the pack's readings"),
        ("reading: plain", "raeding: plain", "is not a known field"),
        ("id: is-closed", "id: is-new", "already named is-new"),
        (", gives: {status: new}}", "}", "an example says what it `gives`"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_is_refused_with_file_and_line(old, new, cause):
    line = VALID[: VALID.index(old)].count("\n") + 1
    with pytest.raises(PackError, match=rf"^sample\.yaml, line {line}\b.*{re.escape(cause)}"):
        load(VALID.replace(old, new, 1))


def test_too_many_rules_in_one_decision(pack_of):
    with pytest.raises(PackError, match=r"decisions\.d\.rules: expands to 61 alternatives"):
        pack_of({"n": "integer"}, [{"n": n} for n in range(61)])


def test_a_wrong_example_is_reported():
    pack = load(VALID.replace("gives: {status: new}", "gives: {status: closed}"))
    assert list(failures(pack)) == ["state: at first: gives.status is new, not closed"]


def test_the_latest_version_that_covers_a_date_is_in_force():
    second = load(VALID.replace("version: 1", "version: 2").replace("2020-01-01", "2020-07-01"))
    library = Library([second, load(VALID)])
    days = date(2020, 1, 1), date(2020, 6, 30), date(2020, 7, 1), date(2020, 12, 31)
    assert [library.in_force("sample", day).version for day in days] == [1, 1, 2, 2]
    for day in (date(2019, 12, 31), date(2021, 1, 1)):
        with pytest.raises(PackError, match=f"covers {day}"):
            library.in_force("sample", day)
