"""Choosing whom to audit (30.11.3.5(a)): ranked leads, and a random sample that anyone can reproduce."""

import hashlib
import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from rules.costs.working import rounded
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts


class Seen(NamedTuple):
    """A request that the market took."""

    id: int
    coordinator: int
    resource: int
    trading_day: date
    amount: Decimal
    threshold: Decimal | None
    region: str
    implied_price: Decimal | None
    barred: bool
    audited: bool


@dataclass(frozen=True)
class Candidate:
    coordinator: int
    resource: int
    requests: list[int]  # those not audited yet
    leads: list[FiredRule]

    @property
    def points(self) -> int:
        return sum(given(lead, "points", int) for lead in self.leads)


# By region and day, for each coordinator: how many others asked, and the median of their median implied prices.
_Peers = Mapping[tuple[str, date, int], tuple[int, Decimal]]


def rank(pack: Pack, seen: Sequence[Seen], failures: Mapping[int, int]) -> list[Candidate]:
    """Return each coordinator and resource that has a lead, with the most points first.

    `failures` counts each coordinator's failures that still count.
    """
    groups, peers = defaultdict(list), _peers(seen)
    for request in seen:
        if not request.audited:
            groups[request.coordinator, request.resource].append(request)
    found = []
    for (coordinator, resource), requests in groups.items():
        facts = {
            "days_with_requests": len({request.trading_day for request in requests}),
            "earlier_failures": failures.get(coordinator, 0),
            "requests_while_barred": sum(request.barred for request in requests),
            **_at_threshold(pack, requests),
            **_above_peers(pack, requests, peers),
        }
        if leads := pack.findings("leads", facts):
            found.append(Candidate(coordinator, resource, sorted(request.id for request in requests), leads))
    return sorted(found, key=lambda each: (-each.points, -len(each.requests), each.requests[0]))


def sample(ids: Iterable[int], *, seed: str, size: int) -> list[int]:
    """Return a random sample that anyone can reproduce: the IDs for which SHA-256 of "<seed>:<id>" is lowest.

    It depends on no library's random numbers.
    """
    return heapq.nsmallest(size, ids, key=lambda id: hashlib.sha256(f"{seed}:{id}".encode()).digest())


def _peers(seen: Iterable[Seen]) -> _Peers:
    prices: dict[tuple[str, date], dict[int, list[Decimal]]] = defaultdict(lambda: defaultdict(list))
    for request in seen:
        if request.region and request.implied_price is not None:
            prices[request.region, request.trading_day][request.coordinator].append(request.implied_price)
    peers = {}
    for (region, day), each in prices.items():
        ranked, others = sorted((median(own), coordinator) for coordinator, own in each.items()), len(each) - 1
        for place, (_, coordinator) in enumerate(ranked if others else ()):
            # With its own price taken out, those from its place on move down one.
            middle = (ranked[n + (n >= place)][0] for n in {(others - 1) // 2, others // 2})
            peers[region, day, coordinator] = others, median(middle)
    return peers


def _at_threshold(pack: Pack, requests: Sequence[Seen]) -> Facts:
    near = pack.parameter("near_threshold_percent", Decimal) / 100
    reached = [request.amount >= near * request.threshold for request in requests if request.threshold is not None]
    percent = rounded(Decimal(100 * sum(reached)) / len(reached), 1) if reached else None
    return {"screened": len(reached), "at_threshold": sum(reached), "percent_at_threshold": percent}


def _above_peers(pack: Pack, requests: Sequence[Seen], peers: _Peers) -> Facts:
    premiums, fewest = [], pack.parameter("fewest_peers", int)
    for request in requests:
        others, usual = peers.get((request.region, request.trading_day, request.coordinator), (0, Decimal(0)))
        if request.implied_price is not None and others >= fewest and usual > 0:
            premiums.append((100 * (request.implied_price - usual) / usual, request.trading_day))
    if not premiums:
        return {}
    percent, day = max(premiums)
    return {"percent_above_peers": rounded(min(percent, Decimal(10**9)), 1), "worst_day": day}
