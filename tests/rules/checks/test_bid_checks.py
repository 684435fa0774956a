"""Worked examples of the bid checks, on both sides of each of the tariff's thresholds."""

from datetime import datetime, timedelta

import pytest

from rules.library import shipped
from tests.screening import example, rows, sample

OK, BAD, LEAD, UNKNOWN = "compliant", "difference", "lead", "not_judged"
DAY = {"trading_day": "2025-07-15"}


def verdicts(name, table, **settings):
    return [row["verdict"] for row in rows(name, table, **settings).values()]


def outcome(row):
    return row["verdict"], row["section"] if row["verdict"] in (BAD, LEAD) else row["missing"]


def sound(name, index=0):
    return sample(name)[index]


@pytest.mark.parametrize(
    ("product", "within", "beyond", "verdict", "section"),
    [
        ("energy", "-150", "-150.01", BAD, "39.6.1.4"),
        ("energy", "1000", "1000.01", LEAD, "39.6.1.1.1"),
        ("virtual", "-150", "-150.01", BAD, "39.6.1.4"),
        ("virtual", "2000", "2000.01", LEAD, "39.6.1.1.2"),
        ("import", "2000", "2000.01", LEAD, "39.6.1.1.2"),
        ("ruc", "250", "250.01", BAD, "39.6.1.2"),
        ("ruc", "0", "-0.01", BAD, "39.6.1.5"),
        ("Regulation Up", "250", "250.01", BAD, "39.6.1.3"),
        ("spin", "0", "-0.01", BAD, "39.6.1.5"),
        ("mileage", "50", "50.01", BAD, "39.6.1.3.1"),
        ("mileage", "0", "-0.01", BAD, "39.6.1.5.1"),
    ],
)
def test_the_later_caps_and_floors(product, within, beyond, verdict, section):
    assert example("bid-limits", DAY, product=product, price=within)["verdict"] == OK
    row = example("bid-limits", DAY, product=product, price=beyond)
    assert (row["verdict"], row["section"], row["limit"]) == (verdict, section, f"{within}.00")
    assert "later edition" in row["edition"]


def test_the_soft_and_hard_caps_began_in_march_2021():
    bids = [{"trading_day": day, "product": "virtual", "price": "1500"} for day in ("2021-03-19", "2021-03-20")]
    assert verdicts("bid-limits", bids) == [BAD, OK]


def test_the_early_cap_rises_after_twelve_and_twenty_four_months():
    cases = [("2010-03-31", 500), ("2010-04-01", 750), ("2011-03-31", 750), ("2011-04-01", 1000)]
    bids = [{"trading_day": day, "product": "energy", "price": f"{cap}{c}"} for day, cap in cases for c in ("", ".01")]
    assert verdicts("bid-limits", bids, edition="early", section_effective="2009-04-01") == [OK, BAD] * 4


def test_the_early_edition_does_not_guess_its_first_day():
    def early(price):
        return outcome(example("bid-limits", DAY, {"edition": "early"}, product="energy", price=price))

    assert [early(price) for price in ("500", "-30", "500.01")] == [
        (OK, []),
        (OK, []),
        (UNKNOWN, ["section_effective"]),
    ]
    assert [early("1000.01"), early("-30.01")] == [(BAD, "39.6.1.1"), (LEAD, "39.6.1.4")]


def test_the_caps_are_those_that_the_reference_levels_use():
    def value(pack, name):
        return shipped().versions(pack)[-1].parameters[name]

    for name in ("soft_cap", "hard_cap", "caps_start"):
        assert value("bid_limits", name) == value("default_energy_bids", name)
    assert value("registered_costs", "cost_percent") == value("commitment_costs", "registered_cap_percent")


