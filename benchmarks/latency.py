"""How long the web server takes to answer, at two sizes and against the floor."""

import re
from datetime import datetime
from functools import partial

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.lookups import with_status
from audits.cases.selectors.next_actions import pressing, still_open
from audits.cases.services.sweep import sweep
from benchmarks.databases import Database
from benchmarks.multiplying import MARK
from benchmarks.serving import Caller, credentials, serving
from benchmarks.timing import Ratio, milliseconds, require_same
from compliance.accounts.models import Role
from compliance.web.views import PAGE_SIZE

_QUEUE, _LIST, _ONE_ROW = "/queue/", "/api/v1/cases/", f"floor/?coordinator=SC{MARK}"
_LINK = re.compile(rb'href="/cases/(\d+)/"')


def queue(usual: Database, large: Database, rounds: int = 200) -> dict[str, Ratio]:
    """The first page of the team's queue, for an auditor. The API's list of cases is timed beside it."""
    with serving(usual) as usual_port, serving(large) as large_port:
        runs = {}
        for size, database, port in (("usual", usual, usual_port), ("large", large, large_port)):
            with database.in_use():
                auditor = Caller(port, credentials(Role.AUDITOR))
                latest = list(Case.objects.order_by("-pk").values_list("pk", flat=True)[:PAGE_SIZE])
                require_same("cases", [row["id"] for row in auditor.json(_LIST)["results"]], latest)
                require_same("queue", [int(pk) for pk in _LINK.findall(auditor.get(_QUEUE))], _most_urgent())
                runs[f"queue {size}"] = partial(auditor.get, _QUEUE)
                runs[f"API list {size}"] = partial(auditor.get, _LIST)
        runs["floor"] = partial(auditor.get, f"/{_ONE_ROW}")
        runs["floor with the menu"] = partial(auditor.get, f"/{_ONE_ROW}&framed")
        runs["API floor"] = partial(auditor.get, f"/api/v1/{_ONE_ROW}")
        ms = milliseconds(runs, rounds)

    def ratio(over: str, under: str, api_over: str, api_under: str, *more: str) -> Ratio:
        parts = {f"{name}, ms": ms[f"{name}, ms"] for name in (over, under, *more, api_over, api_under)}
        parts["API list, ratio"] = ms[f"{api_over}, ms"] / ms[f"{api_under}, ms"]
        return Ratio(ms[f"{over}, ms"] / ms[f"{under}, ms"], parts)

    return {
        "queue_vs_floor": ratio("queue large", "floor", "API list large", "API floor", "floor with the menu"),
        "queue_growth": ratio("queue large", "queue usual", "API list large", "API list usual"),
    }


def _most_urgent() -> list[int]:
    """From the deadlines, and not from the spans that the queue reads."""
    now = timezone.now()
    due = Subquery(pressing(now).filter(case=OuterRef("pk")).values("due")[:1])
    cases = still_open(with_status(Case.objects.all(), now)).order_by(due.asc(nulls_last=True), "pk")
    return list(cases.values_list("pk", flat=True)[:PAGE_SIZE])


def idle_sweep(usual: Database, large: Database, last_swept: datetime, rounds: int = 1_000) -> dict[str, Ratio]:
    def idle(database: Database) -> None:
        with database.in_use():
            require_same("events that the sweep recorded", sweep(last_swept), 0)

    ms = milliseconds({"usual": partial(idle, usual), "large": partial(idle, large)}, rounds)
    return {"idle_sweep_growth": Ratio(ms["large, ms"] / ms["usual, ms"], ms)}
