"""Lists the ways to run each stretch of hours that can be part of a schedule near the ceiling.

A stretch ends wherever a cap begins or ends, so the caps count all its hours alike. Of the ways that use the same
amounts and leave the unit in the same state, only the best matters. The best output fills the hours in order of
margin, so at most one hour of a stretch is between PMin and PMax. A plan leaves that *loose* hour's output open.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from rules.opportunity.ceiling import Ceiling
from rules.opportunity.programme import Figures, Row

State = tuple[bool, int]  # whether the unit is on, and the first hour in which it may switch
Runs = tuple[int, int, "Runs"] | None  # the first hour and the end of some hours on line, and those before them
_Use = tuple[State, State, int, int, int, bool]  # on entering, now, starts, hours, hours at PMax, has a loose hour
_Way = tuple[float, float, Runs]  # the worth so far with the loose hour at PMin, and with it at PMax
_Output = tuple[int, bool, float, float]  # hours at PMax, has a loose hour, and the two worths
_MWH_ROUNDING = 1e-6  # energy has no finer digits than PMin and PMax


class Plan(NamedTuple):
    enters: State
    leaves: State
    use: tuple[int, int, float]  # starts, hours and MWh, each zero unless a cap counts it
    profit: float
    more: float  # the MWh that the loose hour may add
    margin: float  # what each of them earns
    runs: Runs


@dataclass(frozen=True)
class Stretch:
    first: int
    end: int
    plans: list[Plan]


class Planner:
    """Keeps every way that is within `distance` of the ceiling. `check_time` is called as it goes."""

    def __init__(
        self, figures: Figures, caps: Sequence[Row], ceiling: Ceiling, distance: float, check_time: Callable[[], object]
    ) -> None:
        self._figures, self._ceiling, self._distance, self._check_time = figures, ceiling, distance, check_time
        self._caps = list(zip(caps, ceiling.cap_prices.tolist(), strict=True))
        self._least, count = ceiling.most - distance, len(figures.at_pmin)
        self._edges = sorted({0, count, *(hour for cap in caps for hour in (cap.first, cap.end))})
        switches = np.union1d(self._edges, np.flatnonzero(ceiling.shortfalls <= distance))
        hours = np.minimum(np.arange(count + max(figures.up, figures.down)), count)
        self._next: list[int] = switches[np.searchsorted(switches, hours)].tolist()  # the first switch from each hour

    def stretches(self) -> Iterator[Stretch]:
        """Yield each stretch in order. If one has no plans, no schedule is within the distance."""
        entering: dict[State, float] = {(False, 0): 0.0}
        for first, end in pairwise(self._edges):
            caps = [(cap, price) for cap, price in self._caps if cap.first <= first < cap.end]
            kinds = {cap.kind for cap, _ in caps}
            ways: dict[_Use, list[_Way]] = {(s, s, 0, 0, 0, False): [(w, w, None)] for s, w in entering.items()}
            hour = first
            while hour < end:
                self._check_time()
                ways = self._extended(ways, hour, self._next[hour + 1], "starts" in kinds, bool(kinds - {"starts"}))
                hour = self._next[hour + 1]
            plans, leaving = [], dict[State, float]()
            for plan, worth in self._finished(ways, entering, caps, first, end):
                plans.append(plan)
                leaving[plan.leaves] = max(worth, leaving.get(plan.leaves, worth))
            yield Stretch(first, end, plans)
            entering = leaving

    def _extended(
        self, ways: dict[_Use, list[_Way]], first: int, end: int, count_starts: bool, count_hours: bool
    ) -> dict[_Use, list[_Way]]:
        """Follow each way through some hours that are all on or all off."""
        moves = {state: list(self._moves(state, first, end)) for state in {use[1] for use in ways}}
        longer: dict[_Use, list[_Way]] = defaultdict(list)
        for (entered, state, starts, hours, full, loose), known in ways.items():
            for then, least, (more_full, now_loose, more_low, more_high) in moves[state]:
                if loose and now_loose:
                    continue
                on = then[0]
                started, ran = count_starts and on and not state[0], count_hours * on * (end - first)
                use = entered, then, starts + started, hours + ran, full + more_full, loose or now_loose
                for low, high, runs in known:
                    if low + more_low >= least or high + more_high >= least:
                        longer[use].append((low + more_low, high + more_high, (first, end, runs) if on else runs))
        return {use: _unbeaten(known) for use, known in longer.items()}

    def _moves(self, state: State, first: int, end: int) -> Iterator[tuple[State, float, _Output]]:
        """Yield each state that can follow, the least worth from which it can stay near the ceiling, and an output."""
        was_on, until = state
        for on in (was_on, not was_on) if until <= first else (was_on,):
            free = until if on == was_on else first + (self._figures.up if on else self._figures.down)
            then = on, self._next[max(free, end)]
            least = self._least - self._ceiling.after(end, *then)
            for output in self._outputs(first, end, not was_on) if on else [(0, False, 0.0, 0.0)]:
                yield then, least, output

    def _outputs(self, first: int, end: int, starts: bool) -> Iterator[_Output]:
        ceiling = self._ceiling
        best = ceiling.total[end] - ceiling.total[first] - starts * ceiling.start_cost[first]
        rationed = np.flatnonzero(self._figures.rationed[first:end]).tolist()
        gains = list(accumulate(sorted((ceiling.to_pmax[first + n] for n in rationed), reverse=True), initial=0.0))
        most = max(gains)
        worths = [best - (most - gain) for gain in gains]
        for full, worth in enumerate(worths):
            if worth >= best - self._distance:
                yield full, False, worth, worth
        for full, (low, high) in enumerate(pairwise(worths)):
            if max(low, high) >= best - self._distance:
                yield full, True, low, high

    def _finished(
        self,
        ways: dict[_Use, list[_Way]],
        entering: dict[State, float],
        caps: Sequence[tuple[Row, float]],
        first: int,
        end: int,
    ) -> Iterator[tuple[Plan, float]]:
        """Yield each plan that keeps the caps, with its worth less the price of what it leaves of the stretch's own."""
        pmin, span = self._figures.pmin, self._figures.span
        own = [(cap, price) for cap, price in caps if (cap.first, cap.end) == (first, end)]
        per_mwh, own_per_mwh = (sum(price for cap, price in each if cap.kind == "energy") for each in (caps, own))
        for (entered, state, starts, hours, full, loose), known in ways.items():
            use = starts, hours, hours * pmin + full * span
            if any(cap.left(use) < -_MWH_ROUNDING for cap, _ in caps):
                continue
            more = max(min([span * loose, *(cap.left(use) for cap, _ in caps if cap.kind == "energy")]), 0)
            paid = sum(price * (cap.allowed - cap.left(use)) for cap, price in caps)
            unused = sum(price * cap.left(use) for cap, price in own)
            for low, high, runs in known:
                slope = (high - low) / span if loose else 0
                worth = low - unused + more * max(slope + own_per_mwh, 0)
                if worth + self._ceiling.after(end, *state) >= self._least:
                    yield Plan(entered, state, use, low - entering[entered] + paid, more, slope + per_mwh, runs), worth


def _unbeaten(ways: list[_Way]) -> list[_Way]:
    """Drop each way that another matches at both ends of the loose hour's range."""
    kept: list[_Way] = []
    for way in sorted(ways, key=itemgetter(0, 1), reverse=True):
        if not kept or way[1] > kept[-1][1]:
            kept.append(way)
    return kept
