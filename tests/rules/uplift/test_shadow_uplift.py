"""A shadow market's uplift follows the same rules. The unit is that of the worked cases, at 50 MW and $30."""

from decimal import Decimal

import pytest

from rules.markets.day import MarketDay
from rules.markets.result import Lmp, Result, Scheduled
from rules.markets.uplift import uplift_of


def uplift(prices, **unit):
    resource = {"id": "A", "node": "N", "pmin": 50, "pmax": 100, **unit}
    day = MarketDay.model_validate(
        {"intervals": [{}] * len(prices), "network": {"nodes": [{"id": "N"}]}, "resources": [resource]}
    )
    costs = [{"minimum_load_cost": 2400, "start_up_cost": 3600 * (n == 0)} for n in range(len(prices))]
    schedule = [Scheduled(resource="A", interval=n, on=True, mw=50, **each) for n, each in enumerate(costs, 1)]
    lmps = [
        Lmp(node="N", interval=n, price=each, energy=each, congestion=0, loss=0) for n, each in enumerate(prices, 1)
    ]
    return uplift_of(day, Result.model_construct(schedule=schedule, lmps=lmps, reserve_prices=()))


@pytest.mark.parametrize(
    ("prices", "unit", "expected"),
    [
        ([30, 30], {}, 3600 + 2 * 900),
        ([30, 30], {"self_schedule": [0, 50]}, 900),  # self-commitment anywhere in the period takes away its start
        ([30, 30], {"kind": "virtual"}, 0),
        ([100] * 24 + [30], {}, 900),  # one day's surplus does not cover the next day's shortfall
    ],
)
def test_a_schedule_earns_uplift_by_the_tariff(prices, unit, expected):
    assert uplift(prices, **unit) == Decimal(expected)