@pytest.mark.parametrize(
    ("edition", "cells", "limit"),
    [
        ("later", {}, "6000.00"),
        ("later", {"component": "transition", "lower_projected_cost": "3000"}, "1500.00"),
        ("later", {"component": "transition", "lower_projected_cost": "4500"}, "0.00"),
        ("early", {"local_capacity_area": "yes"}, "8000.00"),
        ("early", {"local_capacity_area": "no", "component": "minimum_load"}, "16000.00"),
    ],
)
def test_a_registered_cost_is_a_share_of_the_projected_cost(edition, cells, limit):
    cost = DAY | {"component": "start_up", "projected_cost": "4000"} | cells
    found = rows(
        "registered-costs", [cost | {"registered_cost": c} for c in (limit, f"{limit[:-1]}1")], edition=edition
    )
    assert [(row["verdict"], row["limit"]) for row in found.values()] == [(OK, limit), (BAD, limit)]


def test_a_registered_minimum_load_cost_is_within_the_hard_cap():
    cost = DAY | {"component": "minimum_load", "projected_cost": "4000", "pmin": "2", "registered_cost": "4000.01"}
    table = [cost | {"registered_cost": "4000"}, cost, cost | {"configuration": "1X1"}, cost | {"pmin": ""}]
    assert verdicts("registered-costs", table) == [OK, BAD, OK, UNKNOWN]


@pytest.mark.parametrize(
    ("index", "cells", "expected"),
    [
        (0, {"down_time": 1, "registered_down_time": 1}, (BAD, "30.7.8(a)")),
        (1, {"down_time": 241}, (BAD, "30.7.8(b)")),
        (1, {"registered_pairs": 3}, (BAD, "30.7.8(b)")),
        (1, {"start_up_time": 61}, (BAD, "30.7.8(c)")),
        (1, {"start_up_time": 31}, (OK, [])),
        (1, {"start_up_time": 30}, (BAD, "30.7.8(d)")),
        (0, {"bid": "0"}, (OK, [])),
        (0, {"bid": "-0.01"}, (BAD, "30.7.9(c)")),
        (1, {"bid": "1000.01"}, (OK, [])),
        (1, {"bid": "1000"}, (BAD, "30.7.9(d)")),
        (1, {"bid": "2000.01"}, (BAD, "30.7.9(e)")),
        (1, {"methodology": "registered"}, (OK, [])),
        (1, {"methodology": "registered", "bid": "1999.99"}, (LEAD, "30.7.9(f)")),
        (0, {"reliability_demand_response": "yes"}, (BAD, "30.7.9(h)")),
        (1, {"default_bid": ""}, (UNKNOWN, ["default_bid"])),
        (1, {"default_bid": "", "start_up_time": 61}, (BAD, "30.7.8(c)")),
    ],
)
def test_a_start_up_staircase(index, cells, expected):
    table = staircase(2)
    assert verdicts("start-up-bids", table) == [OK, OK]
    table[index] |= cells
    assert outcome(rows("start-up-bids", table[::-1])[f"P{index}"]) == expected


def staircase(pairs):
    return [
        {"id": f"P{n}", "resource": "A", **DAY, "methodology": "proxy", "registered_pairs": pairs}
        | dict.fromkeys(["down_time", "registered_down_time"], 240 * n)
        | dict.fromkeys(["start_up_time", "registered_start_up_time"], 30 * (n + 1))
        | dict.fromkeys(["bid", "default_bid"], 1000 * (n + 1))
        for n in range(pairs)
    ]


