"""A `match: first` decision that leaves a case uncovered is refused when its pack loads."""

import re
from itertools import product

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from rules.engine.gaps import find_gap
from rules.engine.pack import Pack
from rules.errors import PackError
from rules.files.source import Source
from tests.amending import AUDIT, text_of

HEAD = """
pack: gaps
version: 1
title: Gaps
edition: Illustration
effective: {starts: null}
parameters: {limit: {type: integer, value: 2, section: "1"}}
facts: {a: integer, b: {type: integer, optional: true}, price: money, flag: boolean, market: {choices: [DAM, RTM, FMM]}}
decisions:
  it:
    title: It
    match: first
    rules:
"""


def source(*conditions):
    rules = (f'      - {{id: r{n}, section: "1", when: {when}, because: So.}}\n' for n, when in enumerate(conditions))
    return Source("gaps.yaml", HEAD + "".join(rules))


@pytest.mark.parametrize(
    ("rule", "case"),
    [
        ("audit-not-opened", "opened is false"),
        ("a-price-is-unknown", "price is unknown"),
        ("earlier-failure-counts", "escalation_scope is coordinator"),
        ("price-below-claim", "price is below claimed_price"),
    ],
)
def test_the_audit_pack_without_a_rule_is_refused_and_the_case_is_named(rule, case):
    text, count = re.subn(rf"(?m)^      - id: {rule}\n(?:        .*\n)+", "", text_of(AUDIT))
    assert count == 1
    with pytest.raises(PackError, match=f"no rule covers the case in which .*{case}"):
        Pack.load(Source("audit.yaml", text))
    assert Pack.load(Source("audit.yaml", text), stored=True).name == AUDIT


def test_whole_numbers_leave_no_gap_between_neighbours_but_money_does():
    Pack.load(source("{a: {at_most: 2}}", "{a: {at_least: 3}}"))
    with pytest.raises(PackError, match="price is above 2 and price is below 3"):
        Pack.load(source("{price: {at_most: 2}}", "{price: {at_least: 3}}"))


_COMPARED = st.builds(
    "{}: {{{}: {}}}".format,
    st.sampled_from("ab"),
    st.sampled_from(["equals", "not", "above", "below", "at_least", "at_most"]),
    st.sampled_from(["0", "1", "3", "limit", "a", "b"]),
)
_TESTS = _COMPARED | st.sampled_from(["b: unknown", "flag: true", "flag: false", "market: DAM", "market: {not: RTM}"])
_RULES = st.lists(_TESTS, min_size=1, max_size=2, unique_by=lambda test: test.partition(":")[0])


@seed(11)
@settings(max_examples=60, deadline=None, database=None)
@given(st.lists(_RULES, min_size=2, max_size=8))
def test_the_search_agrees_with_trying_every_case_on_the_engine(rules):
    pack = Pack.load(source(*(f"{{{', '.join(tests)}}}" for tests in rules)), stored=True)
    cases = product(range(6), [None, *range(6)], [True, False], ["DAM", "RTM", "FMM"])
    covered = all(pack.findings("it", dict(zip(("a", "b", "flag", "market"), each, strict=True))) for each in cases)
    assert (find_gap(pack, "it") is None) == covered


@pytest.mark.parametrize(("value", "cause"), [("1e11", "is too large"), ("1e-9", "has more than 8 decimal places")])
def test_a_parameter_that_the_engine_cannot_compare_is_named(value, cause):
    text = source("{price: {above: limit}}").text.replace("type: integer, value: 2", f"type: money, value: {value}")
    with pytest.raises(PackError, match=f"line 7: parameters.limit.value: .* {cause}"):
        Pack.load(Source("gaps.yaml", text))
