"""Expected amounts are worked by hand from Section 37."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.conduct.sanctions import PACK, sanctions
from rules.conduct.sections import rule_meant
from rules.conduct.violations import Violation
from rules.errors import InputError
from rules.library import shipped

SANCTIONS = shipped().versions(PACK)[0]


def violation(section, day, **facts):
    usual = {"id": f"{section} {day}", "participant": "P", "resource": "U1", "system_emergency": False}
    return Violation(rule=rule_meant(SANCTIONS, section), day=day, **usual | facts)


def judged(*violations):
    return sanctions(violations, shipped().in_force)


def amounts(*violations):
    return [each.amount if each.kind == "penalty" else each.kind for each in judged(*violations)]


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ("37.2.1", [5000, 10000, 10000, 10000]),
        ("37.2.2", [10000] * 4),
        ("37.2.3", [10000] * 4),
        ("37.2.4", [5000, 10000, 10000, 10000]),
        ("37.3.1", ["none"] * 4),
        ("37.4.1", ["none", "warning", 1000, 2000]),
        ("37.4.2", [5000, 10000, 10000, 10000]),
        ("37.4.3", [1500] * 4),
        ("37.5.1", [2500, 5000, 10000, 10000]),
        ("37.6.1", [1500] * 4),
        ("37.6.2", [3000, 6000, 15000, 15000]),
        ("37.6.3", [3000, 6000, 15000, 15000]),
        ("37.6.3 self-audit", [3000] * 4),
        ("37.7", ["referral"] * 4),
    ],
)
def test_four_failures_in_a_month_each_three_days_late(section, expected):
    found = [violation(section, f"2025-03-0{day}", days_late=3) for day in (1, 2, 3, 4)]
    assert amounts(*found) == expected
    assert all("early edition" in each.edition and each.trace for each in judged(*found))


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("2024-03-10", "2025-03-09", 5000),
        ("2024-03-10", "2025-03-10", 2500),
        ("2023-03-01", "2024-02-29", 5000),
        ("2023-02-28", "2024-02-29", 2500),
        ("2024-02-29", "2025-02-28", 5000),
        ("2024-02-29", "2025-03-01", 2500),
    ],
)
def test_the_rolling_year_excludes_the_same_date_a_year_before(first, second, expected):
    assert amounts(violation("37.5.1", second), violation("37.5.1", first)) == [expected, 2500]


def test_a_ladder_is_for_one_rule_and_one_participant_and_skips_what_is_excused():
    assert amounts(
        violation("37.6.3", "2025-01-01", days_late=1, participant="Other"),
        violation("37.6.2", "2025-01-02", days_late=1),
        violation("37.6.3 self audit", "2025-01-03", days_late=1),
        violation("37.6.3", "2025-01-04", days_late=1, excuse="uncontrollable_force"),
        violation("37.6.3", "2025-01-05", days_late=0),
        violation("37.6.3", "2025-01-06", days_late=9, excuse="uncontrollable_force", excused_days=2, tolled_days=3),
        violation("37.6.3", "2025-01-07", days_late=1, participant=" \uff50."),
    ) == [1000, 1000, 1000, "none", "none", 4000, 2000]


def test_the_outage_ladder_starts_again_each_month_but_remembers_penalties_for_twelve():
    expected = {
        **{"2024-01-29": "none", "2024-01-30": "warning", "2024-01-31": 1000},
        **{"2024-02-01": "none", "2024-02-02": "warning", "2024-02-03": 2000},
        **{"2025-01-01": "none", "2025-01-02": "warning", "2025-01-30": 5000},
        **{"2025-02-01": "none", "2025-02-02": "warning", "2025-02-03": 2000},  # only 2025-01-30 is left
    }
    assert amounts(*(violation("37.4.1", day) for day in expected)) == list(expected.values())


def test_a_units_failures_of_one_day_are_one_and_another_unit_has_its_own():
    days = [("01", "U1"), ("01", "U1"), ("02", "U1"), ("02", "U1"), ("02", "U2"), ("03", "U1"), ("03", "U1")]
    found = judged(*(violation("37.4.1", f"2025-05-{day}", resource=unit) for day, unit in days))
    assert [each.kind for each in found] == ["none", "none", "warning", "none", "none", "penalty", "none"]
    assert found[2].follows == ["37.4.1 2025-05-01"]


def test_a_day_of_operating_violations_costs_at_most_ten_thousand():
    assert amounts(
        violation("37.2.4", "2025-07-01"),
        violation("37.2.4", "2025-07-01"),  # the same unit
        violation("37.2.2", "2025-07-01"),
        violation("37.2.1", "2025-07-01"),
        violation("37.4.2", "2025-07-01"),  # outside 37.2
        violation("37.2.1", "2025-07-02"),  # the one cut to nothing was still its first
    ) == [5000, "none", 5000, "none", 5000, 10000]


@pytest.mark.parametrize(
    ("mwh", "lmp", "expected"), [(100, 50, 5000), (100, "72.345", "7234.50"), (500, 90, 10000), (9, -900, 5000)]
)
def test_an_order_costs_its_energy_between_the_rung_and_the_most(mwh, lmp, expected):
    assert amounts(violation("37.2.1", "2025-07-01", energy_mwh=mwh, lmp=lmp)) == [Decimal(expected)]


@pytest.mark.parametrize(
    ("section", "enhancement", "amount", "waits"),
    [
        ("37.2.1", None, 15000, True),
        ("37.2.1", "approved", 15000, False),
        ("37.2.1", "declined", 5000, False),
        ("37.4.2", None, 15000, False),
        ("37.4.3", None, 3000, False),
        ("37.5.1", None, 2500, False),
        ("37.6.1", None, 1000, False),
    ],
)
def test_tripling_and_its_need_for_approval(section, enhancement, amount, waits):
    [found] = judged(violation(section, "2025-09-06", system_emergency=True, days_late=2, enhancement=enhancement))
    assert (found.amount, found.needs_ferc_approval) == (amount, waits)


@settings(max_examples=30)
@given(
    st.lists(st.tuples(st.sampled_from(["37.2.1", "37.2.2", "37.2.4"]), st.integers(0, 3), st.booleans()), max_size=10)
)
def test_no_day_is_levied_above_the_limit_without_ferc(drawn):
    first = date(2025, 1, 1)
    found = [violation(s, first + timedelta(days=day), system_emergency=emergency) for s, day, emergency in drawn]
    for day in {each.day for each in found}:
        of_day = [sanction for each, sanction in zip(found, judged(*found), strict=True) if each.day == day]
        assert 0 < sum(each.before_tripling if each.needs_ferc_approval else each.amount for each in of_day) <= 10000


@pytest.mark.parametrize(
    ("written", "rule"),
    [
        ("37.2.1.2", "37.2.1_operating_order"),
        ("Section 37.6.3", "37.6.3_audit_materials"),
        ("§37.6.3.2 (Self-Audit)", "37.6.3_self_audit"),
        ("Sec.37.4.1.2(b)(ii).", "37.4.1_outage_report"),
        ("s.37.4.2", "37.4.2_outage_approval"),
        ("37-5-1", "37.5.1_accurate_information"),
        ("37.3", "37.3.1_feasible_bids"),
        ("37.3.2", "37.3.1_feasible_bids"),
        ("37.11.1", "37.5.2_meter_data"),
        ("Outage report", "37.4.1_outage_report"),
        ("37.6.3_self_audit", "37.6.3_self_audit"),
    ],
)
def test_ways_to_write_a_section(written, rule):
    assert rule_meant(SANCTIONS, written) == rule


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("37.5", "more than one rule. Write 37.5.1 accurate information or 37.5.2 meter data."),
        ("37.2.1 / 37.2.2", "more than one rule. Write 37.2.1 operating order or 37.2.2 load curtailment."),
        ("37.2.10", "is not a Rule of Conduct"),
        ("37.2.5", "is not a Rule of Conduct"),
        ("137.7", "is not a Rule of Conduct"),
        ("39.37.7", "is not a Rule of Conduct"),
    ],
)
def test_an_unclear_section_names_the_choices(written, said):
    with pytest.raises(InputError, match=said):
        rule_meant(SANCTIONS, written)
