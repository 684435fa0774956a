from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from rules.checks._groups import MergedCheck
from rules.dates import pacific
from rules.screening.check import Topic
from rules.screening.fields import Output
from rules.screening.results import READING, Result, Row, Verdict
from rules.uplift import table
from rules.uplift.recovery import PACK, recover


def _payment(name: str, text: str) -> Output:
    return Output(name, "money", text, caiso=f"caiso_{name}", tolerance=Decimal("0.01"), paid_out=True)


class BidCostRecovery(MergedCheck):
    """Works out each resource's two uplift payments for each Trading Day, and compares them with what was paid. Give a
    row for each interval of each market, from the first to the last, with 0 MW where the resource was off. Give what
    was paid for the whole day on any of its rows."""

    name = "bid-cost-recovery"
    title = "Bid Cost Recovery"
    topic = Topic.PRICES
    section = "11.8"
    pack = PACK
    dated_by = "interval_start"
    grouped_by = ("resource", "interval_start")
    shared = ("coordinator",)
    columns = table.COLUMNS
    outputs = (
        _payment("day_ahead_uplift", "The payment for the IFM"),
        _payment("real_time_uplift", "The payment for RUC and real time"),
    )

    def _key(self, row: Row, without: Any = ()) -> Hashable:
        day = None if "interval_start" in without else pacific.day_of(row["interval_start"])
        return None if "resource" in without else row["resource"], day

    def heading(self, member: Row) -> dict[str, Any]:
        day, resource = pacific.day_of(member["interval_start"]), member["resource"]
        return {"id": f"{resource} {day}", "resource": resource, "interval_start": pacific.start_of(day)}

    def needs(self, row: Row) -> list[str]:
        """The calculation names a blank that it needs, with its time."""
        return []

    def merged(self, whole: Row, rows: list[Row]) -> Result:
        file = table.day_from(rows)
        with table.by_row(rows):
            day = recover(file, self.pack_for(whole))
        working = [*(gap.said for gap in day.gaps), *day.sums()]
        working += [f"{step.said} (Section {step.fired.section})" for step in day.steps]
        working += [f"{READING} {reading}" for reading in day.readings]
        outputs: dict[str, Any] = {f"{name}_uplift": amount for name, amount in day.payments.items()}
        missing = list(dict.fromkeys(gap.missing for gap in day.gaps))
        result = self.result(whole, Verdict.COMPUTED, *working, missing=missing, **outputs)
        result.rules = list(dict.fromkeys(step.fired.rule for step in day.steps))
        return result
