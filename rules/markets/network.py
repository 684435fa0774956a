"""The DC network of a market day (27.5): islands, flows and shift factors, with outages and contingencies."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from rules.errors import InputError
from rules.library import Library
from rules.markets.day import MarketDay
from rules.markets.penalties import penalties_of
from rules.markets.programme import INFINITY, Floats, Integers
from rules.markets.result import Constraint


class Topology:
    """The network with some branches out. Case 0 is the base case, and case n follows the nth contingency."""

    def __init__(self, grid: "Grid", out: frozenset[int]) -> None:
        self.grid = grid
        self.live = np.ones(len(grid.branch_index), bool)
        self.live[list(out)] = False
        self.incidence = sparse.diags_array(self.live.astype(float)) @ grid.incidence
        self._flow_by_angle = (sparse.diags_array(grid.susceptance) @ self.incidence).tocsr()
        self.adjacency = abs(self.incidence).T @ abs(self.incidence)
        self.adjacency.eliminate_zeros()
        self.island_count, self.islands = csgraph.connected_components(self.adjacency, directed=False)
        self._free = np.ones(len(self.islands), bool)
        self._free[np.unique(self.islands, return_index=True)[1]] = False  # one angle in each island is zero
        self._factors: dict[int, Floats] = {}
        self.splitting: list[str] = []  # contingencies that would cut the network in two, which are left out
        if self._free.any():
            matrix = (self.incidence.T @ self._flow_by_angle).tocsc()[self._free][:, self._free]
            try:
                self._lu = linalg.splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True})
            except RuntimeError as error:
                raise InputError("The network's flows have no solution, since some reactances cancel.") from error
        shifts = grid.shifts * self.live
        self.shifted = shifts - self._flows(self.incidence.T @ shifts)  # the flows with no injection at all
        self._spread_outages()

    def _angles(self, injections: Floats) -> Floats:
        angles = np.zeros(injections.shape)
        if self._free.any():
            angles[self._free] = self._lu.solve(injections[self._free])
        return angles

    def _flows(self, injections: Floats) -> Floats:
        return np.asarray(self._flow_by_angle @ self._angles(injections))

    def _spread_outages(self) -> None:
        """Work out how each case spreads the flow of its lost branches over the others."""
        lost, starts = [0], [0]
        columns: list[Floats] = [np.zeros((len(self.live), 1))]
        for contingency in self.grid.day.network.contingencies:
            out = sorted({self.grid.branch_index[name] for name in contingency.branches})
            transfers = self._flows(self.incidence[out].toarray().T)
            remaining = np.eye(len(out)) - transfers[out]
            if np.linalg.svd(remaining, compute_uv=False)[-1] < 1e-8:
                self.splitting.append(contingency.id)
                spread = np.zeros(transfers.shape)
            else:
                spread = transfers @ np.linalg.inv(remaining)
                spread[out] = -np.eye(len(out))
            starts.append(len(lost))
            lost += out
            columns.append(spread)
        self._lost, self._spread, self._starts = np.array(lost), np.hstack(columns), np.array([*starts, len(lost)])

    def flows(self, injections: Floats) -> Floats:
        """Return every branch's flow in every case, for injections that balance in each island."""
        base = self._flows(injections) + self.shifted
        if not len(base):
            return np.zeros((0, 1))
        return np.asarray(base[:, None] + np.add.reduceat(self._spread * base[self._lost], self._starts[:-1], axis=1))

    def factors(self, branches: Integers, cases: Integers) -> tuple[Floats, Floats]:
        """Return shift factors on an arbitrary reference for pairs of branch and case, and their flows at rest."""
        widths = self._starts[cases + 1] - self._starts[cases]
        pairs = np.repeat(np.arange(len(cases)), widths)
        spans = self._starts[cases][pairs] + np.arange(len(pairs)) - (np.cumsum(widths) - widths)[pairs]
        needed, places = np.unique(np.r_[branches, self._lost[spans]], return_inverse=True)
        shares = np.r_[np.ones(len(cases)), self._spread[branches[pairs], spans]]
        mixing = sparse.csr_array((shares, (np.r_[np.arange(len(cases)), pairs], places)), (len(cases), len(needed)))
        if missing := [branch for branch in needed.tolist() if branch not in self._factors]:
            self._factors.update(zip(missing, self._angles(self._flow_by_angle[missing].toarray().T).T, strict=True))
        return mixing @ np.array([self._factors[branch] for branch in needed.tolist()]), mixing @ self.shifted[needed]


