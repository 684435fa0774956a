"""How long the web server takes to answer, at two sizes and against the floor."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

from audits.cases.models import Case
from audits.cases.services.sweep import sweep
from benchmarks.databases import Database
from benchmarks.multiplying import MARK
from benchmarks.serving import Caller, credentials, serving
from benchmarks.timing import Ratio, medians, require_same
from compliance.accounts.models import Role
from compliance.web.views import PAGE_SIZE

_CASES, _COORDINATOR = "/api/v1/cases/", f"SC{MARK}"
_SCREENS = {
    Role.AUDITOR: ("/", "/queue/", "/api/v1/queue/", "/cases/", "/requests/", "/suspensions/", "/dashboard/"),
    Role.AUDIT_LEAD: ("/",),
    Role.ADR_ADMINISTRATOR: ("/",),
    Role.ADMINISTRATOR: ("/",),
    _COORDINATOR: ("/", "/cases/", _CASES, "/requests/"),
}


def queue(usual: Database, large: Database, rounds: int = 300) -> dict[str, Ratio]:
    """The first page of an auditor's list of cases. The other screens are timed too, but have no target."""
    with serving(usual) as usual_port, serving(large) as large_port:
        callers, runs = {}, {}
        for size, database, port in (("usual", usual, usual_port), ("large", large, large_port)):
            with database.in_use():
                callers[size] = {user: Caller(port, credentials(user)) for user in _SCREENS}
                auditor = callers[size][Role.AUDITOR]
                latest = list(Case.objects.order_by("-pk").values_list("pk", flat=True)[:PAGE_SIZE])
                require_same("cases", [row["id"] for row in auditor.json(_CASES)["results"]], latest)
                runs[size] = partial(auditor.get, _CASES)
        runs["floor"] = partial(auditor.get, f"/api/v1/floor/?coordinator={_COORDINATOR}")
        ms, screens = _milliseconds(runs, rounds), {}
        for user, paths in _SCREENS.items():
            who = Role.COORDINATOR if user == _COORDINATOR else user
            for path in paths:
                both = {f"{who} {path} {size}": partial(each[user].get, path) for size, each in callers.items()}
                screens |= _milliseconds(both, rounds // 50 + 1)
    return {
        "queue_vs_floor": Ratio(ms["large, ms"] / ms["floor, ms"], ms),
        "queue_growth": Ratio(ms["large, ms"] / ms["usual, ms"], screens),
    }


def idle_sweep(usual: Database, large: Database, last_swept: datetime, rounds: int = 1_000) -> dict[str, Ratio]:
    def idle(database: Database) -> None:
        with database.in_use():
            require_same("events that the sweep recorded", sweep(last_swept), 0)

    ms = _milliseconds({"usual": partial(idle, usual), "large": partial(idle, large)}, rounds)
    return {"idle_sweep_growth": Ratio(ms["large, ms"] / ms["usual, ms"], ms)}


def _milliseconds(runs: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    return {f"{name}, ms": 1000 * seconds for name, seconds in medians(runs, rounds).items()}
