"""One hour of 150 MW. BASE gives 100 MW at $20, and one of two units with a PMin of 20 MW gives the other 50.

AUDITED costs 1,000 + 30 x 40 = $2,200 at its supported bid. RIVAL costs 1,000 + 30 x 50 = $2,500.
"""

from decimal import Decimal

import pytest

from rules.errors import InputError
from rules.markets import runs
from rules.markets.day import MarketDay
from rules.markets.impact import Impact, compare
from rules.markets.levels import SupportedBid, with_supported
from rules.markets.runs import impact_of
from tests.rules.markets.tangled_days import tangled_day

SUPPORTED = [SupportedBid(resource="AUDITED", minimum_load_cost=1000)]


def market(minimum_load_cost):
    def unit(name, pmin, cost, price):
        bid = {"minimum_load_cost": cost, "energy": [{"to_mw": 100, "price": price}]}
        return {"id": name, "node": "N", "pmin": pmin, "pmax": 100, "bids": [bid]}

    units = [unit("BASE", 0, 0, 20), unit("AUDITED", 20, minimum_load_cost, 40), unit("RIVAL", 20, 1000, 50)]
    day = {"intervals": [{}], "network": {"nodes": [{"id": "N"}]}, "loads": [{"node": "N", "mw": 150}]}
    return MarketDay.model_validate(day | {"resources": units})


def told(figure):
    return figure.change, figure.low, figure.high, figure.finding


def with_gaps(day, first, second, **changes):
    exact = impact_of(day, SUPPORTED, gap=0)

    def loosened(run, gap, **more):
        fields = {"bound": run.result.objective - gap, "status": "within_gap"} | more
        return run.model_copy(update={"result": run.result.model_copy(update=fields)})

    sides = loosened(exact.as_bid, first, **changes), loosened(exact.supported, second)
    return compare(day, sides[0], with_supported(day, SUPPORTED), sides[1])


def test_a_bid_that_puts_a_dearer_unit_on():
    impact = impact_of(market(1400), SUPPORTED, gap=0)
    assert told(impact.production_cost) == (300, 300, 300, "measured")
    assert told(impact.load_payments) == (1500, 1500, 1500, "measured")
    assert (impact.uplift.as_bid, impact.uplift.supported) == (0, 200)
    assert [(each.resource, each.only_as_bid, each.only_supported) for each in impact.resources] == [
        ("AUDITED", (), (1,)),
        ("RIVAL", (1,), ()),
    ]
    assert [(each.as_bid, each.supported) for each in impact.prices] == [(50, 40)]
    assert Impact.model_validate_json(impact.model_dump_json()) == impact


def test_a_bid_that_changes_no_schedule_shows_only_as_uplift():
    impact = impact_of(market(1250), SUPPORTED, gap=0)
    assert {impact.production_cost.finding, impact.load_payments.finding, impact.price_finding} == {"unchanged"}
    assert (impact.commitment_finding, impact.bid_cost.change, impact.uplift.change) == ("unchanged", 250, 250)


def test_a_gap_bounds_cost_but_not_prices():
    impact = with_gaps(market(1400), 299, 50)
    assert told(impact.production_cost) == (300, 1, 350, "measured")
    assert told(impact.load_payments) == (1500, None, None, "indicative")
    assert "bounds cost, but not prices" in impact.price_statement


def test_a_change_within_the_gaps_is_too_small_to_tell_and_so_is_all_that_follows_from_it():
    impact = with_gaps(market(1400), 400, 50)
    assert told(impact.production_cost) == (300, 0, 350, "too_small_to_tell")
    assert {impact.load_payments.finding, impact.price_finding, impact.commitment_finding} == {"too_small_to_tell"}
    assert impact.load_payments.statement.startswith("Too small to tell.")


def test_no_change_is_not_claimed_while_there_is_a_gap():
    impact = with_gaps(market(1250), 0, 5)
    assert told(impact.production_cost) == (0, 0, 5, "too_small_to_tell")
    assert told(impact.bid_cost) == (250, 250, 255, "measured")


