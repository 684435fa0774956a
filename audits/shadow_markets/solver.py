"""The program that solves one job, in the process that `services.process` starts. It has no database or settings.

Its arguments are three open files: the job, the answer, and a report to which it appends lines of JSON.
"""

import json
import os
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import IO, Any

from rules.engine.pack import Pack
from rules.errors import RulesError
from rules.files.source import Source
from rules.library import Amended, shipped

Report = Callable[[dict[str, Any]], None]
_NICENESS = 5  # pages and deadlines come first on a shared machine


class _Packs(Amended):
    """The service's packs. It notes which are read, so that they can be kept with the result."""

    def __init__(self, amended: Mapping[str, Sequence[str]]) -> None:
        super().__init__(shipped(), {name: partial(_loaded, name, texts) for name, texts in amended.items()})
        self.read: set[str] = set()

    def versions(self, name: str) -> list[Pack]:
        self.read.add(name)
        return super().versions(name)


def _loaded(name: str, texts: Sequence[str]) -> list[Pack]:
    return [Pack.load(Source(name, text), stored=True) for text in texts]


def solve(job: Mapping[str, Any], target: IO[bytes], report: Report) -> None:
    """Write the job's answer to `target`, unless the answer fails the check that `verify` will make."""
    from audits.shadow_markets.answers import Answer  # these are slow to import, so the worker is watched first
    from rules.markets.day import MarketDay
    from rules.markets.levels import SupportedBid
    from rules.markets.result import Progress
    from rules.markets.runs import impact_of, run_market

    stages: list[str] = []

    def progress(figures: Progress) -> None:
        report({"progress": {"stage": stages[-1], **figures.model_dump(mode="json")}})

    def stage(name: str) -> None:
        stages.append(name)
        progress(Progress())

    day, packs = MarketDay.model_validate_json(job["day"]), _Packs(job["amended"])
    supported = [SupportedBid.model_validate(each) for each in job["supported"]]
    how = {"mitigation": job["mitigate"], "gap": Decimal(job["gap"]), "seconds": job["seconds"], "library": packs}
    if supported:
        answer = Answer(impact=impact_of(day, supported, progress=progress, stage=stage, **how))
    else:
        phase = job.get("commitment_phase")
        answer = Answer(run=run_market(day, commitment_phase=phase, progress=progress, stage=stage, **how))
    if fault := next(answer.faults(day, supported, packs), None):
        report({"problem": f"The solver's schedule failed its check, so it was not kept. {fault}"})
        return
    target.write(answer.model_dump_json().encode())
    target.flush()
    report({"summary": answer.summary(), "packs": sorted(packs.read)})


def _end_with_worker() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _main(question: int, answer: int, reports: int) -> None:
    def report(said: dict[str, Any]) -> None:
        os.write(reports, f"{json.dumps(said)}\n".encode())

    os.nice(_NICENESS)
    threading.Thread(target=_end_with_worker, daemon=True).start()
    from rules.markets.result import Stopped

    with os.fdopen(question, "rb") as job, os.fdopen(answer, "wb") as target:
        try:
            solve(json.load(job), target, report)
        except RulesError as error:
            report({"problem": str(error), "out_of_time": isinstance(error, Stopped)})


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
