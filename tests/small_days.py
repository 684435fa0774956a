"""Small market days, and a brute-force answer that shares no code with the solver."""

import itertools
import random

import numpy as np
from scipy.optimize import linprog

from rules.markets.day import MarketDay


def unit(name, price, pmax=100, node="A", start=0, no_load=0, **fields):
    """A resource with one price for all its energy."""
    energy = [{"to_mw": pmax, "price": price}] if pmax > fields.get("pmin", 0) else []
    starts = start if isinstance(start, list) else [{"cost": start}]
    bid = {"energy": energy, "minimum_load_cost": no_load, "start_up": starts}
    return {"id": name, "node": node, "pmax": pmax, "bids": [bid], **fields}


def line(name, limit=None, reactance=1, **fields):
    """A branch between the nodes that the first two letters of its name stand for."""
    return {"id": name, "from_node": name[0], "to_node": name[1], "reactance": reactance, "limit_mw": limit, **fields}


def day_of(loads, resources, branches=(), network=None, **fields):
    """`loads` are MW by node and interval, or by interval at node A."""
    loads = loads if isinstance(loads, dict) else {"A": loads}
    names = {*loads, *(each["node"] for each in resources), *(end for each in branches for end in each["id"][:2])}
    return MarketDay.model_validate(
        {
            "intervals": [{}] * max(map(len, loads.values())),
            "network": {"nodes": [{"id": name} for name in sorted(names)], "branches": branches, **(network or {})},
            "loads": [{"node": node, "mw": mw} for node, mw in loads.items()],
            "resources": resources,
            **fields,
        }
    )


def random_day(seed, extra=None):
    """Three hours on a ring of three nodes, with firm limits. `extra` adds MW by node and interval."""
    draw = random.Random(seed)

    def bids(pmin, pmax):
        price, start = draw.uniform(10, 60), draw.randint(0, 400)
        return [
            {
                "energy": [{"to_mw": (pmin + pmax) / 2, "price": price}, {"to_mw": pmax, "price": price + 9}],
                "minimum_load_cost": draw.randint(0, 40) * pmin,
                "start_up": [{"cost": start}, {"hours_off": 2, "cost": start + draw.randint(0, 500)}],
            }
        ]

    resources = []
    for name in "ABC":
        pmin, pmax, on = draw.randint(5, 30), draw.randint(50, 90), draw.random() < 0.5
        fields = {"id": name, "node": name, "pmin": pmin, "pmax": pmax, "bids": bids(pmin, pmax)}
        fields |= {"min_up_hours": draw.randint(0, 3), "min_down_hours": draw.randint(0, 2)}
        fields |= {"ramp_up": draw.uniform(0.3, 1.5), "ramp_down": draw.uniform(0.3, 1.5)}
        fields |= {"start_up_mw": draw.randint(pmin, pmax), "shut_down_mw": draw.randint(pmin, pmax)}
        fields["initial"] = {"on": on, "hours": draw.randint(1, 3), "mw": draw.randint(pmin, pmax) * on}
        fields["reserves"] = [{"service": "spinning_reserve", "mw": 20, "price": draw.randint(0, 5)}]
        if name == "C" and seed % 2:
            low = {"id": "low", "pmin": pmin, "pmax": 45, "bids": bids(pmin, 45)}
            high = {"id": "high", "pmin": 40, "pmax": pmax, "bids": bids(40, pmax), "startable": False}
            moves = [("low", "high"), ("high", "low")]
            fields |= {"bids": [], "configurations": [low, high | {"min_up_hours": draw.randint(0, 2)}]}
            fields["transitions"] = [
                {"from_configuration": a, "to_configuration": b, "cost": draw.randint(0, 99)} for a, b in moves
            ]
            fields["initial"] |= {"mw": pmin * on, "configuration": "low" * on}
        resources.append(fields)
    backstop = {"must_run": True, "initial": {"on": True}, "reserves": [{"service": "spinning_reserve", "mw": 5}]}
    resources += [unit(f"dear {node}", draw.uniform(150, 300), node=node, **backstop) for node in "AB"]
    loads = {node: [draw.uniform(15, 55) for _ in range(3)] for node in "ABC"}
    for (node, interval), mw in (extra or {}).items():
        loads[node][interval - 1] += mw
    branches = [
        line(name, draw.randint(15, 60), draw.uniform(0.5, 2), emergency_limit_mw=draw.randint(45, 70))
        for name in ("AB", "BC", "CA")
    ]
    return day_of(
        loads,
        resources,
        branches,
        {"contingencies": [{"id": "lost", "branches": [draw.choice(branches)["id"]]}]},
        reserves=[{"service": "spinning_reserve", "mw": draw.randint(0, 14)}],
        penalties=False,
    )


