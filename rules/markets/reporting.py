"""Reads a schedule, relaxations, prices and binding constraints out of a solved programme."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from rules.markets.formulation import Formulation, standing_in
from rules.markets.programme import INFINITY, Floats, Terms
from rules.markets.result import Constraint, LapPrice, Lmp, ReservePrice, Scheduled
from rules.markets.units import Plant

SMALL_MW = 1e-5


@lru_cache(maxsize=4096)
def fixed(value: float, places: int) -> Decimal:
    """Round to so many places, with no negative zero."""
    return Decimal(f"{round(value, places) + 0.0:.{places}f}")


@lru_cache(maxsize=4096)
def trimmed(value: float) -> Decimal:
    """Round to six places, with no trailing zeros."""
    return Decimal(f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip("."))


def schedule_of(model: Formulation, solution: Floats) -> list[Scheduled]:
    values = solution.tolist()
    return [row for plant in model.plants for row in _rows(model, plant, values)]


def _rows(model: Formulation, plant: Plant, values: list[float]) -> Iterator[Scheduled]:
    def total(terms: Terms) -> float:
        return sum([values[column] * coefficient for column, coefficient in terms])

    resource, initial = plant.resource, plant.resource.initial
    before = next((stage for stage in plant.stages if stage.was_on), None)
    stopped = -INFINITY if initial.hours is None else -float(initial.hours * 60)
    moves = {(move.from_configuration, move.to_configuration): move.cost for move in resource.transitions}
    prices = {offer.service: float(offer.price) for offer in resource.reserves}
    for t, hours in enumerate(model.hours):
        stage = next((stage for stage in plant.stages if values[stage.on[t]] > 0.5), None)
        row: dict[str, Any] = {"resource": resource.id, "interval": t + 1, "on": stage is not None}
        row["mw"] = trimmed(total(plant.output[t]))
        held = {service: mw for service, terms in plant.reserves[t].items() if (mw := total(terms)) > 5e-7}
        row["reserves"] = {service: trimmed(mw) for service, mw in held.items()}
        if held:
            row["reserve_cost"] = trimmed(sum(prices[service] * mw for service, mw in held.items()) * hours)
        if plant.stored:
            row["stored_mwh"] = trimmed(values[plant.stored[t]])
        if stage:
            offer = stage.offers[t]
            row["configuration"] = stage.unit.id if resource.configurations else ""
            row["minimum_load_cost"] = trimmed(offer.hourly * hours)
            row["energy_cost"] = trimmed(offer.energy_cost(total(stage.above[t])) * hours)
            if before is None:
                row["start_up_cost"] = offer.start_cost(model.starts[t] - stopped)
            elif before is not stage:
                row["transition_cost"] = moves[before.unit.id, stage.unit.id]
        elif before:
            stopped = model.starts[t]
        before = stage
        yield Scheduled(**row)


class Prices:
    """The prices that the pricing run's duals give, with the scheduling run's flows."""

    def __init__(self, model: Formulation, scheduled: Floats, duals: Floats) -> None:
        self.model, self.grid, self.duals = model, model.grid, duals
        self.energy, self.congestion = np.zeros(self.grid.load.shape), np.zeros(self.grid.load.shape)
        self.constraints: list[Constraint] = []
        self.priced_at: list[dict[int, int]] = []
        self.shadows: dict[int, dict[tuple[int, int], float]] = defaultdict(lambda: defaultdict(float))
        for limit, row in model.limits.items():
            if abs(duals[row]) > 1e-9:
                self.shadows[limit.t][limit.branch, limit.case] -= limit.sign * duals[row] / model.hours[limit.t]
        for t, hours in enumerate(model.hours):
            for island, row in model.balances[t].items():
                self.energy[t, self.grid.topologies[t].islands == island] = duals[row] / hours
            if model.day.network.branches:
                self._congest(t, model.injections(t, scheduled))
        self.loss = self.energy * self.grid.loss_factors
        for t in range(len(model.hours)):
            self._price_disconnected(t)

    def _congest(self, t: int, injections: Floats) -> None:
        """Add up the congestion components. List each limit with a price, and each other full branch's worst case."""
        network, flows, limits = self.model.day.network, self.grid.flows(t, injections), self.grid.limits(t)
        shadows, excess = self.shadows[t], abs(flows) - limits
        priced = {branch for branch, _ in shadows}
        full = set(np.flatnonzero(excess.max(axis=1) > -SMALL_MW).tolist()) - priced
        pairs = sorted([*shadows, *((branch, int(excess[branch].argmax())) for branch in full)])
        if not pairs:
            return
        factors, at_rest = self.grid.factors(t, *np.array(pairs).T)
        prices = np.array([shadows.get(pair, 0) for pair in pairs])
        self.congestion[t] = -prices @ factors
        for (branch, case), price, flow in zip(pairs, prices, factors @ injections + at_rest, strict=True):
            sign = 1 if (price or flows[branch, case]) >= 0 else -1
            self.constraints.append(
                Constraint(
                    branch=network.branches[branch].id,
                    contingency=network.contingencies[case - 1].id if case else "",
                    interval=t + 1,
                    direction="forward" if sign > 0 else "reverse",
                    flow_mw=trimmed(float(sign * flow)),
                    physical_flow_mw=trimmed(float(sign * flows[branch, case])),
                    limit_mw=trimmed(float(limits[branch, case])),
                    shadow_price=fixed(float(abs(price)), 5),
                )
            )

    def _price_disconnected(self, t: int) -> None:
        """A node in an island with no load takes the prices of the closest one that is connected (27.1.1)."""
        islands = self.grid.topologies[t].islands
        live = islands[self.grid.load[t] != 0].tolist() or list(self.model.balances[t])
        connected = np.flatnonzero(np.isin(islands, live))
        nearest = self.grid.nearest(t, connected) if 0 < len(connected) < len(islands) else {}
        for component in (self.energy, self.congestion, self.loss):
            component[t, list(nearest)] = component[t, list(nearest.values())]
        self.priced_at.append(nearest)

    def lmps(self) -> Iterator[Lmp]:
        names = list(self.grid.node_index)
        columns = (each.T.tolist() for each in (self.energy, self.congestion, self.loss, self.grid.load))
        for n, series in enumerate(zip(*columns, strict=True)):
            for t, (energy, congestion, loss, load) in enumerate(zip(*series, strict=True)):
                priced_at = names[self.priced_at[t][n]] if n in self.priced_at[t] else ""
                parts = _components(energy, congestion, loss)
                yield Lmp(node=names[n], interval=t + 1, load_mw=trimmed(load), priced_at=priced_at, **parts)

    def lap_prices(self) -> Iterator[LapPrice]:
        for lap, shares in self.grid.laps.items():
            series = ((each @ shares).tolist() for each in (self.energy, self.congestion, self.loss))
            for t, parts in enumerate(zip(*series, strict=True)):
                yield LapPrice(lap=lap, interval=t + 1, **_components(*parts))

    def reserve_prices(self) -> Iterator[ReservePrice]:
        for reserve in self.model.day.reserves:
            for t, rows in enumerate(self.model.reserve_rows):
                dual = sum(self.duals[row] for service, row in rows.items() if reserve.service in standing_in(service))
                price = fixed(float(dual) / self.model.hours[t], 5)
                yield ReservePrice(service=reserve.service, interval=t + 1, price=price)


def _components(energy: float, congestion: float, loss: float) -> dict[str, Decimal]:
    """Congestion takes the rounding, so that the components sum to the price exactly."""
    price, system, lost = fixed(energy + congestion + loss, 5), fixed(energy, 5), fixed(loss, 5)
    if not congestion:
        lost = price - system
    return {"price": price, "energy": system, "congestion": price - system - lost, "loss": lost}