def test_a_start_up_bid_has_at_most_four_pairs():
    assert verdicts("start-up-bids", staircase(4)) == [OK] * 4
    assert verdicts("start-up-bids", staircase(5)) == [BAD] * 5


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"bid": "375"}, (OK, [])),
        ({"bid": "375.01"}, (BAD, "30.7.10.1(a)")),
        ({"bid": "0"}, (OK, [])),
        ({"bid": "-0.01"}, (BAD, "30.7.10.1(a)")),
        ({"bid": "375", "methodology": "registered"}, (OK, [])),
        ({"bid": "374.99", "methodology": "registered"}, (BAD, "30.7.10.1(b)")),
        ({"bid": "20000", "default_bid": "20000"}, (OK, [])),
        ({"bid": "20000.01", "default_bid": "20000"}, (LEAD, "39.6.1.1.3")),
        ({"bid": "20000.01"}, (BAD, "30.7.10.1(a)")),
        ({"bid": "30000", "default_bid": "30000", "trading_day": "2021-03-19"}, (OK, [])),
        ({"pmin": ""}, (UNKNOWN, ["pmin"])),
        ({"component": "transition", "bid": "375"}, (OK, [])),
        ({"component": "transition", "bid": "375.01"}, (BAD, "30.7.11(b)")),
        ({"component": "transition", "bid": "-0.01"}, (BAD, "30.7.11(a)")),
        ({"component": "transition", "bid": "374.99", "methodology": "registered"}, (BAD, "30.7.11(c)")),
        ({"component": "shut down", "bid": "0"}, (OK, [])),
        ({"component": "shut down", "bid": "-0.01"}, (BAD, "30.7.9(i)")),
    ],
)
def test_minimum_load_and_transition_bids(cells, expected):
    assert outcome(example("commitment-bids", sound("commitment-bids"), **cells)) == expected


@pytest.mark.parametrize(
    ("name", "within", "beyond", "section"),
    [
        ("max_energy_limit", "380", "379.99", "30.5.6.1(i)"),
        ("min_energy_limit", "300", "300.01", "30.5.6.1(i)"),
        ("max_charge_limit", "380", "379.99", "30.5.6.1(ii)"),
        ("min_charge_limit", "300", "300.01", "30.5.6.1(ii)"),
        ("min_target", "380", "380.01", "30.5.6.1(iii)"),
        ("adequacy_minimum", "380", "380.01", "30.5.6.1(iv)"),
        ("service_minimum", "380", "380.01", "30.5.6.1(v)"),
        ("service_maximum", "300", "299.99", "30.5.6.1(v)"),
        ("regulation_energy_management", "no", "yes", "30.5.6.1"),
        ("market", "RTM", "DAM", "30.5.6.1"),
    ],
)
def test_targets_of_300_to_380_mwh(name, within, beyond, section):
    found = [example("state-of-charge", sound("state-of-charge"), **{name: cell}) for cell in (within, beyond, "")]
    assert list(map(outcome, found)) == [(OK, []), (BAD, section), (UNKNOWN, [name])]


def test_a_day_before_our_text_is_not_judged():
    table = [sound("state-of-charge") | {"id": day, "trading_day": day} for day in ("2021-12-14", "2021-12-15")]
    assert verdicts("state-of-charge", table) == [UNKNOWN, OK]


def test_hybrid_limits_cover_72_intervals_even_as_the_clocks_go_back():
    first = datetime.fromisoformat("2025-11-02T00:00-07:00")
    usual = sound("hybrid-limits") | {"look_ahead_start": first.isoformat(), "end": ""}
    table = [usual | {"id": n, "start": (first + timedelta(minutes=5 * n)).isoformat()} for n in range(72)]
    assert verdicts("hybrid-limits", table) == [OK] * 72
    assert verdicts("hybrid-limits", table[:-1]) == [BAD] + [OK] * 70
    gap = rows("hybrid-limits", table[:24] + table[25:])["0"]
    assert "1 of its 5-minute intervals, first at Nov 2, 2025 01:00 PST" in gap["working"][0]