def brute_force(day):
    """Return the least cost over every commitment of a random day, or None if none is feasible."""
    choices = [list(_paths(resource, len(day.intervals))) for resource in day.resources]
    floors = {}

    def floor(paths):
        total = sum(cost for _, cost in paths)
        for t, states in enumerate(zip(*(path for path, _ in paths), strict=True)):
            key = t, *(state and state.id for state in states)
            if key not in floors:
                floors[key] = _dispatch(day, [t], [{t: state} for state in states], ramps=False)
            total += floors[key]
        return total

    best = np.inf
    for least, paths in sorted(((floor(p), p) for p in itertools.product(*choices)), key=lambda pair: pair[0]):
        if least >= best:  # ramps only add cost, so the rest are no cheaper
            break
        times = range(len(day.intervals))
        best = min(best, sum(cost for _, cost in paths) + _dispatch(day, times, [path for path, _ in paths]))
    return best if best < np.inf else None


def _first(resource):
    units = resource.configurations or [resource]
    return next(u for u in units if resource.initial.configuration in ("", u.id)) if resource.initial.on else None


def _paths(resource, count):
    """Each allowed sequence of states, with its start, transition and minimum load costs."""
    moves = {(move.from_configuration, move.to_configuration): move.cost for move in resource.transitions}
    states = [*(resource.configurations or [resource]), *([] if resource.must_run else [None])]
    for path in itertools.product(states, repeat=count):
        before, cost = _first(resource), 0
        hours = in_state = resource.initial.hours or 99
        for now in path:
            if now is not before:
                if before and in_state < before.min_up_hours:
                    break
                if now and before:
                    cost += moves[before.id, now.id]
                elif hours < (resource.min_down_hours if now else resource.min_up_hours) or not getattr(
                    now or before, "startable", True
                ):
                    break
                else:
                    cost += max(s.cost for s in now.bids[0].start_up if s.hours_off <= hours) if now else 0
                    hours = 0
                in_state = 0
            cost += now.bids[0].minimum_load_cost if now else 0
            before, hours, in_state = now, hours + 1, in_state + 1
        else:
            yield path, float(cost)


def _dispatch(day, times, paths, ramps=True):
    """The cost of energy and reserves, with an angle for every node in every case."""
    costs, bounds, equal, at_most = [], [], [], []

    def variable(cost, low, high):
        costs.append(float(cost))
        bounds.append((low, high))
        return len(costs) - 1

    def less(terms):
        return [(n, -value) for n, value in terms]

    supply = {(t, node.id): [] for t in times for node in day.network.nodes}
    net = {(t, load.node): float(load.mw[t]) for t in times for load in day.loads}
    reserves = {t: [] for t in times}
    for resource, path in zip(day.resources, paths, strict=True):
        before, last = _first(resource), []
        begun = float(resource.initial.mw - before.pmin) if before and resource.initial.mw else 0
        for t in times:
            now, above, held = path[t], [], []
            if now:
                ends = [now.pmin, *(step.to_mw for step in now.bids[0].energy)]
                for step, low in zip(now.bids[0].energy, ends, strict=False):
                    above.append((variable(step.price, 0, float(step.to_mw - low)), 1))
                held = [(variable(resource.reserves[0].price, 0, float(resource.reserves[0].mw)), 1)]
                tops = [now.pmax]
                if ramps and not before:
                    tops.append(resource.start_up_mw)
                if ramps and t + 1 in times and not path[t + 1]:
                    tops.append(resource.shut_down_mw)
                at_most.append((above + held, float(min(tops) - now.pmin)))
                supply[t, resource.node] += above
                net[t, resource.node] -= float(now.pmin)
                reserves[t] += held
            elif ramps and not t and before and resource.initial.mw > resource.shut_down_mw:
                return np.inf
            if ramps and resource.ramp_up and (now is before or not now or not before):
                at_most.append((above + held + less(last), resource.ramp_up * 60 + begun))
                at_most.append((last + less(above), resource.ramp_down * 60 - begun))
            before, last, begun = now, above, 0
    for t in times:
        at_most.append((less(reserves[t]), -float(day.reserves[0].mw[0])))
        for lost in (), day.network.contingencies[0].branches:
            angles = {node.id: variable(0, None, None) for node in day.network.nodes}
            rows = {node: list(supply[t, node]) for node in angles}
            for branch in (each for each in day.network.branches if each.id not in lost):
                flow = [
                    (angles[branch.from_node], 1 / branch.reactance),
                    (angles[branch.to_node], -1 / branch.reactance),
                ]
                limit = float(branch.emergency_limit_mw if lost else branch.limit_mw)
                at_most += [(flow, limit), (less(flow), limit)]
                rows[branch.from_node] += less(flow)
                rows[branch.to_node] += flow
            equal += [(terms, net[t, node]) for node, terms in rows.items()]

    def dense(rows):
        matrix = np.zeros((len(rows), len(costs)))
        for number, (terms, _) in enumerate(rows):
            for column, value in terms:
                matrix[number, column] += value
        return matrix, [side for _, side in rows]

    solved = linprog(costs, *dense(at_most), *dense(equal), bounds)
    return solved.fun if solved.success else np.inf
