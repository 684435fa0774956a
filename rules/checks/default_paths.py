from datetime import UTC, datetime
from fractions import Fraction

from rules import words
from rules.checks._columns import CONSTRAINT, DESIGNATION, INTERVAL_START, MARKET
from rules.checks._groups import MergedCheck
from rules.dates import pacific
from rules.screening.check import Topic
from rules.screening.fields import Column, Output
from rules.screening.results import CannotJudge, Result, Row, Verdict

_SECTIONS = {
    ("DAM", False): "39.7.3.1",
    ("RTM", False): "39.7.3.2",
    ("DAM", True): "39.7.3.3",
    ("RTM", True): "39.7.3.4",
}


class DefaultPaths(MergedCheck):
    """Works out a constraint's default designation from its tests over sixty Trading Days. Give one row for each hour
    or 15-minute interval in which it was binding when tested, or one row that says it was not. The rows of one
    constraint, market and last day make one result."""

    name = "default-paths"
    title = "Default path designations"
    topic = Topic.MARKET_POWER
    section = "39.7.3"
    pack = "default_paths"
    dated_by = "data_through"
    grouped_by = ("constraint", "market", "data_through")
    shared = ("path_15_or_26", "sufficient_data", "days_without_data", "days_since_update")
    columns = (
        CONSTRAINT,
        Column("path_15_or_26", "boolean", "Whether it is the Path 15 or the Path 26 constraint"),
        MARKET,
        Column("data_through", "date", "The last Trading Day for which data was available"),
        INTERVAL_START,
        Column("outcome", "choice", "What the test found", choices=(*DESIGNATION.choices, "not_binding")),
        Column("sufficient_data", "boolean", "No if CAISO lacked sufficient data; a blank is yes", optional=True),
        Column("days_without_data", "integer", "Days with no data, which lengthen the sixty", minimum=0, optional=True),
        Column("days_since_update", "integer", "Days since the last update, to test that", minimum=0, optional=True),
    )
    outputs = (
        DESIGNATION,
        Output("congested_hours", "integer", "Hours in which it was binding when tested"),
        Output("competitive_percent", "number", "The share of them in which it was competitive", unit="%"),
    )

    def merged(self, whole: Row, rows: list[Row]) -> Result:
        days = self.pack_for(whole).parameter("trading_days", int) + whole.get("days_without_data", 0)
        last = whole["data_through"]
        within = [row for row in rows if 0 <= (last - pacific.day_of(row["interval_start"])).days < days]
        hours: dict[datetime, set[str]] = {}
        for row in within:
            # In UTC, so that the repeated autumn hour counts twice.
            hour = row["interval_start"].astimezone(UTC).replace(minute=0, second=0, microsecond=0)
            hours.setdefault(hour, set()).add(row["outcome"])
        if whole["market"] == "DAM" and (mixed := [hour for hour, found in hours.items() if len(found) > 1]):
            raise CannotJudge(f"The day-ahead hour from {words.instant(min(mixed))} has more than one outcome.")
        congested = [found for found in hours.values() if found != {"not_binding"}]
        competitive = sum("non_competitive" not in found for found in congested)
        share = Fraction(100 * competitive, len(congested)) if congested else None
        fired = self.decide(
            whole,
            "designation",
            path_15_or_26=whole["path_15_or_26"],
            sufficient_data=whole.get("sufficient_data", True),
            congested_hours=len(congested),
            competitive_percent=share,
        )
        late = self.findings(whole, "update", days_since_update=whole.get("days_since_update"))
        return self.result(
            whole,
            Verdict.DIFFERENCE if late else Verdict.COMPUTED,
            *late,
            fired,
            f"In the {days} days to {words.day(last)}, hours congested: {len(congested)}; competitive: {competitive}. "
            f"Rows outside those days: {len(rows) - len(within)}.",
            section=None if late else _SECTIONS[whole["market"], whole["path_15_or_26"]],
            designation=fired.gives["designation"],
            congested_hours=len(congested),
            competitive_percent=share,
        )
