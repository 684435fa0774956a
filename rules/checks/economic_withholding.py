from decimal import Decimal

from rules.checks._bids import by_faults
from rules.checks._columns import BID, DEFAULT_BID, INTERVAL_START, LMP, SOLD_ELSEWHERE, megawatts
from rules.costs.working import dollars, figure
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Output, Setting
from rules.screening.results import Result, Row


class EconomicWithholding(RowCheck):
    """Screens each bid segment and interval for a price far above cost that kept the segment from being dispatched, or
    set the LMP. It finds leads, never violations. The tariff gives no thresholds: set your own, or the withholding
    pack's apply."""

    name = "economic-withholding"
    title = "Economic withholding screen"
    topic = Topic.MARKET_POWER
    section = "39.3.1(2)"
    pack = "withholding"
    dated_by = "interval_start"
    columns = (
        COORDINATOR,
        RESOURCE,
        INTERVAL_START,
        BID,
        DEFAULT_BID,
        LMP,
        megawatts("segment_mw", "The size of the segment"),
        megawatts("dispatched_mw", "How much of it was scheduled or dispatched"),
        SOLD_ELSEWHERE,
    )
    settings = (
        Setting("markup_dollars", "money", "A high bid exceeds the Default Energy Bid by more than this", minimum=0),
        Setting("markup_percent", "number", "A high bid also exceeds it by more than this share", minimum=0),
        Setting("threshold_mw", "number", "A high bid is a lead if it leaves more MW undispatched", minimum=0),
        Setting("price_tolerance", "money", "A dispatched bid this near the LMP is taken to set it", minimum=0),
    )
    outputs = (
        Output("markup", "money", "The bid less the Default Energy Bid", unit="$/MWh"),
        Output("undispatched_mw", "number", "What was neither dispatched nor sold elsewhere", unit="MW"),
    )

    def judge(self, row: Row) -> Result:
        pack, bid, cost, lmp = self.pack_for(row), row["bid"], row["default_energy_bid"], row["lmp"]
        amount, share = pack.parameter("markup_dollars", Decimal), pack.parameter("markup_percent", Decimal)
        arithmetic = f"{dollars(cost)} + the greater of {dollars(amount)} and {figure(share)}%"
        high = cost + max(amount, abs(cost) * share / 100)
        left = max(row["segment_mw"] - row["dispatched_mw"] - row.get("sold_elsewhere_mw", 0), 0)
        leads = self.findings(
            row,
            "economic",
            bid=bid,
            highest_ordinary_bid=high,
            lmp=lmp,
            margin=lmp - cost,
            undispatched_mw=left,
            dispatched_mw=row["dispatched_mw"],
            distance_from_lmp=abs(bid - lmp),
        )
        sound = "No lead at the operator's thresholds."
        working = f"A bid is high above {dollars(high)}: {arithmetic}."
        return by_faults(self, row, leads, sound, working, markup=bid - cost, undispatched_mw=left)
