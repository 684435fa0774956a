"""Days small enough to work out on paper."""

import re
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

from rules.errors import InputError
from rules.markets.clearing import clear
from rules.markets.day import MarketDay
from rules.markets.network import shift_factors
from rules.markets.periods import first_hours, real_time
from rules.markets.result import Result, Stopped
from tests.small_days import day_of, line, random_day, unit


def mw(result, name):
    return [row.mw for row in result.schedule if row.resource == name]


def prices(result, node="A"):
    return [lmp.price for lmp in result.lmps if lmp.node == node]


def pocket(price=80, **fields):
    return day_of({"B": [100]}, [unit("far", 20, 500), unit("near", price, 30, "B")], [line("AB", 60)], **fields)


@pytest.mark.parametrize(("market", "penalty"), [("DAM", 5000), ("RTM", 1500)])
def test_a_relaxed_constraint_is_priced_at_the_maximum_bid(market, penalty):
    day = pocket(market=market)
    result = clear(day)
    assert (prices(result, "A"), prices(result, "B"), result.objective) == ([20], [1020], 3800)
    (relaxed,), (constraint,) = result.relaxations, result.constraints
    assert (relaxed.name, relaxed.mw, relaxed.scheduling_price, relaxed.pricing_price) == ("AB", 10, penalty, 1000)
    assert (constraint.flow_mw, constraint.limit_mw, constraint.shadow_price) == (70, 60, 1000)
    assert shift_factors(day, constraint) == {"A": 1, "B": 0}
    assert "not CAISO's" in result.statement
    assert Result.model_validate_json(result.model_dump_json()) == result


def test_redispatch_is_used_up_to_the_scheduling_price_and_then_sets_the_price():
    assert (mw(clear(pocket(3000)), "near"), prices(clear(pocket(3000)), "B")) == ([30], [3000])
    assert mw(clear(pocket(3000, market="RTM")), "near") == [0]
    assert prices(clear(pocket(maximum_price=2000)), "B") == [2020]


def test_only_the_most_limiting_contingency_is_priced():
    branches = [line("AB1", 40), line("AB2", reactance=2), line("AB3")]
    lost = {"contingencies": [{"id": f"lose {n}", "branches": [f"AB{n}"]} for n in (2, 3)]}
    result = clear(day_of({"B": [120]}, [unit("far", 20, 500)], branches, lost))
    assert [(each.contingency, each.mw) for each in result.relaxations] == [("lose 3", 40)]
    assert prices(result, "B") == [Decimal("686.66667")]  # two thirds of a MW take the branch


@pytest.mark.parametrize(("reactance", "dear"), [(0.01, 0), (0.03, 100)])
def test_a_bid_under_two_percent_effective_does_not_manage_congestion(reactance, dear):
    branches = [line("AB weak", 0, 1 - reactance), line("AB strong", reactance=reactance)]
    result = clear(day_of({"B": [100]}, [unit("far", 20), unit("near", 30, node="B")], branches))
    assert (mw(result, "near"), bool(result.notes)) == ([dear], not dear)


def test_the_threshold_does_not_hide_a_small_load_pocket():
    resources = [unit("far", 20, 20_000), unit("near", 80, node="B")]
    result = clear(day_of({"A": [9_900], "B": [100]}, resources, [line("AB", 60)]))
    assert (mw(result, "near"), prices(result, "A"), prices(result, "B")) == ([40], [20], [80])
    assert result.lmps[0].energy == Decimal("20.6")


def test_losses_and_lap_prices():
    fields = pocket().model_dump() | {
        "loads": [{"lap": "L", "mw": 100}],
        "laps": [{"id": "L", "factors": {"A": 1, "B": 3}}],
    }
    congested = clear(MarketDay.model_validate(fields))
    assert [(each.price, each.energy, each.congestion) for each in congested.lap_prices] == [(65, 65, 0)]
    fields["network"] = {"nodes": [{"id": "A", "loss_factor": -0.2}, {"id": "B"}], "branches": [line("AB")]}
    lossy = clear(MarketDay.model_validate(fields))
    assert [(each.price, each.energy, each.loss) for each in lossy.lmps] == [(20, 25, -5), (25, 25, 0)]
    assert mw(lossy, "far") == [Decimal("118.75")]  # 25 at its own node, and 75 / 0.8


