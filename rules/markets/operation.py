"""Whether one resource can follow its schedule, by the limits that `Resource` describes."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import accumulate

from rules import words
from rules.markets.day import MarketDay
from rules.markets.fields import UPWARD, at, covers
from rules.markets.levels import units_in
from rules.markets.resources import Resource, Storage, Unit
from rules.markets.result import Scheduled

TOLERANCE_MW = Decimal("0.001")
_ZERO, _TOLERANCE_MINUTES = Decimal(0), Decimal("0.000001")


def mw(amount: Decimal | float) -> str:
    """Write MW to three places at most."""
    return f"{words.number(round(Decimal(amount), 3))} MW"


class Operation:
    """A resource with its row for each interval. `cuts` are the MW by which its self-schedule was relaxed."""

    def __init__(
        self, day: MarketDay, resource: Resource, rows: Sequence[Scheduled], cuts: Mapping[int, Decimal]
    ) -> None:
        self.resource, self.rows, self.cuts, self.units = resource, rows, cuts, units_in(resource)
        self.minutes = {n: each.minutes for n, each in enumerate(day.intervals, 1)}
        self.starts = dict(enumerate(accumulate(self.minutes.values(), initial=0), 1))
        self.outages = [each.intervals for each in day.outages if each.resource == resource.id]
        self.given = {n: c for c in day.commitments if c.resource == resource.id for n in c.intervals or self.minutes}
        initial = resource.initial
        was_on = initial.on or bool(resource.storage)
        self.before = Scheduled(
            resource=resource.id, interval=0, on=was_on, mw=initial.mw or _ZERO, configuration=initial.configuration
        )

    def faults(self) -> list[str]:
        """Return a sentence for each limit that the schedule breaks."""
        found = [
            (row.interval, fault)
            for before, row in zip([self.before, *self.rows], self.rows, strict=False)
            for part in (self._state(row), self._output(row), self._awards(row), self._move(before, row))
            for fault in part
        ]
        found += self._minimum_times(self.resource, "")
        for each in self.resource.configurations:
            found += self._minimum_times(each, each.id)
        if self.resource.storage:
            found += self._store(self.resource.storage)
        return [f"In interval {interval}, {self.resource.id} {fault}." for interval, fault in sorted(found)]

    def _upper(self, unit: Unit, interval: int) -> Decimal:
        return min(unit.pmax, at(self.resource.upper_mw or (unit.pmax,), interval))

    def _is_out(self, interval: int, unit: Unit | None = None) -> bool:
        units = [unit] if unit and unit is not self.resource else self.units.values()
        derated = all(self._upper(each, interval) < each.pmin for each in units)
        return derated or any(covers(each, interval) for each in self.outages)

    def _offered(self, unit: Unit, interval: int) -> Decimal:
        bid = unit.bid_in(interval)
        top = bid.energy[-1].to_mw if bid and bid.energy else unit.pmin
        idle = _ZERO if self.resource.storage else unit.pmin
        return min(max(top, self.resource.self_scheduled(interval) or idle), self._upper(unit, interval))

    def _state(self, row: Scheduled) -> Iterator[str]:
        resource, interval = self.resource, row.interval
        is_bound = resource.must_run or resource.storage or resource.self_scheduled(interval)
        if row.on and self._is_out(interval, self.units[row.configuration]):
            yield "is on while it is out of service"
        elif given := self.given.get(interval):
            if row.on != given.on or (row.on and given.configuration not in ("", row.configuration)):
                yield "does not keep its given commitment"
        elif not row.on and is_bound and not self._is_out(interval):
            yield "is off while it must run"
        elif row.on and not is_bound and not any(each.bid_in(interval) for each in self.units.values()):
            initial = resource.initial
            held = initial.on and initial.hours is not None and (resource.min_up_hours - initial.hours) * 60
            if self.starts[interval] >= held:
                yield "is on with no bid"

    def _output(self, row: Scheduled) -> Iterator[str]:
        if not row.on:
            if abs(row.mw) > TOLERANCE_MW:
                yield f"is off, but gives {mw(row.mw)}"
            return
        resource, unit, interval = self.resource, self.units[row.configuration], row.interval
        floor = max(unit.pmin, at(resource.lower_mw or (unit.pmin,), interval))
        if (lowest := row.mw - row.reserves.get("regulation_down", _ZERO)) < floor - TOLERANCE_MW:
            yield f"is at {mw(lowest)} after any downward reserve, below its lower limit of {mw(floor)}"
        if _loaded(row) > (top := self._offered(unit, interval)) + TOLERANCE_MW:
            yield f"is at {mw(_loaded(row))} with any upward reserves, above the {mw(top)} that it offers"
        own = min(resource.self_scheduled(interval), self._upper(unit, interval))
        if own > 0 and row.mw < own - self.cuts[interval] - TOLERANCE_MW:
            yield f"is at {mw(row.mw)}, below its self-schedule of {mw(own)}"

    def _awards(self, row: Scheduled) -> Iterator[str]:
        offers = {offer.service: offer.mw for offer in self.resource.reserves}
        for service, held in row.reserves.items():
            most = offers.get(service, _ZERO)
            if not row.on:
                can_start = service == "non_spinning_reserve" and not self._is_out(row.interval)
                reach = max(max(each.pmin, self._offered(each, row.interval)) for each in self.units.values())
                most = min(most, reach) if can_start and not self.resource.storage else _ZERO
            if not -TOLERANCE_MW <= held <= most + TOLERANCE_MW:
                yield f"holds {mw(held)} of {words.name(service)}, and can give {mw(most)}"

    def _move(self, before: Scheduled, row: Scheduled) -> Iterator[str]:
        """The step from one interval to the next: a start, a shut-down, a transition or a ramp."""
        resource = self.resource
        if self._is_out(row.interval) or not (before.on or row.on):
            return
        if before.on and row.on and before.configuration != row.configuration:
            moves = [(each.from_configuration, each.to_configuration) for each in resource.transitions]
            if (before.configuration, row.configuration) not in moves:
                yield f"moves from {before.configuration} to {row.configuration}, which is not a listed transition"
            return
        running = row if row.on else before
        unit, is_known = self.units[running.configuration], bool(before.interval) or resource.initial.mw is not None
        if before.on != row.on and resource.storage:
            return
        if before.on != row.on:
            what, most = ("starts", resource.start_up_mw) if row.on else ("shuts down", resource.shut_down_mw)
            if not getattr(unit, "startable", True):
                yield f"{what} in configuration {unit.id}, which is not startable"
            if most is not None and (is_known or row.on) and _loaded(running) > most + TOLERANCE_MW:
                yield f"{what} at {mw(_loaded(running))}, above its limit of {mw(most)}"
        if before.on and not is_known:
            return
        was = max(before.mw - unit.pmin, _ZERO) if before.on else _ZERO
        rise = _loaded(row) - unit.pmin - was if row.on else _ZERO
        fall = was - (row.mw - unit.pmin if row.on else _ZERO)
        for way, change, rate in (("up", rise, resource.ramp_up), ("down", fall, resource.ramp_down)):
            if rate is not None and change > (reach := Decimal(rate) * self.minutes[row.interval]) + TOLERANCE_MW:
                yield f"ramps {way} by {mw(change)}, and can reach only {mw(reach)}"

    def _minimum_times(self, unit: Unit, configuration: str) -> Iterator[tuple[int, str]]:
        def runs(row: Scheduled) -> bool:
            return row.on and configuration in ("", row.configuration)

        hours, was_on = self.resource.initial.hours, runs(self.before)
        # The time that a plant has been in its first state says nothing of its other configurations.
        is_timed = hours is not None and not self.resource.storage and (was_on or not configuration)
        since = -hours * 60 if hours is not None and is_timed else None
        for row in self.rows:
            if runs(row) == was_on:
                continue
            least = unit.min_up_hours if was_on else unit.min_down_hours
            is_excused = since is None or (was_on and self._is_out(row.interval, unit))
            if not is_excused and self.starts[row.interval] - (since or 0) < least * 60 - _TOLERANCE_MINUTES:
                verbs = ("enters", "leaves") if configuration else ("starts", "shuts down")
                what = f"{verbs[was_on]} {configuration}".strip()
                yield (
                    row.interval,
                    f"{what} within its minimum {'up' if was_on else 'down'} time of {words.number(least)} h",
                )
            since, was_on = Decimal(self.starts[row.interval]), not was_on

    def _store(self, storage: Storage) -> Iterator[tuple[int, str]]:
        stored, efficiency = storage.initial_mwh, Decimal(storage.efficiency)
        for row in self.rows:
            hours = Decimal(self.minutes[row.interval]) / 60
            stored -= row.mw * hours * (efficiency if row.mw < 0 else 1)
            if row.stored_mwh is None or abs(row.stored_mwh - stored) > TOLERANCE_MW:
                yield row.interval, f"would hold {mw(stored)}h, which is not what the schedule says"
            least = max(storage.min_mwh, storage.final_mwh or _ZERO) if row is self.rows[-1] else storage.min_mwh
            if not least - TOLERANCE_MW <= stored <= storage.max_mwh + TOLERANCE_MW:
                yield row.interval, f"would hold {mw(stored)}h, outside {mw(least)}h to {mw(storage.max_mwh)}h"
            elif not (
                stored - (_loaded(row) - row.mw) * hours >= storage.min_mwh - TOLERANCE_MW
                and stored + row.reserves.get("regulation_down", _ZERO) * efficiency * hours
                <= storage.max_mwh + TOLERANCE_MW
            ):
                yield row.interval, "could not sustain its reserves through the interval"


def _loaded(row: Scheduled) -> Decimal:
    return row.mw + sum((row.reserves.get(service, _ZERO) for service in UPWARD), _ZERO)
