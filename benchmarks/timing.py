"""Measuring things side by side."""

import gc
import statistics
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Ratio:
    """`parts` are the figures behind it, each named with its unit."""

    value: float
    parts: Mapping[str, float] = field(default_factory=dict)


def medians(
    runs: Mapping[str, Callable[[], object]], rounds: int, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """Seconds for each. They take turns, so that a busy spell on the machine falls on all alike."""
    seconds: dict[str, list[float]] = {name: [] for name in runs}
    gc.collect()
    gc.freeze()  # or whichever run sets off a full collection would pay for all that was loaded
    for _ in range(rounds):
        for name, run in runs.items():
            started = clock()
            run()
            seconds[name].append(clock() - started)
    return {name: statistics.median(each) for name, each in seconds.items()}


def require_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise SystemExit(f"The answers differ, so the times mean nothing. {what}: {ours!r:.300} and {theirs!r:.300}")
