"""Runs the chosen measures, and loads only the data that they need."""

import os
import platform
import time
from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.utils import timezone

from benchmarks import (
    case_page,
    command_speed,
    filing,
    gas_spike,
    history,
    import_speed,
    latency,
    opportunity_speed,
    refusals,
    replay,
    screens,
    search_growth,
    targets,
    text_speed,
    uplift_growth,
)
from benchmarks.databases import Database, execute
from benchmarks.refusals.trial import TARGET_MB, TARGET_SECONDS
from benchmarks.timing import Ratio


class _Data:
    def __init__(self, coordinators: int) -> None:
        self.coordinators = coordinators

    @cached_property
    def blank(self) -> Database:
        return _migrated("original")

    @cached_property
    def played_until(self) -> datetime:
        with self.blank.in_use():
            return history.play(timezone.localdate())

    @cached_property
    def usual(self) -> Database:
        return self.load("usual", self.coordinators)

    @cached_property
    def large(self) -> Database:
        return self.load("large", self.coordinators * 10)

    def load(self, name: str, coordinators: int) -> Database:
        print(f"Loading {coordinators:,} coordinators, with cases until {self.played_until:%Y-%m-%d}", flush=True)
        return self.blank.multiplied(name, coordinators)


def run(
    measures: Collection[str], coordinators: int, systems: Path | None = None, *, quick: bool = False
) -> Iterator[dict[str, Any]]:
    """Yields all results so far after each measure, so that a run that is cut short leaves them."""
    data, started = _Data(coordinators), time.monotonic()
    machine = {"cores": os.cpu_count(), "system": platform.platform(), "python": platform.python_version()}
    results: dict[str, Any] = {
        "ratios": {},
        "missed": {},
        "figures": {},
        "usual_coordinators": coordinators,
        "machine": machine,
    }

    def all_screens() -> dict[str, Ratio]:
        worst, results["screens_left_out"] = screens.measure(data.usual, data.large)
        return {"worst_screen_growth": worst}

    ways: dict[str, Callable[[], dict[str, Ratio]]] = {
        "command": command_speed.measure,
        "rules": _rules,
        "opportunity": lambda: opportunity_speed.measure(2 if quick else 12),
        "import": lambda: _import(data.blank, 4 if quick else 31),
        "eligibility": lambda: filing.eligibility(data.usual),
        "filing": lambda: filing.measure(data.load("filing", coordinators)),
        "queue": lambda: latency.queue(data.usual, data.large),
        "screens": all_screens,
        "sweep": lambda: latency.idle_sweep(data.usual, data.large, data.played_until),
        "case": lambda: case_page.measure(_migrated("cases")),
        # It adds to the data, so it comes after the others that use them.
        "replay": lambda: replay.measure(data.usual, data.large, data.played_until),
        "search": lambda: search_growth.measure(_migrated("documents"), coordinators // 2),
    }

    def note(name: str, headline: str, figures: dict[str, float]) -> None:
        results["figures"][name] = {part: round(figure, 3) for part, figure in figures.items()}
        results["minutes"] = round((time.monotonic() - started) / 60, 1)
        lines = (f"    {part}: {figure:,}" for part, figure in results["figures"][name].items())
        print(f"{name}: {headline}", *lines, sep="\n", flush=True)

    def note_ratio(name: str, ratio: Ratio) -> None:
        results["ratios"][name], headline = round(ratio.value, 3), f"{ratio.value:.2f}"
        if target := targets.missed(name, ratio.value):
            results["missed"][name], headline = target, f"{headline}, which misses the target of {target}"
        note(name, headline, dict(ratio.parts))

    for measure in (way for name, way in ways.items() if name in measures):
        for name, ratio in measure().items():
            note_ratio(name, ratio)
        yield results
    if "refusals" in measures:
        with _migrated("refusals").in_use():
            costs = {name: refusals.attempt(name) for name in refusals.TRIALS}
        for name, unit, target in (("seconds", "s", TARGET_SECONDS), ("megabytes", "MB", TARGET_MB)):
            figures = {trial: getattr(cost, name) for trial, cost in costs.items()}
            missed = ", ".join(trial for trial, figure in figures.items() if figure > target) or "none"
            note(f"refusal_{name}", f"at most {max(figures.values()):.2f}; over {target} {unit}: {missed}", figures)
        yield results
    if "text" in measures:
        note("text", "pages for each second of CPU time", text_speed.measure())
        yield results
    if "markets" in measures and systems:
        from benchmarks import markets

        for name, ratio in markets.ratios(systems, settings.DATA_DIR, quick=quick):
            note_ratio(name, ratio)
        for name, figures in () if quick else markets.growth(systems, settings.DATA_DIR):
            note(name, "from file to prices", figures)
        yield results
    if "uplift" in measures:
        note("uplift", "growth at ten times the rows", uplift_growth.measure(coordinators * 5))
        yield results
    if "spike" in measures:
        note("gas_spike", "no 5xx, none lost or doubled, verified", gas_spike.measure(data.load("spike", coordinators)))
        yield results


def _migrated(name: str) -> Database:
    execute(f"CREATE DATABASE {name}")
    with (database := Database(name)).in_use():
        call_command("migrate", verbosity=0, skip_checks=True)
    return database


def _rules() -> dict[str, Ratio]:
    from benchmarks import rules_speed  # nothing else needs the peers

    return rules_speed.measure()


def _import(database: Database, days: int) -> dict[str, Ratio]:
    with database.in_use():
        return import_speed.measure(settings.DATA_DIR, days)