def test_hybrid_limits_are_in_order_in_real_time_and_within_the_bids():
    usual = sound("hybrid-limits") | {"end": "2025-07-15T18:00-07:00"}
    changes = [{"lower_limit": 100}, {"lower_limit": 100.01}, {"market": "DAM"}, {"upper_limit": 100.01}]
    changes += [{"lower_limit": -50}, {"lower_limit": -50.01}]
    assert [example("hybrid-limits", usual, **each)["verdict"] for each in changes] == [OK, BAD, BAD, LEAD, OK, LEAD]


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [
        ({}, OK),
        ({"pmin": "45"}, BAD),
        ({"pmin": "44.98"}, BAD),
        ({"elected_on": "2024-12-31"}, OK),
        ({"elected_on": "2025-01-01"}, BAD),
        ({"methodology": "registered", "use_limited": "yes"}, OK),
        ({"methodology": "registered", "use_limited": "no"}, BAD),
        ({"methodology": "registered", "use_limited": ""}, UNKNOWN),
        ({"energy_bid": "82.41"}, LEAD),
        ({"energy_bid": "82.41", "caiso_bid_used": "82.41"}, BAD),
        ({"calculated_energy_bid": ""}, UNKNOWN),
    ],
)
def test_a_constrained_output_generator(cells, verdict):
    assert example("constrained-output", sound("constrained-output"), **cells)["verdict"] == verdict


@pytest.mark.parametrize(
    ("count", "cells", "verdict"),
    [
        (1, {}, BAD),
        (2, {}, OK),
        (10, {}, OK),
        (11, {}, BAD),
        (6, {"upward_transitions": 5}, OK),
        (7, {"upward_transitions": 2, "downward_transitions": 2}, OK),
        (7, {"upward_transitions": 3}, BAD),
        (7, {"downward_transitions": 3}, BAD),
        (2, {"ramp_segments": 0}, BAD),
        (2, {"ramp_segments": 2}, OK),
        (2, {"reserve_ramp_segments": 3}, BAD),
    ],
)
def test_multi_stage_configurations(count, cells, verdict):
    table = [sound("multi-stage") | {"id": n, "configuration": f"C{n}"} | cells for n in range(count)]
    assert verdicts("multi-stage", table) == [verdict] * count


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({}, (OK, [])),
        ({"submitted_on": "2025-02-15"}, (BAD, "27.8.1")),
        ({"previous_change_on": "2025-01-02"}, (BAD, "27.8.3")),
        ({"previous_change_on": ""}, (UNKNOWN, ["previous_change_on"])),
        ({"previous_change_on": "", "change": "registration"}, (OK, [])),
        *(
            ({"submitted_on": "2025-03-01", "change": "ramp_rate", "old_value": 30, "new_value": new}, expected)
            for new, expected in [(15, (OK, [])), (14.9, (BAD, "27.8.1")), (60, (OK, [])), (60.1, (BAD, "27.8.1"))]
        ),
    ],
)
def test_a_change_needs_16_days_of_notice_and_60_since_the_last(cells, expected):
    dates = {"submitted_on": "2025-02-14", "effective_on": "2025-03-02", "previous_change_on": "2025-01-01"}
    assert outcome(example("multi-stage-changes", dates | {"change": "transition"}, **cells)) == expected


@pytest.mark.parametrize("name", ["start-up-bids", "multi-stage", "hybrid-limits"])
def test_a_group_that_a_nameless_row_might_belong_to_is_not_compliant(name):
    table = sample(name)
    assert OK in verdicts(name, table)
    assert OK not in verdicts(name, [*table, *({**row, "id": f"x{row['id']}", "resource": ""} for row in table)])


def test_the_check_and_the_proceeding_agree_on_the_limits_of_27_8():
    check, case = (shipped().versions(name)[-1].parameters for name in ("multi_stage", "multi_stage_registration"))
    renamed = {"unlimited_up_to": "most_unrestricted_configurations", "days_between_changes": "waiting_days"}
    renamed |= {f"{end}_segments": f"{end}_ramp_segments" for end in ("fewest", "most")}
    case = {**case, "material_factor": case["material_above_percent"] / 100}
    assert check == {name: case[renamed.get(name, name)] for name in check}
