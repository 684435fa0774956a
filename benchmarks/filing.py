"""What a bidding system waits for, against the floor."""

import random
from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus
from itertools import cycle

from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Suspension
from audits.cases.selectors.lookups import in_force
from benchmarks import history, replay
from benchmarks.databases import Database
from benchmarks.serving import Caller, credentials, serving
from benchmarks.timing import Ratio, milliseconds, require_same
from compliance.accounts.models import Role
from compliance.ledger.models import Link
from compliance.master_file.services import record_cost_data
from compliance.registry.models import Assignment

_BID_TYPES = ("minimum_load", "start_up", "energy")


def eligibility(database: Database, rounds: int = 2_000) -> dict[str, Ratio]:
    """Each call is about another resource. Some are barred. Both sides run one prepared statement."""
    with database.in_use(), serving(database) as port:
        caller = Caller(port, credentials(Role.ADMINISTRATOR))
        pairs = list(Assignment.objects.order_by("?").values_list("coordinator__code", "resource__resource_id")[:500])
        bars = Suspension.objects.filter(in_force(timezone.now()))
        barred = set(bars.values_list("coordinator__code", "resource__resource_id"))
        asked = [f"?coordinator={code}&resource={resource}" for code, resource in pairs]
        answers = [caller.json(f"/api/v1/eligibility/{query}")["eligible"] for query in asked]
        require_same("eligibility", answers, [pair not in barred for pair in pairs])
        require_same(
            "floor", [caller.json(f"/api/v1/floor/reading/{query}")["code"] for query in asked], [c for c, _ in pairs]
        )

        def calls(route: str) -> Callable[[], object]:
            queries = cycle(asked)
            return lambda: caller.get(f"/api/v1/{route}/{next(queries)}")

        ms = milliseconds({"eligibility": calls("eligibility"), "floor": calls("floor/reading")}, rounds)
    return {"eligibility_vs_floor": Ratio(ms["eligibility, ms"] / ms["floor, ms"], ms)}


def measure(database: Database, rounds: int = 500) -> dict[str, Ratio]:
    """Each filing is for another resource, which has cost data of its own. It changes the database."""
    replay.seal(database)
    with database.in_use():
        filings = _first_filings(rounds)
        with serving(database) as port:
            users, caller = {code: credentials(code) for code, _ in filings}, Caller(port, {})

            def posts(route: str) -> Callable[[], object]:
                waiting = iter(filings)

                def post() -> None:
                    code, body = next(waiting)
                    caller.credentials = users[code]
                    require_same(route, caller.send("POST", f"/api/v1/{route}/", body)[0], HTTPStatus.CREATED)

                return post

            ms = milliseconds({"filing": posts("requests"), "floor": posts("floor/inserting")}, len(filings))
        priced = AutomatedRequest.objects.exclude(idempotency_key="").exclude(threshold=None)
        sealed = Link.objects.filter(table=AutomatedRequest._meta.db_table, row__in=priced.values("pk"))
        require_same("filings that were priced and sealed", sealed.count(), len(filings))
    return {"filing_vs_floor": Ratio(ms["filing, ms"] / ms["floor, ms"], ms)}


def _first_filings(most: int) -> list[tuple[str, dict[str, str]]]:
    """Give new cost data to resources that are not barred, and return each one's coordinator and filing."""
    dice, now = random.Random(1), timezone.now()  # noqa: S311
    day = timezone.localdate() + timedelta(days=2)  # its Day-Ahead Market is open whatever the hour
    barred = Suspension.objects.filter(in_force(now)).values("resource")
    free = list(
        Assignment.objects.exclude(resource__in=barred).select_related("coordinator", "resource").order_by("pk")
    )
    filings = []
    for held, bid_type in zip(dice.sample(free, min(most, len(free))), cycle(_BID_TYPES)):
        record_cost_data(held.resource, history.unit(dice), day, fuel_region=history.REGION, at=now)
        name, amount = held.resource.resource_id, dice.randrange(30, 300) * (1 if bid_type == "energy" else 20)
        terms = {"market": "DAM", "trading_day": str(day), "bid_type": bid_type, "requested_amount": str(amount)}
        filings.append((held.coordinator.code, {**terms, "resource": name, "fuel_price": "9", "idempotency_key": name}))
    return filings
