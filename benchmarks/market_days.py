"""Days with both a network and commitments, which no public test system gives together."""

import math
import random
from decimal import Decimal
from typing import Any

from rules.markets.day import MarketDay

# Each hour's load as a share of the evening peak. The shape is our own.
SHAPE = (62, 59, 57, 56, 57, 61, 68, 74, 77, 78, 79, 80, 81, 83, 86, 90, 95, 99, 100, 97, 92, 84, 75, 67)


def with_commitment(case: MarketDay, hours: slice = slice(24), contingencies: int = 1_000) -> MarketDay:
    """Give a MATPOWER case a daily load shape, seeded three-part bids, and the loss of each branch in turn.

    A unit's PMin is 30% of its PMax, and larger units are slower. Emergency limits are 130% of normal ones.
    """
    shape, draw = SHAPE[hours], random.Random(27)  # noqa: S311
    branches = [
        branch.model_copy(update={"emergency_limit_mw": branch.limit_mw and branch.limit_mw * Decimal("1.3")})
        for branch in case.network.branches
    ]
    lost = [{"id": f"loss of {branch.id}", "branches": [branch.id]} for branch in branches[:contingencies]]
    offered = [each for each in case.resources if each.pmax > 0 and each.bids[0].energy]
    total = sum(load.mw[0] for load in case.loads)
    return MarketDay.model_validate(
        {
            "intervals": [{}] * len(shape),
            "network": {"nodes": case.network.nodes, "branches": branches, "contingencies": lost},
            "loads": [{"node": load.node, "mw": [load.mw[0] * share / 100 for share in shape]} for load in case.loads],
            "reserves": [{"service": "spinning_reserve", "mw": [total * share * 3 / 10_000 for share in shape]}],
            "resources": [_unit(each, draw) for each in offered],
        }
    )


def _unit(generator: Any, draw: random.Random) -> dict[str, Any]:
    pmax, price = generator.pmax, max(float(generator.bids[0].energy[0].price), 1)
    size, hours = float(pmax), min(math.ceil(pmax / 100), 8)
    start = round(size * draw.uniform(20, 60))
    steps = [{"to_mw": pmax * n / 10, "price": round(price * rise, 2)} for n, rise in ((6, 1), (8, 1.1), (10, 1.25))]
    bid = {
        "start_up": [{"hours_off": 0, "cost": start}, {"hours_off": 8, "cost": start * 2}],
        "minimum_load_cost": round(0.3 * size * price * draw.uniform(1.1, 1.5), 2),
        "energy": steps,
    }
    return {
        **{"id": generator.id, "node": generator.node, "pmin": pmax * 3 / 10, "pmax": pmax, "bids": [bid]},
        **{"min_up_hours": hours, "min_down_hours": hours, "ramp_up": size / 120, "ramp_down": size / 120},
        "initial": {"on": True},
        "reserves": [{"service": "spinning_reserve", "mw": pmax / 5}],
    }