def test_outages_and_adjusted_limits_hold_in_their_intervals():
    changes = [
        {"branch": "AB1", "intervals": [3], "percent": 50},
        {"branch": "AB1", "intervals": [4], "enforced": False},
    ]
    outages = [{"branch": "AB2", "intervals": [2]}, {"branch": "BC", "intervals": [2]}]
    resources, branches = [unit("far", 20), unit("near", 80, node="B")], [line("AB1", 40), line("AB2"), line("BC")]
    result = clear(day_of({"B": [100] * 4}, resources, branches, {"adjustments": changes}, outages=outages))
    assert mw(result, "far") == [80, 40, 40, 100]
    assert [(lmp.price, lmp.priced_at) for lmp in result.lmps if lmp.node == "C"][:2] == [(80, ""), (80, "B")]


def test_an_outage_overrides_the_minimum_up_time():
    resources = [unit("slow", 10, pmin=50, min_up_hours=4, ramp_down=0.1, no_load=500), unit("dear", 90)]
    assert mw(clear(day_of([100] * 3, resources, outages=[{"resource": "slow", "intervals": [2]}])), "slow") == [
        100,
        0,
        100,
    ]


@pytest.mark.parametrize(("when", "hours"), [("2025-03-09", 23), ("2025-07-01", 24), ("2025-11-02", 25)])
def test_a_trading_day_has_its_own_hours(when, hours):
    day = day_of([10], [unit("only", 20)], intervals=[], trading_day=date.fromisoformat(when))
    assert clear(day).objective == 200 * hours
    assert len({interval.start for interval in real_time(day, clear(day), 15).intervals}) == hours * 4


def test_a_start_costs_more_after_longer_off():
    starts = [{"cost": 100}, {"hours_off": 2, "cost": 700}]
    resource = unit("only", 10, pmin=10, start=starts, initial={"hours": 1})
    result = clear(day_of([20, 0, 20, 0, 0, 20], [resource]), gap=0)
    assert [row.start_up_cost for row in result.schedule] == [100, 0, 100, 0, 0, 700]


def test_a_shortfall_is_named_and_priced_at_the_maximum_bid():
    result = clear(day_of([50, 130], [unit("only", 20)]))
    assert (prices(result), [(r.kind, r.interval, r.mw) for r in result.relaxations]) == (
        [20, 1000],
        [("shortfall", 2, 30)],
    )
    assert "by up to 30 MW in interval 2" in result.notes[0]


@pytest.mark.parametrize(("right", "output", "kind"), [(False, 60, "self_schedule"), (True, 90, "transmission")])
def test_a_self_schedule_is_cut_before_a_constraint_unless_it_is_an_existing_right(right, output, kind):
    resources = [unit("own", 500, self_schedule=90, existing_right=right), unit("near", 30, node="B")]
    result = clear(day_of({"B": [100]}, resources, [line("AB", 60)]))
    assert (mw(result, "own"), [(r.kind, r.mw) for r in result.relaxations]) == ([output], [(kind, 30)])
    assert (result.objective, prices(result)) == (30 * (100 - output), [-970 if right else -150])


def test_reserves_have_their_opportunity_cost_and_a_scarcity_value():
    spin = {"service": "spinning_reserve", "mw": 30}
    resources = [unit("cheap", 20, reserves=[spin]), unit("dear", 50)]
    result = clear(day_of([120, 120], resources, reserves=[spin | {"mw": [10, 40]}]))
    assert (mw(result, "cheap"), [each.price for each in result.reserve_prices]) == ([90, 70], [30, 100])


