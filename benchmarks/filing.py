"""What a bidding system waits for, against the floor."""

from collections.abc import Callable
from itertools import cycle

from django.utils import timezone

from audits.cases.models import Suspension
from audits.cases.selectors.lookups import in_force
from benchmarks.databases import Database
from benchmarks.serving import Caller, credentials, serving
from benchmarks.timing import Ratio, medians, require_same
from compliance.accounts.models import Role
from compliance.registry.models import Assignment


def eligibility(database: Database, rounds: int = 2_000) -> dict[str, Ratio]:
    """Each call is about another resource. Some are barred."""
    with database.in_use(), serving(database) as port:
        caller = Caller(port, credentials(Role.ADMINISTRATOR))
        pairs = list(Assignment.objects.order_by("?").values_list("coordinator__code", "resource__resource_id")[:500])
        bars = Suspension.objects.filter(in_force(timezone.now()))
        barred = set(bars.values_list("coordinator__code", "resource__resource_id"))
        asked = [f"?coordinator={code}&resource={resource}" for code, resource in pairs]
        answers = [caller.json(f"/api/v1/eligibility/{query}")["eligible"] for query in asked]
        require_same("eligibility", answers, [pair not in barred for pair in pairs])
        require_same("floor", [caller.json(f"/api/v1/floor/{query}")["code"] for query in asked], [c for c, _ in pairs])

        def calls(route: str) -> Callable[[], object]:
            queries = cycle(asked)
            return lambda: caller.get(f"/api/v1/{route}/{next(queries)}")

        ms = _milliseconds({route: calls(route) for route in ("eligibility", "floor")}, rounds)
    return {"eligibility_vs_floor": Ratio(ms["eligibility, ms"] / ms["floor, ms"], ms)}


def _milliseconds(runs: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    return {f"{name}, ms": 1000 * seconds for name, seconds in medians(runs, rounds).items()}
