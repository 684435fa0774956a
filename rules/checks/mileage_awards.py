from rules.checks._bids import hidden_by_rounding
from rules.checks._columns import megawatts
from rules.costs.working import Line, exact, figure
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column, Output
from rules.screening.results import CannotJudge, Result, Row


class MileageAwards(RowCheck):
    """Checks that a Mileage award is at least the resource's Regulation capacity, and at most that capacity times its
    own multiplier. The tariff gives no formula for that multiplier, so it is an input."""

    name = "mileage-awards"
    title = "Mileage awards"
    topic = Topic.PRICES
    section = "27.1.3"
    pack = "regulation_mileage"
    columns = (
        COORDINATOR,
        RESOURCE,
        TRADING_DAY,
        megawatts("capacity_mw", "The Regulation Up or Down capacity that was awarded or self-provided"),
        Column("resource_multiplier", "number", "The resource specific Mileage multiplier", minimum=0),
        megawatts("mileage_award_mw", "The Mileage award"),
    )
    outputs = (Output("most_mw", "number", "The greatest award allowed", unit="MW"),)

    def judge(self, row: Row) -> Result:
        capacity, multiplier = exact(row["capacity_mw"]), exact(row["resource_multiplier"])
        arithmetic = f"{figure(capacity)} MW x {figure(multiplier)}"
        most = Line("Greatest award", arithmetic, capacity * multiplier, self.section, "MW")
        fired = self.decide(row, "award", most_mw=most.value, **row.pick("capacity_mw", "mileage_award_mw"))
        slack = capacity * exact(hidden_by_rounding(row["resource_multiplier"]))
        if 0 < exact(row["mileage_award_mw"]) - most.value <= slack:
            raise CannotJudge(
                f"The award is above {arithmetic} by no more than the multiplier's rounding. Give it with more places."
            )
        return self.ruled(row, fired, most, most_mw=most.value)
