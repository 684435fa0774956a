"""Seeded market days that mix every feature, small enough to clear in a moment."""

import random

from rules.markets.day import MarketDay

NODES = ["A", "B", "C", "D"]
LINES = {"AB": "AB", "BC": "BC", "CD": "CD", "DA": "DA", "AC": "AC"}
SERVICES = ["regulation_up", "spinning_reserve", "non_spinning_reserve", "regulation_down"]


def tangled_day(seed):
    rng = random.Random(seed)
    count = rng.randint(3, 5)

    def maybe(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    def some_intervals():
        return sorted(rng.sample(range(1, count + 1), rng.randint(1, 2)))

    def bid(pmin, pmax, **more):
        ends = sorted(rng.sample(range(pmin + 1, pmax), 1) + maybe(0.8, [pmax], []))
        prices = sorted(rng.randint(-5, 90) for _ in ends)
        costs = sorted(rng.randint(0, 400) for _ in range(2))
        return more | {
            "start_up": [{"cost": costs[0]}, {"hours_off": rng.choice([1, 2, 3]), "cost": costs[1]}],
            "minimum_load_cost": rng.randint(0, 900),
            "energy": [{"to_mw": end, "price": price} for end, price in zip(ends, prices, strict=True)],
            "default_energy_bid": maybe(0.8, [{"to_mw": pmax, "price": rng.randint(10, 40)}], []),
        }

    def times():
        return {"min_up_hours": rng.choice([0, 1, 2.5]), "min_down_hours": rng.choice([0, 1, 2])}

    def resource(name, **own):
        offers = [{"service": s, "mw": rng.randint(3, 20), "price": rng.randint(0, 9)} for s in rng.sample(SERVICES, 2)]
        ramps = {way: maybe(0.5, rng.choice([0.25, 0.5, 1])) for way in ("ramp_up", "ramp_down")}
        return {"id": name, "node": rng.choice(NODES), "owner": rng.choice("WXYZ"), "reserves": offers} | ramps | own

    def generator(name):
        pmin, pmax, on = rng.choice([0, 10, 25]), rng.randint(50, 90), rng.random() < 0.5
        return resource(
            name,
            pmin=pmin,
            pmax=pmax,
            bids=[*maybe(0.85, [bid(pmin, pmax)], []), *maybe(0.4, [bid(pmin, pmax, intervals=some_intervals())], [])],
            initial={"on": on, "hours": maybe(0.6, rng.choice([1, 2])), "mw": maybe(0.6 * on, pmin + 10)},
            start_up_mw=maybe(0.3, pmin + 10),
            shut_down_mw=maybe(0.3, pmin + 10),
            start_up_minutes=10,
            must_run=maybe(0.15 * on, True, False),
            upper_mw=maybe(0.3, [rng.choice([5, 40, pmax]) for _ in range(count)], []),
            lower_mw=maybe(0.15, [pmin + 3], []),
            self_schedule=maybe(0.3 * on, [rng.choice([0, 30, 45]) for _ in range(count)], []),
            **times(),
        )

    def plant():
        stages = {"ONE": (10, 40), "TWO": (30, 90)}
        first = rng.choice(["", "ONE", "TWO"])
        return resource(
            "MSG",
            pmin=10,
            pmax=90,
            configurations=[
                {"id": name, "pmin": low, "pmax": high, "bids": [bid(low, high)], "startable": name == "ONE"} | times()
                for name, (low, high) in stages.items()
            ],
            transitions=[
                {"from_configuration": a, "to_configuration": b, "cost": rng.randint(0, 80)}
                for a, b in (("ONE", "TWO"), ("TWO", "ONE"))
            ],
            initial={"on": bool(first), "configuration": first, "hours": maybe(0.5, 1)},
            start_up_minutes=30,
        )

    def store():
        curve = [{"to_mw": 0, "price": rng.randint(10, 40)}, {"to_mw": 20, "price": rng.randint(40, 60)}]
        storage = {"max_mwh": 30, "initial_mwh": 10, "final_mwh": maybe(0.5, 12), "efficiency": rng.choice([1, 0.8])}
        bids = [{"start_up": [{"cost": 0}], "energy": curve}]
        return resource("STORE", pmin=-15, pmax=20, bids=bids, storage=storage)

    branches = [
        {"id": name, "from_node": a, "to_node": b, "reactance": rng.choice([0.05, 0.1, 0.3])}
        | {
            "limit_mw": maybe(0.7, rng.randint(20, 70)),
            "emergency_limit_mw": maybe(0.5, 80),
            "shift_mw": maybe(0.1, 5, 0),
        }
        for name, (a, b) in LINES.items()
    ]
    outages = [{"branch": "AC", "intervals": some_intervals()}, {"resource": "G1", "intervals": some_intervals()}]
    return MarketDay.model_validate(
        {
            "market": rng.choice(["DAM", "RTM"]),
            "intervals": [{"minutes": rng.choice([60, 60, 20])} for _ in range(count)],
            "network": {
                "nodes": [{"id": name, "loss_factor": maybe(0.2, 0.02, 0)} for name in NODES],
                "branches": branches,
                "contingencies": maybe(0.6, [{"id": "LOSE", "branches": [rng.choice(list(LINES))]}], []),
                "adjustments": maybe(0.3, [{"branch": "AB", "intervals": [2], "percent": 80}], []),
            },
            "outages": [each for each in outages if rng.random() < 0.3],
            "laps": [{"id": "LAP", "factors": {"B": 1, "C": 3}}],
            "loads": [
                {"lap": "LAP", "mw": [rng.randint(20, 150) for _ in range(count)]},
                {"node": "D", "mw": rng.randint(5, 40)},
            ],
            "reserves": [
                {"service": each, "mw": rng.randint(1, 12)} for each in rng.sample(SERVICES, rng.randint(0, 3))
            ],
            "resources": [
                *(generator(f"G{n}") for n in range(1, 4)),
                *maybe(0.6, [plant()], []),
                *maybe(0.6, [store()], []),
            ],
            "commitments": maybe(0.2, [{"resource": "G2", "intervals": [count], "on": rng.random() < 0.5}], []),
        }
    )
