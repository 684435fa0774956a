"""The shadow market from file to prices, against its peers and as it grows. Times are CPU seconds on one thread."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.market_days import with_commitment
from benchmarks.timing import Ratio, require_same
from rules.files.source import Source
from rules.markets.reading import read_day

GAP = 0.005
_NETWORKS = ("case118_ieee", "case240_pserc", "case2000_goc")
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def _timed(tool: str, path: Path, gap: float = GAP) -> dict[str, Any]:
    command = [sys.executable, "-m", "benchmarks.market_peers", tool, str(path), str(gap)]
    done = subprocess.run(command, env=os.environ | _ONE_THREAD, stdout=subprocess.PIPE, text=True, check=True)  # noqa: S603
    answer = json.loads(done.stdout.splitlines()[-1])
    if "bound" in answer:
        answer["gap"] = (answer["objective"] - answer["bound"]) / answer["objective"]
        if tool == "ours":  # a peer that runs out of time shows a wider gap, and its ratio is then a floor
            require_same(f"the gap was reached on {path.name}", answer["gap"] <= gap + 1e-6, True)
    return answer


def _network(systems: Path, name: str) -> Path:
    return systems / f"pglib-opf/pglib_opf_{name}.m"


def _units(systems: Path, name: str, scratch: Path, hours: int, every: int = 1) -> Path:
    """Write a case's first hours, with every nth unit and demand in proportion to their capacity."""
    case = json.loads(next((systems / "pglib-uc").glob(f"{name}_*.json")).read_text())
    units = case["thermal_generators"]
    kept = case["thermal_generators"] = dict(list(units.items())[::every])
    some, whole = (sum(unit["power_output_maximum"] for unit in each.values()) for each in (kept, units))
    case |= {key: [mw * (some / whole) for mw in case[key][:hours]] for key in ("demand", "reserves")}
    for unit in case["renewable_generators"].values():
        unit |= {key: unit[key][:hours] for key in ("power_output_minimum", "power_output_maximum")}
    path = scratch / f"{name}-{hours}-{every}.json"
    path.write_text(json.dumps(case | {"time_periods": hours}))
    return path


def dispatch(systems: Path) -> Ratio:
    runs = {tool: _timed(tool, _network(systems, "case2000_goc")) for tool in ("ours", "pypower", "pypsa")}
    for tool, run in runs.items():
        ours, theirs = ([each["objective"] / 100, *each["lmps"]] for each in (runs["ours"], run))
        require_same(f"{tool}'s prices", max(abs(a - b) for a, b in zip(ours, theirs, strict=True)) < 0.01, True)
    seconds = {f"{tool}_seconds": run["seconds"] for tool, run in runs.items()}
    return Ratio(min(seconds["pypower_seconds"], seconds["pypsa_seconds"]) / seconds["ours_seconds"], seconds)


def commitment(systems: Path, scratch: Path, hours: int = 48, gap: float = GAP) -> Ratio:
    path = _units(systems, "rts_gmlc", scratch, hours)
    ours, egret = _timed("ours", path, gap), _timed("egret", path, gap)
    overlap = max(ours["bound"], egret["bound"]) <= min(ours["objective"], egret["objective"]) + 0.01
    require_same("each cost is above the other's bound", overlap, True)
    parts = {"ours_seconds": ours["seconds"], "egret_seconds": egret["seconds"]}
    parts |= {"ours_gap_percent": ours["gap"] * 100, "egret_gap_percent": egret["gap"] * 100}
    return Ratio(egret["seconds"] / ours["seconds"], parts)


def ratios(systems: Path, scratch: Path, *, quick: bool = False) -> Iterator[tuple[str, Ratio]]:
    yield "dispatch_vs_best_peer", dispatch(systems)
    if not quick:
        yield "commitment_vs_best_peer", commitment(systems, scratch)
    yield "commitment_24_hours_vs_best_peer", commitment(systems, scratch, 24, 0.001)


def growth(systems: Path, scratch: Path) -> Iterator[tuple[str, dict[str, float]]]:
    secure = scratch / "case118_commitment.json"
    secure.write_text(with_commitment(read_day(Source.read(_network(systems, _NETWORKS[0])))).model_dump_json())
    paths = {name: _network(systems, name) for name in _NETWORKS}
    paths |= {f"ca_1_unit_in_{every}": _units(systems, "ca", scratch, 24, every) for every in (4, 2, 1)}
    for name, path in (paths | {secure.stem: secure}).items():
        run = _timed("ours", path)
        shares = {"outside_solver_percent": run["outside"] * 100, "gap_percent": run["gap"] * 100}
        yield name, {"seconds": run["seconds"], "peak_megabytes": run["mb"], **shares}
