from decimal import Decimal

from rules.checks._bids import by_faults
from rules.checks._columns import DEFAULT_BID, INTERVAL_START, LMP, MARKET, SOLD_ELSEWHERE, megawatts
from rules.costs.working import figure
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column, Output, Setting
from rules.screening.results import Result, Row

_ACCOUNTED = ("planned_outage_mw", "forced_outage_mw", "offered_mw", "sold_elsewhere_mw")
_REAL_TIME = ("declined_mw", "instructed_mw", "metered_mw")


class PhysicalWithholding(RowCheck):
    """Screens each resource and interval for forced outages at high prices, capacity not offered, declined bids and
    output below instruction. It finds leads, never violations. The tariff gives no thresholds: set your own, or the
    withholding pack's apply."""

    name = "physical-withholding"
    title = "Physical withholding screen"
    topic = Topic.MARKET_POWER
    section = "39.3.1(1)"
    pack = "withholding"
    dated_by = "interval_start"
    columns = (
        COORDINATOR,
        RESOURCE,
        MARKET,
        INTERVAL_START,
        megawatts("capacity_mw", "What it could produce with no outage: its PMax, or its forecast"),
        megawatts("planned_outage_mw", "Capacity on a planned outage"),
        megawatts("forced_outage_mw", "Capacity declared forced out or derated"),
        megawatts("offered_mw", "Capacity bid or self-scheduled, for Energy or services"),
        SOLD_ELSEWHERE,
        DEFAULT_BID,
        LMP,
        megawatts("declined_mw", "Real time: bids that were called upon and declined", optional=True),
        Column("outage_reported", "boolean", "Yes if an outage or derate was duly reported for those", optional=True),
        Column("instructed_mw", "number", "Real time: the Dispatch Instruction", unit="MW", optional=True),
        Column("metered_mw", "number", "Real time: its average output", unit="MW", optional=True),
    )
    settings = (
        Setting("threshold_mw", "number", "A lead involves more MW than this", minimum=0),
        Setting("capacity_percent", "number", "A lead also exceeds this share of capacity", minimum=0, maximum=100),
        Setting("price_margin", "money", "Capacity not offered counts if the LMP exceeds cost by more", minimum=0),
        Setting("outage_price", "money", "A forced outage counts if the LMP is above this"),
    )
    outputs = (
        Output("unoffered_mw", "number", "Capacity neither out of service, offered nor sold elsewhere", unit="MW"),
        Output("shortfall_mw", "number", "Output below the Dispatch Instruction", unit="MW"),
    )

    def judge(self, row: Row) -> Result:
        pack, capacity, real_time = self.pack_for(row), row["capacity_mw"], row["market"] == "RTM"
        share = capacity * pack.parameter("capacity_percent", Decimal) / 100
        limit = max(pack.parameter("threshold_mw", Decimal), share)
        parts = [row.get(name, 0) for name in _ACCOUNTED]
        found = {"unoffered_mw": max(capacity - sum(parts), 0), "shortfall_mw": None}
        if real_time and "instructed_mw" in row and "metered_mw" in row:
            found["shortfall_mw"] = max(row["instructed_mw"] - row["metered_mw"], 0)
        leads = self.findings(
            row,
            "physical",
            limit_mw=limit,
            margin=row["lmp"] - row["default_energy_bid"],
            outage_reported=row.get("outage_reported", False),
            **row.pick("lmp", "forced_outage_mw", "declined_mw"),
            **found,
        )
        sound = f"No lead at the operator's thresholds, which here come to {figure(limit)} MW."
        said = "Of {} MW, {} was on planned and {} on forced outage, {} was offered, and {} sold elsewhere."
        working = said.format(*map(figure, (capacity, *parts)))
        return by_faults(self, row, leads, sound, working, needs=_REAL_TIME if real_time else (), **found)
