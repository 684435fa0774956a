from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from rules.checks._bids import by_faults
from rules.checks._columns import MARKET
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column
from rules.screening.results import Result, Row

_LIMITS = ("lower_limit", "upper_limit")
_BIDS = ("lowest_bid", "highest_bid")


class HybridLimits(GroupCheck):
    """Tests a Hybrid Resource's dynamic limits: their market, their order, their range, and that they cover every
    interval of the look-ahead. A gap is reported on the submission's earliest row."""

    name = "hybrid-limits"
    title = "Hybrid Dynamic Limits"
    topic = Topic.BIDS
    section = "30.5.6.2"
    pack = "storage_bids"
    dated_by = "look_ahead_start"
    grouped_by = ("resource", "market", "look_ahead_start")
    counting_rules = ("look-ahead-uncovered",)
    columns = (
        COORDINATOR,
        replace(RESOURCE, optional=False),
        MARKET,
        Column("look_ahead_start", "instant", "The start of the first interval that this submission must cover"),
        Column("start", "instant", "When these limits begin", aliases=("interval_start",)),
        Column("end", "instant", "When they end, if they hold for more than one interval", optional=True),
        Column("lower_limit", "number", "The lower economic limit", unit="MW"),
        Column("upper_limit", "number", "The upper economic limit", unit="MW"),
        Column("lowest_bid", "number", "The bottom of the Economic Bid or Self-Schedule", unit="MW", optional=True),
        Column("highest_bid", "number", "The top of the Economic Bid or Self-Schedule", unit="MW", optional=True),
    )

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        for row in rows:
            row.need("start", *_LIMITS)
        rows.sort(key=lambda row: [row[name] for name in ("start", *_LIMITS)])
        gaps = self._uncovered(rows)
        for row in rows:
            facts = row.pick("market", *_LIMITS, *_BIDS) | {"first_uncovered": gaps[0] if gaps else None}
            faults = self.findings(row, "hybrid", intervals_uncovered=len(gaps), **facts)
            yield by_faults(
                self, row, faults, "The limits are in order, and within the range of the bids.", needs=_BIDS
            )
            gaps = []

    def _uncovered(self, rows: list[Row]) -> list[datetime]:
        pack, first = self.pack_for(rows[0]), rows[0]["look_ahead_start"]
        interval = timedelta(minutes=pack.parameter("interval_minutes", int))
        count = timedelta(hours=pack.parameter("look_ahead_hours", int)) // interval
        left = set(range(count))
        for row in rows:
            end = row.get("end", row["start"] + interval)
            left -= set(range(max(0, -((first - row["start"]) // interval)), min(count, (end - first) // interval)))
        return [first + index * interval for index in sorted(left)]
