"""The calculator against cases worked by hand from 30.4.6.2.2, and against trying every schedule."""

import random
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby, product

import pytest
from pydantic import ValidationError

from rules.errors import InputError
from rules.library import shipped
from rules.opportunity.calculator import opportunity_costs
from rules.opportunity.inputs import OpportunityFile

UNIT = {"pmin": 50, "pmax": 100, "variable_cost": 30, "min_load_cost": 2000, "start_cost": 300}
LMPS = [20, 50, 60, 30, 55, 45, 10, 10, 10, 48, 20, 20]


def limit(kind, remaining, first=None, last=None, **more):
    return {
        "id": f"{kind} {first} {last}",
        "kind": kind,
        "remaining": remaining,
        "first_hour": first,
        "last_hour": last,
    } | more


def solve(*limits, lmps=LMPS, margin=0, seconds=60, **unit):
    file = {"resource": UNIT | unit, "lmps": lmps, "margin_percent": margin, "limits": limits}
    return opportunity_costs(OpportunityFile.model_validate(file), shipped(), seconds=seconds)


def figures(result):
    return result.profit, [each.cost for each in result.limits]


@pytest.mark.parametrize(
    ("starts", "margin", "profit", "cost"),
    [(4, 0, 7400, 0), (3, 0, 7400, 200), (2, 0, 7200, 1000), (1, 0, 6200, 6200), (3, 10, 7200, 1000), (0, 0, 0, None)],
)
def test_a_limit_on_starts(starts, margin, profit, cost):
    assert figures(solve(limit("starts", starts), margin=margin)) == (profit, [cost])


@pytest.mark.parametrize(
    ("hours", "profit", "cost"), [(5, 6400, 0), (4, 6400, 2700), (3, 3700, 0), (2, 3700, 3700), (1, 0, 0)]
)
def test_the_cost_of_run_hours_does_not_rise_steadily(hours, profit, cost):
    assert figures(solve(limit("run_hours", hours), min_up_hours=2)) == (profit, [cost])


def test_monthly_limits_inside_a_yearly_one_are_not_added():
    months = limit("run_hours", 3, 1, 6, period="monthly"), limit("run_hours", 3, 7, 12, period="monthly")
    result = solve(*months, limit("run_hours", 4, period="annual"))
    assert figures(result) == (6400, [1500, 0, 1000])
    assert [each.sets_adder for each in result.limits] == [True, False, False]
    assert result.adders == {"run_hours": 1500}
    assert list(result.schedule.runs()) == [(1, 2), (4, 4), (9, 9)]


def test_a_limit_on_energy_costs_the_margin_of_the_last_mwh():
    # Hour 3 runs at 100 MW, and hour 2 at the 80 that are left, where a MWh earns 50 - 30.
    assert figures(solve(limit("energy", 180), lmps=LMPS[:4])) == (2500 + 1100 - 300, [20])


def test_transitions_derive_from_starts():
    stages = [{"name": "1x1", "starts": 1}, {"name": "1x1 fired", "starts": 1}, {"name": "2x1", "starts": 2}]
    result = solve(limit("starts", 5), configurations=stages)  # two runs of two starts each
    assert figures(result) == (7200, [500])
    assert [each.line.value for each in result.transitions] == [0, 500, 500]
    assert "multi_stage" in result.readings


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"limits": [limit("starts", 1, 1, 13)]}, "is hour 13, but the prices cover only 12 hours"),
        ({"limits": [limit("starts", 1, 5, 4)]}, "is before first_hour"),
        ({"limits": [limit("starts", 1)] * 2}, "twice"),
        ({"lmps": [20, None, 30, None]}, "Hours with no price: 2, 4"),
        ({"lmps": []}, "give either lmps"),
        ({"pmin": 101}, "is above pmax"),
        ({"seconds": 0}, "not proved in the time allowed"),
    ],
)
def test_bad_input_is_named(given, said):
    with pytest.raises((InputError, ValidationError), match=said):
        solve(*given.get("limits", [limit("starts", 2)]), **{k: v for k, v in given.items() if k != "limits"})


def schedules(unit, lmps):
    """Every output in whole MW, with its starts and profit. With whole limits, some best schedule is among them."""
    for mw in product([0, *range(unit["pmin"], unit["pmax"] + 1)], repeat=len(lmps)):
        runs = [(on, len(list(run))) for on, run in groupby(mw, bool)]
        least = {True: unit["min_up_hours"], False: unit["min_down_hours"]}
        if any(length < least[on] for n, (on, length) in enumerate(runs[:-1]) if on or n):
            continue
        starts = [bool(now and not before) for before, now in zip((0, *mw), mw, strict=False)]
        profit = 0
        for hour, output in enumerate(mw):
            costs = [unit, *(each for each in unit["later_costs"] if each["first_hour"] <= hour + 1)][-1]
            if output:
                profit += lmps[hour] * output - costs["min_load_cost"] - starts[hour] * costs["start_cost"]
                profit -= costs["variable_cost"] * (output - unit["pmin"])
        yield profit, {"starts": starts, "run_hours": [bool(each) for each in mw], "energy": mw}


