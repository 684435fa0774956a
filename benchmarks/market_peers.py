"""One timed run from a file to prices, by us or a peer. Each runs in a process of its own, on one thread.

`python -m benchmarks.market_peers TOOL FILE [GAP]` prints JSON. Imports are made before the clock starts.
"""

import json
import logging
import re
import resource
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import highspy
import numpy as np

Answer = dict[str, Any]
Run = Callable[[Path, float], Answer]
SECONDS = 600


def ours() -> Run:
    from rules.files.source import Source
    from rules.markets.clearing import clear
    from rules.markets.reading import read_day

    def run(path: Path, gap: float) -> Answer:
        result = clear(read_day(Source.read(path)), gap=gap, seconds=SECONDS)
        lmps, penalty = [float(each.price) for each in result.lmps], result.penalty_cost
        return {"objective": float(result.objective + penalty), "bound": float(result.bound + penalty), "lmps": lmps}

    return run


def _matpower(path: Path) -> dict[str, Any]:
    """Neither peer reads a `.m` file, so they are given the quickest reader that we could write."""
    text = re.sub(r"%.*", "", path.read_text())
    tables = re.findall(r"mpc\.(bus|gen|branch|gencost)\s*=\s*\[(.*?)\]", text, re.DOTALL)
    case: dict[str, Any] = {name: np.loadtxt(body.replace(";", "").splitlines(), ndmin=2) for name, body in tables}
    case["gen"] = np.pad(case["gen"], ((0, 0), (0, 21 - case["gen"].shape[1])))
    return case | {"version": "2", "baseMVA": float(re.findall(r"baseMVA\s*=\s*([\d.]+)", text)[0])}


def pypower() -> Run:
    from pypower.api import ppoption, rundcopf
    from pypower.idx_bus import LAM_P

    def run(path: Path, gap: float) -> Answer:
        solved = rundcopf(_matpower(path), ppoption(VERBOSE=0, OUT_ALL=0, OPF_IGNORE_ANG_LIM=True))
        return {"objective": float(solved["f"]), "lmps": solved["bus"][:, LAM_P].tolist()}

    return run


def pypsa() -> Run:
    import pypsa

    def run(path: Path, gap: float) -> Answer:
        case = _matpower(path)
        bus, on = case["bus"], case["gen"][:, 7] > 0
        gen, cost, branch = case["gen"][on], case["gencost"][on], case["branch"][case["branch"][:, 10] > 0]
        buses, at, starts, ends = (each.astype(int).astype(str) for each in (bus[:, 0], gen[:, 0], *branch[:, :2].T))
        network, size = pypsa.Network(), np.maximum(abs(gen[:, 8:10]).max(axis=1), 1)
        network.add("Bus", buses)
        network.add("Load", buses, bus=buses, p_set=bus[:, 2] + bus[:, 4])
        reactance = branch[:, 3] * np.where(branch[:, 8], branch[:, 8], 1) / case["baseMVA"]
        lines, units = (np.arange(len(table)).astype(str) for table in (branch, gen))
        network.add("Line", lines, bus0=starts, bus1=ends, x=reactance, s_nom=np.where(branch[:, 5], branch[:, 5], 1e6))
        limits = {"p_nom": size, "p_max_pu": gen[:, 8] / size, "p_min_pu": gen[:, 9] / size}
        network.add("Generator", units, bus=at, marginal_cost=cost[:, 5], marginal_cost_quadratic=cost[:, 4], **limits)
        network.optimize(solver_name="highs", io_api="direct", solver_options={"threads": 1, "output_flag": False})
        prices = network.buses_t.marginal_price.iloc[0][buses].tolist()
        return {"objective": float(network.objective + cost[:, 6].sum()), "lmps": prices}

    return run


def egret() -> Run:
    np.float_, np.complex_ = np.float64, np.complex128  # Egret's last release predates numpy 2
    import pyomo.environ as pyomo
    from egret.models.unit_commitment import create_tight_unit_commitment_model
    from egret.parsers.pglib_uc_parser import create_ModelData
    from pyomo.contrib.appsi.solvers import Highs

    def run(path: Path, gap: float) -> Answer:
        """Egret's default model. Its own driver cannot call HiGHS, so Pyomo's persistent interface does."""
        model = create_tight_unit_commitment_model(create_ModelData(str(path)))
        solver = Highs(only_child_vars=False)
        solver.config.mip_gap, solver.config.time_limit, solver.highs_options = gap, SECONDS, {"threads": 1}
        solved = solver.solve(model)
        for variable in model.component_data_objects(pyomo.Var):
            if variable.is_integer():
                state = round(variable.value or 0)
                variable.domain, variable.bounds = pyomo.Reals, (state, state)
        solver.solve(model)
        duals = solver.get_duals(
            [row for t in model.TimePeriods for row in model.TransmissionBlock[t].eq_p_balance.values()]
        )
        answer = {"objective": solved.best_feasible_objective, "bound": solved.best_objective_bound}
        return answer | {"lmps": list(duals.values())}

    return run


def timed(run: Run, path: Path, gap: float) -> Answer:
    """Return the answer with its CPU seconds: the median of three runs, unless one takes over five seconds."""
    inside, solve = [0.0], highspy.Highs.run

    def counted(highs: Any) -> Any:
        started = time.process_time()
        try:
            return solve(highs)
        finally:
            inside[0] += time.process_time() - started

    highspy.Highs.run = counted
    seconds: list[float] = []
    while len(seconds) < 3 and max(seconds, default=0) < 5:
        started = time.process_time()
        answer = run(path, gap)
        seconds.append(time.process_time() - started)
    return answer | {"seconds": statistics.median(seconds), "outside": 1 - inside[0] / sum(seconds), "mb": _peak_mb()}


def _peak_mb() -> float:
    if sys.platform == "linux":  # where `ru_maxrss` would start from the size of the parent
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    tool = {"ours": ours, "pypower": pypower, "pypsa": pypsa, "egret": egret}[sys.argv[1]]()
    print("\n" + json.dumps(timed(tool, Path(sys.argv[2]), float(sys.argv[3]) if sys.argv[3:] else 0)))