def test_unequal_penalties_leave_no_range_and_a_stopped_run_is_named():
    impact = with_gaps(market(1400), 10, 0, penalty_cost=Decimal(5000), status="stopped")
    assert told(impact.production_cost) == (300, None, None, "indicative")
    assert impact.notes == ("The run as bid stopped at its time limit, with a gap of $10.00.",)


def test_a_supported_level_never_raises_a_bid():
    impact = impact_of(market(900), SUPPORTED)
    assert impact.as_bid == impact.supported
    assert "nothing to price" in impact.notes[0]


def test_a_poor_first_schedule_is_replaced_by_starting_from_the_other(monkeypatch):
    clear = runs.clear

    def poor_unless_started(day, *, start, **terms):
        if start:
            return clear(day, start=start, **terms)
        off = MarketDay.model_validate(dict(day) | {"commitments": [{"resource": "AUDITED", "on": False}]})
        return clear(off).model_copy(update={"status": "within_gap", "bound": Decimal(4000)})

    monkeypatch.setattr(runs, "clear", poor_unless_started)
    impact = impact_of(market(1250), SUPPORTED, gap=0)
    assert (impact.as_bid.result.objective, impact.production_cost.change) == (2000 + 1250 + 1200, 0)


def test_levels_hold_only_in_their_intervals_and_at_each_time_off():
    day = tangled_day(1)
    own = {"start_up": [{"cost": 100}, {"hours_off": 4, "cost": 500}]}
    day = MarketDay.model_validate(
        dict(day)
        | {"resources": [{"id": "G", "node": "A", "pmax": 0, "bids": [own]}], "outages": [], "commitments": []}
    )
    level = SupportedBid(resource="G", intervals=[2], start_up=[{"cost": 200}, {"hours_off": 8, "cost": 600}])
    (unit,) = with_supported(day, [level]).resources
    assert [(step.hours_off, step.cost) for step in unit.bid_in(2).start_up] == [(0, 100), (4, 200), (8, 500)]
    assert unit.bid_in(1).start_up == day.resources[0].bids[0].start_up


@pytest.mark.parametrize(
    ("level", "said"),
    [
        ({"resource": "NOBODY"}, "no single-stage resource NOBODY"),
        ({"resource": "BASE", "intervals": [2]}, "interval 2"),
    ],
)
def test_a_level_that_fits_no_bid_is_refused(level, said):
    with pytest.raises(InputError, match=said):
        impact_of(market(1400), [SupportedBid(**level)])


@pytest.mark.parametrize("seed", range(6))
def test_the_range_of_a_loose_run_holds_the_exact_change_in_bid_cost(seed):
    day = tangled_day(seed).model_copy(update={"commitments": ()})
    levels = [SupportedBid(resource=name, minimum_load_cost=50, start_up=[{"cost": 20}]) for name in ("G1", "G2")]
    loose, exact = (impact_of(day, levels, mitigation=False, gap=gap) for gap in (0.2, 0))
    change = exact.bid_cost.change + exact.as_bid.result.penalty_cost - exact.supported.result.penalty_cost
    seen = loose.bid_cost.change + loose.as_bid.result.penalty_cost - loose.supported.result.penalty_cost
    slack = Decimal("0.05")
    assert seen - loose.as_bid_gap - slack <= change <= seen + loose.supported_gap + slack


def test_the_range_of_production_cost_allows_for_a_better_schedule_that_shuns_the_bid():
    """Within a gap of $100, AUDITED runs on both sides. The best schedule as bid runs RIVAL, which wastes $300."""
    day = market(1400)
    supported_day = with_supported(day, SUPPORTED)
    kept_on = MarketDay.model_validate(dict(day) | {"commitments": [{"resource": "AUDITED"}]})
    loose = runs.clear(kept_on, gap=0).model_copy(update={"status": "within_gap", "bound": Decimal(4500)})
    impact = compare(day, runs.Run(result=loose), supported_day, runs.run_market(supported_day, gap=0))
    assert told(impact.production_cost) == (0, 0, 400, "too_small_to_tell")