def by_brute_force(unit, lmps, limits):
    every = sorted(schedules(unit, lmps), key=lambda each: -each[0])

    def best(lowered):
        caps = [(each, window) for each in limits for window in (each, *each["further_windows"])]
        return next(
            profit
            for profit, use in every
            if all(
                sum(use[each["kind"]][w["first_hour"] - 1 : w["last_hour"]]) <= w["remaining"] - (each is lowered)
                for each, w in caps
            )
        )

    left = [min(window["remaining"] for window in (each, *each["further_windows"])) for each in limits]
    return best(None), [best(None) - best(each) if some else None for each, some in zip(limits, left, strict=True)]


@pytest.mark.parametrize("seed", range(120))
def test_no_schedule_beats_the_calculator(seed):
    dice = random.Random(seed)
    span, hours = dice.choice([(0, 10), (0, 9), (1, 7), (2, 5)])
    pmin, scale = dice.randint(1, 3), dice.choice([1, 100])

    def costs():
        most = {"variable_cost": 30, "min_load_cost": 50, "start_cost": 40}
        return {name: dice.randint(0, top) * scale for name, top in most.items()}

    def window(kind):
        most = {"starts": 3, "run_hours": hours - 2, "energy": (pmin + span) * (hours - 2)}[kind]
        first = dice.choice([1, dice.randint(1, hours)])
        last = dice.choice([hours, dice.randint(first, hours)])
        return {"remaining": dice.randint(seed % 5 > 0, most), "first_hour": first, "last_hour": last}

    unit = {"pmin": pmin, "pmax": pmin + span, "min_up_hours": dice.randint(1, 4), "min_down_hours": dice.randint(1, 3)}
    unit |= costs() | {"later_costs": [costs() | {"first_hour": dice.randint(2, hours)}] * dice.randint(0, 1)}
    lmps = [Decimal(dice.randint(-3000, 9000) * scale) / 100 for _ in range(hours)]
    limits = [
        {"id": str(n), "kind": kind, **window(kind), "further_windows": [window(kind)] * dice.randint(0, 1)}
        for n, kind in enumerate(dice.choices(["starts", "run_hours", "energy"], k=dice.randint(1, 3)))
    ]
    assert figures(solve(*limits, lmps=lmps, **unit)) == by_brute_force(unit, lmps, limits)


def by_filling_each_commitment(unit, lmps, limits):
    """Where limits on energy nest, the best output for given hours fills the dearest first."""
    idle = unit | {"pmin": 1, "pmax": 1, "variable_cost": 0, "later_costs": []}
    every = [(profit, use["run_hours"]) for profit, use in schedules(idle, [p * unit["pmin"] for p in lmps])]
    covering = [
        [n for n, e in enumerate(limits) if e["first_hour"] <= h + 1 <= e["last_hour"]] for h in range(len(lmps))
    ]
    dearest = sorted((h for h, p in enumerate(lmps) if p > unit["variable_cost"]), key=lambda h: -lmps[h])

    def profits(lowered):
        for profit, on in every:
            left = [
                each["remaining"]
                - (each is lowered)
                - unit["pmin"] * sum(on[each["first_hour"] - 1 : each["last_hour"]])
                for each in limits
            ]
            if min(left) < 0:
                continue
            above = 0
            for hour in dearest:
                mw = on[hour] * min(unit["pmax"] - unit["pmin"], *(left[n] for n in covering[hour]))
                above += mw * (lmps[hour] - unit["variable_cost"])
                for n in covering[hour]:
                    left[n] -= mw
            yield profit + above

    def cents(amount):
        return Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP)

    best = max(profits(None))
    return cents(best), [cents(best - max(profits(each))) for each in limits]


@pytest.mark.parametrize("seed", range(25))
def test_no_schedule_beats_the_calculator_under_monthly_and_yearly_limits_on_energy(seed):
    dice = random.Random(seed)
    pmin, span = (Decimal(dice.randint(10**5, 6 * 10**5)).scaleb(-4) for _ in range(2))
    unit = UNIT | {"pmin": pmin, "pmax": pmin + span, "min_load_cost": int(pmin) * dice.randint(25, 45)}
    unit |= {"min_up_hours": dice.randint(1, 5), "min_down_hours": dice.randint(1, 3)}
    lmps = [Decimal(dice.choice([50, dice.randint(20, 80)])) for _ in range(12)]  # with many ties
    months = [limit("energy", dice.randint(int(pmin), int(4 * (pmin + span))), h, h + 3) for h in (1, 5, 9)]
    limits = [limit("energy", sum(each["remaining"] for each in months) * 5 // 6, 1, 12), *months]
    assert figures(solve(*limits, lmps=lmps, **unit)) == by_filling_each_commitment(unit, lmps, limits)
