"""One resource's columns and rows: its commitment, output, reserves and store.

The rows are the tight ones of the unit commitment literature, so that the relaxation is close to a whole schedule.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

from rules.markets.fields import UPWARD, Service
from rules.markets.offers import Offer, is_derated, known_states, offers_of
from rules.markets.programme import INFINITY, ONE, ZERO, Terms, scaled
from rules.markets.resources import Resource, Storage, Unit

if TYPE_CHECKING:
    from rules.markets.formulation import Formulation


@dataclass
class Stage:
    """A resource, or one of its configurations. Each list has an entry for each interval."""

    unit: Unit
    offers: list[Offer]
    was_on: bool
    on: list[int] = field(default_factory=list)
    start: list[int] = field(default_factory=list)  # from off, and not from another configuration
    stop: list[int] = field(default_factory=list)
    moved_in: dict[int, Terms] = field(default_factory=lambda: defaultdict(list))
    moved_out: dict[int, Terms] = field(default_factory=lambda: defaultdict(list))
    above: list[Terms] = field(default_factory=list)  # output above PMin


class Plant:
    """Adds a resource to a formulation, and keeps the columns from which its schedule is read."""

    def __init__(self, model: "Formulation", resource: Resource) -> None:
        self.model, self.resource, self.lp = model, resource, model.programme
        self.times = range(len(model.hours))
        units: tuple[Unit, ...] = resource.configurations or (resource,)
        outages = model.outages[resource.id]
        self.out = [t in outages or all(is_derated(resource, unit, t + 1) for unit in units) for t in self.times]
        states = known_states(resource, model.starts, self.out, model.given[resource.id])
        self.on = [self._state(state) for state in states]
        self.output: list[Terms] = [[] for _ in self.times]
        self.reserves: list[dict[Service, Terms]] = [defaultdict(list) for _ in self.times]
        self.stored: list[int] = []
        self.modes: list[tuple[int, int, int]] = []  # whether a store may charge, its charging and its discharging
        was_on = resource.initial.on or bool(resource.storage)
        self.start, self.stop = self._switches(resource, self.on, was_on, self.out)
        if resource.configurations:
            self.stages = self._configurations()
        else:
            offers = offers_of(resource, resource, len(self.times))
            self.stages = [Stage(resource, offers, was_on, self.on, self.start, self.stop)]
        self._start_costs()
        for stage in self.stages:
            for t in self.times:
                self._dispatch(stage, t)
        self._reserve_while_off()
        if resource.storage:
            self._store(resource.storage)

    def _state(self, known: bool | None) -> int:
        return self.lp.binary() if known is None else ONE if known else ZERO

    def _switches(self, unit: Unit, on: list[int], was_on: bool, out: list[bool]) -> tuple[list[int], list[int]]:
        """Add the columns for turning on and off, with the minimum up and down times."""
        lp, starts = self.lp, self.model.starts
        ups, downs, before = [], [], ONE if was_on else ZERO
        for now in on:
            if before <= ONE and now <= ONE:
                up, down = ONE if now > before else ZERO, ONE if now < before else ZERO
            else:
                up = ZERO if before == ONE or now == ZERO else lp.column(upper=1)
                down = ZERO if before == ZERO or now == ONE else lp.column(upper=1)
                lp.row([(now, 1), (before, -1), (up, -1), (down, 1)], 0)
            ups.append(up)
            downs.append(down)
            before = now
        least_up, least_down = (float(hours * 60) - 1e-6 for hours in (unit.min_up_hours, unit.min_down_hours))
        first_up = first_down = 0
        for t in self.times:
            while first_up < t and (out[t] or starts[t] - starts[first_up] >= least_up):
                first_up += 1
            while first_down < t and starts[t] - starts[first_down] >= least_down:
                first_down += 1
            if recent := [(up, 1.0) for up in ups[first_up : t + 1] if up != ZERO]:
                lp.row([*recent, (on[t], -1)])
            if recent := [(down, 1.0) for down in downs[first_down : t + 1] if down != ZERO]:
                lp.row([*recent, (on[t], 1)], upper=1)
        return ups, downs

    def _configurations(self) -> list[Stage]:
        """Add a multi-stage resource, as a path through its configurations."""
        lp, resource, count = self.lp, self.resource, len(self.times)
        stages = {
            each.id: Stage(each, offers_of(resource, each, count), each.id == resource.initial.configuration)
            for each in resource.configurations
        }
        for move in resource.transitions:
            for t in self.times:
                column = lp.column(float(move.cost), upper=1)
                stages[move.from_configuration].moved_out[t].append((column, 1))
                stages[move.to_configuration].moved_in[t].append((column, 1))
        for each, stage in zip(resource.configurations, stages.values(), strict=True):
            out = [self.out[t] or is_derated(resource, each, t + 1) for t in self.times]
            stage.on = [lp.binary() if not out[t] and self._may_run(stage, t) else ZERO for t in self.times]
            ups, downs = self._switches(each, stage.on, stage.was_on, out)
            for t in self.times:
                stage.start.append(lp.column(upper=1) if each.startable else ZERO)
                stage.stop.append(lp.column(upper=1) if each.startable or self.out[t] else ZERO)
                lp.row([(stage.start[t], 1), *stage.moved_in[t], (ups[t], -1)], 0)
                lp.row([(stage.stop[t], 1), *stage.moved_out[t], (downs[t], -1)], 0)
            if stage.was_on and resource.initial.hours is not None:
                held = float((each.min_up_hours - resource.initial.hours) * 60) - 1e-6
                for t in self.times:
                    if out[t] or self.model.starts[t] >= held:
                        break
                    lp.row([(stage.on[t], 1)], 1, 1)
        for t in self.times:
            lp.row([*((stage.on[t], 1) for stage in stages.values()), (self.on[t], -1)], 0)
            lp.row([*((stage.start[t], 1) for stage in stages.values()), (self.start[t], -1)], 0)
        return list(stages.values())

    def _may_run(self, stage: Stage, t: int) -> bool:
        given, unit = self.model.given[self.resource.id].get(t), stage.unit
        if self.on[t] == ZERO or (given and given.configuration):
            return self.on[t] != ZERO and given is not None and given.configuration == unit.id
        units = [each for each in self.resource.configurations if not is_derated(self.resource, each, t + 1)]
        if scheduled := min(self.resource.self_scheduled(t + 1), max(each.pmax for each in units)):
            return unit.pmax >= scheduled
        return unit.bid_in(t + 1) is not None or not any(each.bid_in(t + 1) for each in units)

    def _start_costs(self) -> None:
        """Charge each start as the coldest, less a saving if it is matched with a recent shut-down."""
        lp, starts, initial = self.lp, self.model.starts, self.resource.initial
        stops = [(float(starts[t]), column) for t, column in enumerate(self.stop) if column != ZERO]
        if not initial.on and initial.hours is not None:
            stops.insert(0, (-float(initial.hours * 60), ONE))
        least = float(self.resource.min_down_hours * 60) - 1e-6
        matched: dict[int, Terms] = defaultdict(list)
        for stage in self.stages:
            for t, column in enumerate(stage.start):
                offer = stage.offers[t]
                if column == ZERO or not offer.bid.start_up:
                    continue
                coldest = offer.bid.start_up[-1]
                lp.cost[column] += float(coldest.cost)
                longest = float(coldest.hours_off * 60) if len(offer.bid.start_up) > 1 else 0
                savings: Terms = []
                for n, (when, _) in enumerate(stops if longest else ()):
                    off = starts[t] - when
                    if least <= off < longest and (off > 0 or (t, n) == (0, 0)):
                        savings.append((lp.column(float(offer.start_cost(off) - coldest.cost), upper=1), 1))
                        matched[n].append(savings[-1])
                if savings:
                    lp.row([*savings, (column, -1)])
        for n, savings in matched.items():
            lp.row([*savings, (stops[n][1], -1)])

    def _dispatch(self, stage: Stage, t: int) -> None:
        """Add a stage's output and reserves in one interval."""
        lp, resource, on, offer, hours = self.lp, self.resource, stage.on[t], stage.offers[t], self.model.hours[t]
        above: Terms = []
        stage.above.append(above)
        if on == ZERO:
            self._ramps(stage, t, [], 0)
            return
        lp.cost[on] += (offer.hourly - offer.rebate) * hours
        start, stop = stage.start[t], stage.stop[t + 1] if t + 1 in self.times and not self.out[t + 1] else ZERO
        at_start, at_stop = self._start_limit(stage, t), self._limit(resource.shut_down_mw, stage, t)
        # Unless it can run for a single interval, a start and a shut-down exclude each other and can share a row.
        brief = resource.min_up_hours * 60 <= self.model.day.intervals[t].minutes

        def limit(terms: Terms, most: float, starting: float, stopping: float) -> None:
            less_start, less_stop = (start, most - starting), (stop, most - stopping)
            if brief and starting < most and stopping < most:
                lp.row([*terms, (on, -most), less_start, (stop, max(starting - stopping, 0))])
                lp.row([*terms, (on, -most), less_stop, (start, max(stopping - starting, 0))])
            else:
                lp.row([*terms, (on, -most), less_start, less_stop])

        if offer.own:
            above.append((on, offer.own))
            for cut in self.model.slack("self_schedule", resource.id, t, resource.existing_right):
                above.append((cut, -1))
                lp.row([(cut, 1), (on, -offer.own)])
        low, steady = offer.own, on == ONE and start == stop == ZERO
        for width, price, slope in offer.steps:
            column = lp.column(price * hours, upper=width)
            above.append((column, 1))
            if slope:
                lp.curvature[column] = slope * hours
            if not steady and offer.own:
                lp.row([(column, 1), (on, -width)])
            elif not steady:
                limit([(column, 1)], width, min(max(at_start - low, 0), width), min(max(at_stop - low, 0), width))
            low += width
        upward, downward = self._reserve_while_on(stage, t)
        if upward or min(at_start, at_stop) < (offer.span if offer.own else 0):
            limit(above + upward, offer.span, at_start, at_stop)
        if downward or offer.floor:
            lp.row([*scaled(above, -1), *downward, (on, offer.floor)])
        self._ramps(stage, t, upward, at_start)
        self.output[t] += [(on, float(stage.unit.pmin)), *above]

    def _limit(self, mw: Decimal | None, stage: Stage, t: int) -> float:
        span = stage.offers[t].span
        return span if mw is None or self.resource.storage else min(float(mw - stage.unit.pmin), span)

    def _start_limit(self, stage: Stage, t: int) -> float:
        limit, rate = self._limit(self.resource.start_up_mw, stage, t), self.resource.ramp_up
        return limit if rate is None or self.resource.storage else min(limit, rate * 60 * self.model.hours[t])

    def _ramps(self, stage: Stage, t: int, upward: Terms, at_start: float) -> None:
        lp, resource, minutes = self.lp, self.resource, 60 * self.model.hours[t]
        on, span, above = stage.on[t], stage.offers[t].span, stage.above[t]
        if t:
            was_on, before, most = stage.on[t - 1], stage.above[t - 1], stage.offers[t - 1].span
        elif stage.was_on and resource.initial.mw is not None:
            most = max(float(resource.initial.mw - stage.unit.pmin), 0)
            was_on, before = ONE, [(ONE, most)]
        else:
            return
        if was_on == ZERO or self.out[t] or (resource.storage and on == ZERO):
            return
        highest = resource.shut_down_mw
        at_stop = INFINITY if highest is None else float(highest - stage.unit.pmin)
        if not t and most > at_stop + 1e-9:
            lp.row([(stage.stop[t], 1)])
        if resource.ramp_up is not None and on != ZERO and (rise := resource.ramp_up * minutes) < span:
            allowed = [(on, -rise), (stage.start[t], rise - at_start), *scaled(stage.moved_in[t], -span)]
            lp.row([*above, *upward, *scaled(before, -1), *allowed])
        if resource.ramp_down is not None and (fall := resource.ramp_down * minutes) < most:
            allowed = [(was_on, -fall), (stage.stop[t], fall - min(at_stop, fall)), *scaled(stage.moved_out[t], -most)]
            lp.row([*before, *scaled(above, -1), *allowed])

    def _reserve_while_on(self, stage: Stage, t: int) -> tuple[Terms, Terms]:
        upward: Terms = []
        downward: Terms = []
        for offer in self.resource.reserves:
            if offer.service in self.model.wanted[t]:
                column = self.lp.column(float(offer.price) * self.model.hours[t], upper=float(offer.mw))
                self.reserves[t][offer.service].append((column, 1))
                (upward if offer.service in UPWARD else downward).append((column, 1))
        return upward, downward

    def _reserve_while_off(self) -> None:
        for offer in self.resource.reserves:
            for t in self.times if offer.service == "non_spinning_reserve" and not self.resource.storage else ():
                if offer.service in self.model.wanted[t] and self.on[t] != ONE and not self.out[t]:
                    room = max(float(stage.unit.pmin) + stage.offers[t].span for stage in self.stages)
                    most = min(float(offer.mw), room)
                    column = self.lp.column(float(offer.price) * self.model.hours[t])
                    self.lp.row([(column, 1), (self.on[t], most)], upper=most)
                    self.reserves[t][offer.service].append((column, 1))

    def _store(self, storage: Storage) -> None:
        """Add the state of charge, which must be able to sustain the reserves through their interval."""
        lp, least, most = self.lp, float(storage.min_mwh), float(storage.max_mwh)
        rate_in, rate_out = float(-self.resource.pmin), float(self.resource.pmax)
        before = (ONE, float(storage.initial_mwh))
        for t, hours in enumerate(self.model.hours):
            charge, discharge = lp.column(upper=rate_in), lp.column(upper=rate_out)
            final = float(storage.final_mwh or 0) if t == self.times[-1] else least
            stored = lp.column(lower=max(least, final), upper=most)
            lp.row([*self.output[t], (charge, 1), (discharge, -1)], 0)
            lp.row([before, (charge, storage.efficiency * hours), (discharge, -hours), (stored, -1)], 0)
            if storage.efficiency < 1:  # otherwise it could waste energy by doing both at once
                charging = lp.binary()
                lp.row([(charge, 1), (charging, -rate_in)])
                lp.row([(discharge, 1), (charging, rate_out)], upper=rate_out)
                self.modes.append((charging, charge, discharge))
            if upward := [term for service in UPWARD for term in self.reserves[t].get(service, ())]:
                lp.row([*scaled(upward, hours), (stored, -1)], upper=-least)
            if downward := self.reserves[t].get("regulation_down"):
                lp.row([*scaled(downward, storage.efficiency * hours), (stored, 1)], upper=most)
            self.stored.append(stored)
            before = (stored, 1)
