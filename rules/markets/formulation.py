"""A market day as a programme: its resources, the balance of energy, reserves, and the branch limits met so far."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy import sparse

from rules.errors import InputError
from rules.markets.day import Commitment, MarketDay
from rules.markets.fields import UPWARD, Service, at
from rules.markets.network import Grid
from rules.markets.penalties import Penalties
from rules.markets.programme import INFINITY, ONE, TOLERANCE, Floats, Programme, Terms
from rules.markets.resources import Resource
from rules.markets.units import Plant

# The threshold makes the market's count of a flow differ from the physical one, so flows this near a limit are counted.
_NEAR = 0.9
_NEAR_IF_KNOWN = 0.5  # for a limit that has been broken in another interval
_MOST_CELLS = 2_000_000  # shift factors held at once
_MOST_NEW = 30  # limits added to an interval at once: meeting the worst often clears the rest


@dataclass(frozen=True)
class Slack:
    """A column by which a limit gives way."""

    kind: str
    name: str
    t: int
    price: Decimal


class Limit(NamedTuple):
    """A branch's limit in one case and direction."""

    t: int
    branch: int
    case: int
    sign: int


class Formulation:
    """Builds the programme, and adds a branch's limit to it when a solution breaks that. Intervals count from 0."""

    def __init__(self, day: MarketDay, penalties: Penalties | None, alone: Resource | None = None) -> None:
        """With `alone`, hold only that resource's own limits."""
        self.day, self.penalties, self.programme = day, penalties, Programme()
        self.hours = [interval.minutes / 60 for interval in day.intervals]
        self.starts = [0, *accumulate(interval.minutes for interval in day.intervals)]
        every = range(1, len(self.hours) + 1)
        self.outages: dict[str, set[int]] = defaultdict(set)
        for outage in day.outages:
            self.outages[outage.resource].update(n - 1 for n in outage.intervals or every)
        self.given: dict[str, dict[int, Commitment]] = defaultdict(dict)
        for given in day.commitments:
            self.given[given.resource].update((n - 1, given) for n in given.intervals or every)
        self.needs = [{each.service: float(mw) for each in day.reserves if (mw := at(each.mw, n)) > 0} for n in every]
        self.wanted = [{each for service in needs for each in standing_in(service)} for needs in self.needs]
        self.slacks: dict[int, Slack] = {}
        self.plants = [Plant(self, resource) for resource in ([alone] if alone else day.resources)]
        if alone:
            return
        if self.programme.curvature and self.programme.integers:
            raise InputError(
                "A bid with a slope needs every commitment to be given, and no storage with losses. Use steps instead."
            )
        self.grid = Grid(day, penalties.threshold if penalties else 0)
        self.nodes = np.array([self.grid.node_index[resource.node] for resource in day.resources])
        self.supply = [self._supply(t) for t in range(len(every))]
        self.balances = [self._balance(t) for t in range(len(every))]
        self.reserve_rows = [self._reserves(t) for t in range(len(every))]
        self.limits: dict[Limit, int] = {}  # their rows
        self.relaxing: list[dict[int, list[int]]] = [{} for _ in every]  # the slack of each branch

    def slack(self, kind: str, name: str, t: int, existing_right: bool = False) -> list[int]:
        """Add a column that gives way at a penalty. A day with firm limits has none."""
        if not self.penalties:
            return []
        prices = {
            "transmission": self.penalties.transmission,
            "reserve": self.penalties.reserve,
            "self_schedule": self.penalties.existing_right if existing_right else self.penalties.self_schedule,
        }
        price = prices.get(kind, self.penalties.balance)
        column = self.programme.column(float(price) * self.hours[t])
        self.slacks[column] = Slack(kind, name, t, price)
        return [column]

    def _supply(self, t: int) -> sparse.coo_array:
        """Return the matrix that turns columns into each node's supply."""
        by_node: dict[int, Terms] = defaultdict(list)
        for plant, node in zip(self.plants, self.nodes.tolist(), strict=True):
            by_node[node] += plant.output[t]
        for node, terms in by_node.items():
            # A branch's limit names every node, so it is far shorter with one column for each.
            if self.day.network.branches and not self.programme.curvature and sum(c > ONE for c, _ in terms) > 1:
                total = self.programme.column(lower=-INFINITY)
                self.programme.row([*terms, (total, -1)], 0)
                by_node[node] = [(total, 1)]
        cells = np.array([(node, *term) for node, terms in by_node.items() for term in terms]).reshape(-1, 3)
        shape = len(self.grid.node_index), len(self.programme.cost)
        return sparse.coo_array((cells[:, 2], (cells[:, 0].astype(int), cells[:, 1].astype(int))), shape)

    def _weighted(self, t: int, factors: Floats) -> Terms:
        """Return the terms of the sum of each node's supply times its factor."""
        supply = self.supply[t]
        return list(zip(supply.col.tolist(), (supply.data * factors[supply.row]).tolist(), strict=True))

    def _balance(self, t: int) -> dict[int, int]:
        """Add a row for each island that has load or a resource."""
        grid, rows = self.grid, {}
        islands, names = grid.topologies[t].islands, list(grid.node_index)
        supplied = {islands[node] for plant, node in zip(self.plants, self.nodes, strict=True) if not plant.out[t]}
        loaded = set(islands[grid.load[t] != 0].tolist())
        for island in sorted(supplied | loaded):
            inside = islands == island
            if island not in supplied and (len(loaded | supplied) > 1 or not self.penalties):
                members = [names[node] for node in np.flatnonzero(inside)]
                raise InputError(
                    f"In interval {t + 1}, an island has {grid.load[t, inside].sum():,.6g} MW of load and no supply. "
                    f"It is made of {_listed(members)}. Check the branches and outages there."
                )
            delivered = (1 + grid.loss_factors) * inside
            name = names[int((grid.weights[t] * inside).argmax())] if len(supplied | loaded) > 1 else ""
            terms = self._weighted(t, delivered)
            terms += [(column, 1) for column in self.slack("shortfall", name, t)]
            terms += [(column, -1) for column in self.slack("surplus", name, t)]
            demand = float(delivered @ grid.load[t])
            rows[int(island)] = self.programme.row(terms, demand, demand)
        return rows

    def _reserves(self, t: int) -> dict[Service, int]:
        rows = {}
        for service in self.needs[t]:
            better = standing_in(service)
            terms = [term for plant in self.plants for each in better for term in plant.reserves[t].get(each, ())]
            terms += [(column, 1) for column in self.slack("reserve", service, t)]
            rows[service] = self.programme.row(terms, sum(self.needs[t].get(each, 0) for each in better), INFINITY)
        return rows

    def injections(self, t: int, values: Floats) -> Floats:
        return np.asarray(self.supply[t].tocsr() @ values[: self.supply[t].shape[1]] - self.grid.load[t])

    def add_broken_limits(self, values: Floats) -> bool:
        """Add rows for the limits that a solution breaks, and say whether there were any."""
        if not self.day.network.branches:
            return False
        return sum(self._add_broken(t, values) for t in range(len(self.hours))) > 0

    def add_near_limits(self, values: Floats) -> None:
        """Add rows for the limits that a solution comes near, which another commitment is likely to break."""
        known = {limit[1:] for limit in self.limits}
        for t in range(len(self.hours)) if self.day.network.branches else ():
            flows, limits = self.grid.flows(t, self.injections(t, values)), self.grid.limits(t)
            loading = abs(flows) / (limits + TOLERANCE)
            near = np.flatnonzero(loading.max(axis=1) > _NEAR).tolist()
            worst = {(branch, int(loading[branch].argmax())) for branch in near}
            worst |= {(branch, case) for branch, case, _ in known if loading[branch, case] > _NEAR_IF_KNOWN}
            for branch, case in sorted(worst, key=lambda pair: (-loading[pair], pair))[:_MOST_NEW]:
                key = Limit(t, branch, case, 1 if flows[branch, case] > 0 else -1)
                if key not in self.limits:
                    factors, at_rest = self.grid.factors(t, np.array([branch]), np.array([case]))
                    self._add_limit(key, factors[0], at_rest[0], limits[branch, case])

    def _add_broken(self, t: int, values: Floats) -> bool:
        injections, limits = self.injections(t, values), self.grid.limits(t)
        allowed = limits + TOLERANCE
        for branch, columns in self.relaxing[t].items():
            allowed[branch] += values[columns].sum()
        loading = abs(self.grid.flows(t, injections)) / allowed
        branches, cases = np.nonzero(loading > (_NEAR if self.grid.threshold else 1))
        order = np.argsort(-loading[branches, cases], kind="stable")
        added: set[int] = set()
        size = max(_MOST_CELLS // len(injections), 1)
        for first in range(0, len(order), size):
            some = order[first : first + size]
            factors, at_rest = self.grid.factors(t, branches[some], cases[some])
            flows = factors @ injections + at_rest
            for n in np.flatnonzero(abs(flows) > allowed[branches[some], cases[some]]).tolist():
                key = Limit(t, int(branches[some[n]]), int(cases[some[n]]), 1 if flows[n] > 0 else -1)
                if key.branch not in added and key not in self.limits and len(added) < _MOST_NEW:
                    added.add(key.branch)
                    self._add_limit(key, factors[n], at_rest[n], limits[key.branch, key.case])
            if added:
                break
        return bool(added)

    def _add_limit(self, limit: Limit, factors: Floats, at_rest: float, mw: float) -> None:
        """A branch's cases share their slack, so only the most limiting one is paid for (27.4.3.2)."""
        t, branch = limit.t, limit.branch
        if branch not in self.relaxing[t]:
            self.relaxing[t][branch] = self.slack("transmission", self.day.network.branches[branch].id, t)
        terms = self._weighted(t, limit.sign * factors) + [(column, -1.0) for column in self.relaxing[t][branch]]
        self.limits[limit] = self.programme.row(terms, upper=mw - limit.sign * (at_rest - factors @ self.grid.load[t]))


def standing_in(service: Service) -> tuple[Service, ...]:
    """Return the services that count towards the need for one."""
    return UPWARD[: UPWARD.index(service) + 1] if service in UPWARD else (service,)


def _listed(nodes: Sequence[str]) -> str:
    more = f" and {len(nodes) - 10:,} more" if len(nodes) > 10 else ""
    return f"node{'s' * (len(nodes) > 1)} {', '.join(nodes[:10])}{more}"
