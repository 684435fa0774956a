"""Asks the pack, and keeps what held and what was missing at each time of the day."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any

from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.uplift.inputs import IFM, MARKETS, UpliftFile
from rules.uplift.results import ZERO, Gap, Step, say_spans
from rules.uplift.timeline import Entry, Slice, Timeline

_Spans = list[list[int]]
_WANTED = {
    "interval": "No {market} interval covers {when}. If the resource was off, give that time with 0 MW.",
    "mw": "The {market} MW is missing for {when}.",
    "committed_by": "Who committed the resource in the {market} is missing for {when}.",
    "lmp": "The {market} LMP is missing for {when}.",
    "metered_mw": "The meter value is missing for {when}.",
    "start_up_bid": "The {market} start-up bid is missing for {when}.",
    "minimum_load_bid": "The {market} minimum load bid is missing for {when}.",
    "transition_bid": "The {market} transition bid is missing for {when}.",
    "energy_bid": "The {market} energy bid is missing, or ends below the MW, for {when}.",
    "award_bid": "The bid of an award in the {market} is missing for {when}.",
    "award_price": "The price of an award in the {market} is missing for {when}.",
    "adders": "The RMR Resource's adders are missing. Give 0 for those that it does not have.",
    "tolerance_mw": "The Tolerance Band is missing, and the meter is below Minimum Load for {when}. Give tolerance_mw.",
    "metric_tolerance_mw": (
        "The metric's band is missing, and the meter departs from the dispatch for {when}. Give metric_tolerance_mw."
    ),
    "metric": "The Real-Time Performance Metric is missing for {when}.",
}
# A later market's figures rest on these facts about an earlier one, and any market's start on the meter.
_SHARED = {"interval", "mw", "committed_by"}
_OF_ALL = {"metered_mw", "adders"}


@lru_cache(2**12)
def _decided(pack: Pack, decision: str, /, **facts: Any) -> FiredRule:
    """The facts are choices, so a few answers serve every interval of every resource."""
    return pack.decide(decision, facts)


class Notebook:
    def __init__(self, file: UpliftFile, timeline: Timeline, pack: Pack) -> None:
        self.file, self.timeline, self.pack = file, timeline, pack
        self.eligibility = _decided(pack, "eligibility", kind=file.kind)
        self.has_commitment_costs = given(self.eligibility, "commitment_costs", bool)
        self.less_adders = given(self.eligibility, "less_adders", bool)
        self._held: dict[tuple[str, str], tuple[FiredRule, _Spans]] = {}
        self._lacking: dict[tuple[str, str], _Spans] = {}

    def decide(self, entry: Entry, parts: Iterable[Slice], decision: str, /, **facts: Any) -> FiredRule:
        """Return the rule that settles these slices of the entry's market, and note that it did."""
        fired, market = _decided(self.pack, decision, **facts), entry.given.market
        spans = self._held.setdefault((market, fired.rule), (fired, []))[1]
        for part in parts:
            _extend(spans, part.first, part.last)
            part.entries[market].result.rules[fired.rule] = None
            if "missing" in fired.gives:
                self.lack(str(fired.gives["missing"]), market, part.first, part.last)
        return fired

    def lack(self, missing: str, market: str, first: int, last: int) -> None:
        _extend(self._lacking.setdefault((missing, "" if missing in _OF_ALL else market), []), first, last)

    def needed(self, value: Decimal | None, missing: str, entry: Entry, part: Slice) -> Decimal:
        """Return a value, or note its gap. The zero that then stands in for it is never shown."""
        if value is None:
            self.lack(missing, entry.given.market, part.first, part.last)
        return value or ZERO

    def adder(self, name: str) -> Decimal:
        return getattr(self.file.adders, name, ZERO) if self.less_adders else ZERO

    def bid(self, name: str, entry: Entry, part: Slice) -> Decimal:
        """Return a commitment cost bid, less any adder that does not count."""
        return max(self.needed(getattr(entry.bids, name), f"{name}_bid", entry, part) - self.adder(name), ZERO)

    def steps(self) -> list[Step]:
        held = sorted(self._held.items(), key=lambda item: MARKETS.index(item[0][0]))
        return [Step(fired, market, [self.timeline.span(*s) for s in spans]) for (market, _), (fired, spans) in held]

    def gaps(self) -> list[Gap]:
        found = []
        for (missing, market), spans in self._lacking.items():
            when = say_spans([self.timeline.span(*each) for each in spans])
            # Real time can shut down or keep on a day-ahead commitment, so what is shared goes both ways.
            reach = MARKETS if not market or (missing in _SHARED and self._overlaps(market, spans)) else (market,)
            given_markets = tuple(each for each in reach if self.timeline.entries[each])
            found.append(Gap(missing, _WANTED[missing].format(market=market, when=when), given_markets))
        return found

    def _overlaps(self, market: str, spans: _Spans) -> bool:
        ahead = self.timeline.entries[IFM]
        return market == IFM or bool(ahead and any(a < ahead[-1].last and b >= ahead[0].first for a, b in spans))


def _extend(spans: _Spans, first: int, last: int) -> None:
    if spans and spans[-1][0] <= first <= spans[-1][1]:
        spans[-1][1] = max(spans[-1][1], last)
    else:
        spans.append([first, last])