class Grid:
    """A day's network and load in each interval. Here intervals count from 0, and injections are by node."""

    def __init__(self, day: MarketDay, threshold: float = 0) -> None:
        self.day, self.threshold = day, threshold
        nodes, branches, count = day.network.nodes, day.network.branches, len(day.intervals)
        self.node_index = {node.id: n for n, node in enumerate(nodes)}
        self.branch_index = {branch.id: n for n, branch in enumerate(branches)}
        self.ends = np.array([self.node_index[end] for b in branches for end in (b.from_node, b.to_node)], np.intp)
        self.incidence = sparse.csr_array(
            (np.tile([1.0, -1.0], len(branches)), self.ends, np.arange(0, len(self.ends) + 1, 2)),
            (len(branches), len(nodes)),
        )
        self.susceptance = 1 / np.array([branch.reactance for branch in branches])
        self.shifts = np.array([branch.shift_mw for branch in branches])
        self.loss_factors = np.array([node.loss_factor for node in nodes])
        self.laps = {lap.id: self._shares(lap.factors) for lap in day.laps}
        self.load = np.zeros((count, len(nodes)))
        for load in day.loads:
            if load.lap:
                self.load += np.array(load.mw, float)[:, None] * self.laps[load.lap]
            else:
                self.load[:, self.node_index[load.node]] += [float(mw) for mw in load.mw]
        out: list[set[int]] = [set() for _ in range(count)]
        for outage in day.outages:
            for interval in (outage.intervals or range(1, count + 1)) if outage.branch else ():
                out[interval - 1].add(self.branch_index[outage.branch])
        topologies = {each: Topology(self, each) for each in set(map(frozenset, out))}
        self.topologies = [topologies[frozenset(each)] for each in out]
        self.weights = np.array([self._weights(t) for t in range(count)])

    def _shares(self, factors: dict[str, float]) -> Floats:
        shares = np.zeros(len(self.node_index))
        shares[[self.node_index[node] for node in factors]] = list(factors.values())
        return np.asarray(shares / shares.sum())

    def _weights(self, t: int) -> Floats:
        """Each island's reference is spread by its load, or evenly if it has none."""
        islands, load = self.topologies[t].islands, self.load[t].clip(0)
        load = np.where(np.bincount(islands, load)[islands] > 0, load, 1)
        return np.asarray(load / np.bincount(islands, load)[islands])

    @cached_property
    def _limits(self) -> Floats:
        """Normal and emergency limits, by interval and branch."""
        branches = self.day.network.branches
        normal = np.array([INFINITY if each.limit_mw is None else float(each.limit_mw) for each in branches])
        emergency = [
            limit if each.emergency_limit_mw is None else float(each.emergency_limit_mw)
            for each, limit in zip(branches, normal.tolist(), strict=True)
        ]
        rated = np.column_stack([normal, emergency])
        limits = np.tile(rated, (len(self.load), 1, 1))
        for change in self.day.network.adjustments:
            branch, when = self.branch_index[change.branch], [n - 1 for n in change.intervals] or slice(None)
            kept = [mw * float(change.percent) / 100 if mw < INFINITY else mw for mw in rated[branch].tolist()]
            limits[when, branch] = kept if change.enforced else INFINITY
        return limits

    def limits(self, t: int) -> Floats:
        """Return every branch's limit in every case. One that is not enforced is infinite."""
        limits = np.repeat(self._limits[t], [1, len(self.day.network.contingencies)], axis=1)
        left_out = [self.case_of(name) for name in self.topologies[t].splitting]
        limits[:, left_out] = limits[~self.topologies[t].live] = INFINITY
        return limits

    @cached_property
    def _cases(self) -> dict[str, int]:
        return {"": 0} | {each.id: n for n, each in enumerate(self.day.network.contingencies, 1)}

    def case_of(self, contingency: str) -> int:
        return self._cases[contingency]

    def flows(self, t: int, injections: Floats) -> Floats:
        """Return every branch's physical flow in every case. The reference takes up losses and any imbalance."""
        topology = self.topologies[t]
        imbalance = np.bincount(topology.islands, injections)[topology.islands]
        return topology.flows(injections - imbalance * self.weights[t])

    def factors(self, t: int, branches: Integers, cases: Integers) -> tuple[Floats, Floats]:
        """Return the shift factors that the market uses for pairs of branch and case, and their flows at rest.

        Nodes under the effectiveness threshold all take their load-weighted mean, so nothing is gained by moving
        output among them. Taking zero would lose most of the flow into a small load pocket.
        """
        topology, weights = self.topologies[t], self.weights[t]
        factors, at_rest = topology.factors(branches, cases)
        inside = topology.islands == topology.islands[self.ends[2 * branches]][:, None]
        factors = np.where(inside, factors, 0)
        factors -= (factors @ weights)[:, None] * inside
        if self.threshold:
            weak = inside & (abs(factors) < self.threshold - 1e-9)
            means = (factors * weak) @ weights / np.maximum(weak @ weights, 1e-300)
            factors = np.where(weak, means[:, None], factors)
        factors[abs(factors) < 1e-9] = 0
        return factors, at_rest

    def shift_factors(self, constraint: Constraint) -> dict[str, float]:
        """Return each node's shift factor on a constraint, in the direction that binds."""
        pair = np.array([self.branch_index[constraint.branch]]), np.array([self.case_of(constraint.contingency)])
        factors = self.factors(constraint.interval - 1, *pair)[0][0] * (1 if constraint.direction == "forward" else -1)
        return dict(zip(self.node_index, (factors + 0.0).tolist(), strict=True))

    def nearest(self, t: int, connected: Integers) -> dict[int, int]:
        """Return the closest connected node to each other one, by reactance, counting branches that are out."""
        lengths: dict[tuple[int, int], float] = defaultdict(lambda: INFINITY)
        for ends, susceptance in zip(self.ends.reshape(-1, 2).tolist(), self.susceptance.tolist(), strict=True):
            lengths[ends[0], ends[1]] = min(lengths[ends[0], ends[1]], abs(1 / susceptance))
        count = len(self.node_index)
        graph = sparse.dok_array((count, count))
        for pair, length in lengths.items():
            graph[pair] = length
        sources = csgraph.dijkstra(graph, False, connected, return_predecessors=True, min_only=True)[2]
        largest = int(connected[self.load[t, connected].argmax()])  # for a node that no branch ever reaches
        others = np.setdiff1d(np.arange(count), connected).tolist()
        return {node: int(sources[node]) if sources[node] >= 0 else largest for node in others}


def grid_of(day: MarketDay, library: Library | None = None) -> Grid:
    """Return a day's network as the market sees it. Keep it to ask for the shift factors of many constraints."""
    penalties = penalties_of(day, library)
    return Grid(day, penalties.threshold if penalties else 0)


def shift_factors(day: MarketDay, constraint: Constraint, library: Library | None = None) -> dict[str, float]:
    """Return each node's shift factor on a constraint, on the load-weighted reference, in the direction that binds."""
    return grid_of(day, library).shift_factors(constraint)
