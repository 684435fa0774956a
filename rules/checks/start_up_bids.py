from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace

from rules.checks._bids import by_faults, to_the_cent
from rules.checks._columns import CONFIGURATION, MARKET, METHODOLOGY
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column
from rules.screening.results import CannotJudge, Result, Row

_PAIR = ("down_time", "start_up_time", "bid")
_MASTER_FILE = ("registered_pairs", "registered_down_time", "registered_start_up_time", "methodology", "default_bid")


def _minutes(name: str, text: str, *, optional: bool = False) -> Column:
    return Column(name, "number", text, unit="minutes", minimum=0, optional=optional)


class StartUpBids(GroupCheck):
    """Tests each Start-Up Bid's staircase of times and costs against the Master File and the default bid. Give one row
    for each down time; the rows of one resource, configuration, day and market make one bid."""

    name = "start-up-bids"
    title = "Start-up bids"
    topic = Topic.BIDS
    section = "30.7.8, 30.7.9"
    pack = "commitment_bids"
    grouped_by = ("resource", "trading_day")
    counting_rules = ("first-down-time", "number-of-pairs")
    columns = (
        COORDINATOR,
        replace(RESOURCE, optional=False),
        CONFIGURATION,
        TRADING_DAY,
        replace(MARKET, optional=True),
        _minutes("down_time", "How long the resource has been off"),
        _minutes("start_up_time", "The Start-Up Time that is bid"),
        Column("bid", "money", "The Start-Up Cost that is bid", aliases=("cost", "start_up_cost")),
        Column("registered_pairs", "integer", "How many down times the Master File has", minimum=1, optional=True),
        _minutes("registered_down_time", "The Master File's down time for this pair", optional=True),
        _minutes("registered_start_up_time", "The Master File's Start-Up Time for this pair", optional=True),
        replace(METHODOLOGY, optional=True),
        Column("default_bid", "money", "The Default Start-Up Bid, as revised, or the Registered Cost", optional=True),
        Column("reliability_demand_response", "boolean", "Yes for such a resource; a blank is no", optional=True),
    )

    def group_of(self, row: Row) -> Hashable:
        return super().group_of(row), row.get("configuration"), row.get("market")

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        for row in rows:
            row.need(*_PAIR)
        if min(Counter(row["down_time"] for row in rows).values()) > 1:
            raise CannotJudge(
                "Every down time comes more than once, so these rows hold several bids. Give each bid once, and name "
                "its market and configuration."
            )
        previous = Row({})
        for row in sorted(rows, key=lambda row: [row[name] for name in _PAIR]):
            faults = self.findings(
                row,
                "start_up",
                pairs=len(rows),
                reliability_demand_response=row.get("reliability_demand_response", False),
                **row.pick(*_PAIR, *_MASTER_FILE) | {"default_bid": to_the_cent(row.get("default_bid"), row["bid"])},
                **{f"previous_{name}": previous.get(name) for name in _PAIR},
            )
            sound = "The pair fits the Master File and the default bid, and the staircase rises to it."
            yield by_faults(self, row, faults, sound, needs=_MASTER_FILE)
            previous = row