def test_a_better_service_stands_in_and_only_non_spinning_comes_from_a_unit_that_is_off():
    quick = unit("quick", 99, no_load=999, reserves=[{"service": "non_spinning_reserve", "mw": 10, "price": 1}])
    offers = [{"service": service, "mw": 50, "price": 4} for service in ("regulation_up", "regulation_down")]
    needs = [{"service": "non_spinning_reserve", "mw": 25}, {"service": "regulation_down", "mw": 5}]
    result = clear(day_of([50], [quick, unit("base", 20, reserves=offers)], reserves=needs), gap=0)
    awards = [(False, {"non_spinning_reserve": 10}), (True, {"regulation_up": 15, "regulation_down": 5})]
    assert [(row.on, row.reserves) for row in result.schedule] == awards


def test_storage_moves_energy_and_never_charges_while_it_discharges():
    store = unit("store", 0, 50, pmin=-50, storage={"max_mwh": 32, "efficiency": 0.8})
    result = clear(day_of([20, 150], [store, unit("cheap", 10), unit("dear", 100)]), gap=0)
    assert (mw(result, "store"), [row.stored_mwh for row in result.schedule[:2]]) == ([-40, 32], [32, 0])
    full = store | {"storage": {"max_mwh": 32, "initial_mwh": 32, "final_mwh": 32, "efficiency": 0.8}}
    result = clear(day_of([20], [full, unit("paid to run", -50)]), gap=0)
    assert (mw(result, "store"), prices(result)) == ([0], [-50])


def test_real_time_keeps_the_commitments_and_ramps_by_the_minute():
    slow = unit("slow", 20, pmin=10, ramp_up=2, no_load=200, initial={"on": True, "mw": 40})
    day = day_of([40, 70], [slow, unit("fast", 90, must_run=True), unit("idle", 30, start=5000)])
    later = real_time(day, clear(day, gap=0), 5, [2])
    result = clear(later)
    assert (later.market, mw(result, "slow")[:4], set(mw(result, "idle"))) == ("RTM", [50, 60, 70, 70], {0})
    assert (prices(result)[:2], prices(result)[-1]) == ([90, 90], 20)
    assert first_hours(day, 1).loads[0].mw == (40,)


def test_a_start_is_kept_unless_it_is_beaten_or_does_not_suit_the_day():
    day = random_day(0)
    best = clear(day, gap=0)
    assert clear(day, gap=0.9, start=best).objective == best.objective
    assert clear(day, gap=0, start=clear(pocket())).objective == best.objective


def test_a_run_with_no_schedule_says_so():
    with pytest.raises(Stopped, match="stopped before it found any schedule"):
        clear(random_day(0), progress=lambda now: True)


_HELD = {"initial": {"on": False, "hours": 1}, "min_down_hours": 3}
_SPIN = [{"service": "spinning_reserve", "mw": 5}]


@pytest.mark.parametrize(
    ("day", "message"),
    [
        (
            day_of({"A": [5], "C": [7]}, [unit("G", 1)], [line("BC")]),
            "7 MW of load and no supply. It is made of nodes B, C",
        ),
        (day_of([50, 130], [unit("G", 1)], penalties=False), "in interval 2, supply falls 30 MW short of load"),
        (day_of([5], [unit("G", 1, pmin=9, must_run=True)], penalties=False), "exceeds load by 4 MW"),
        (day_of([5], [unit("G", 1)], reserves=_SPIN, penalties=False), "Spinning Reserve falls 5 MW short"),
        (pocket(penalties=False), "in interval 1, branch AB must carry 10 MW more than its limit"),
        (day_of([5], [unit("G", 1, must_run=True, **_HELD)]), "G must run, but has not met its minimum down time"),
        (day_of([5], [unit("G", 1, must_run=True, lower_mw=90, ramp_up=1)]), "no schedule of G meets its own limits"),
    ],
)
def test_an_infeasible_day_names_its_cause(day, message):
    with pytest.raises(InputError, match=re.escape(message)):
        clear(day)


def test_reading_a_day_does_not_load_the_solver():
    code = (
        "import sys, rules.api, rules.markets.reading; sys.exit(bool({'highspy', 'scipy', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
