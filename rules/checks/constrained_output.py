from datetime import date

from rules.checks._bids import by_faults
from rules.checks._columns import METHODOLOGY
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column, Output
from rules.screening.results import Result, Row


class ConstrainedOutput(RowCheck):
    """Tests a Constrained Output Generator's election, cost methodology and Energy Bid. The Calculated Energy Bid is an
    input, since its formula is not in our texts."""

    name = "constrained-output"
    title = "Constrained Output Generators"
    topic = Topic.BIDS
    section = "27.7.1"
    pack = "constrained_output"
    columns = (
        COORDINATOR,
        RESOURCE,
        TRADING_DAY,
        Column("pmin", "number", "PMin in the Master File", unit="MW", minimum=0),
        Column("pmax", "number", "PMax in the Master File", unit="MW", minimum=0),
        METHODOLOGY,
        Column("elected_on", "date", "The day on which COG status was elected for this year", optional=True),
        Column(
            "use_limited", "boolean", "Whether it is a Use-Limited Resource, if costs are registered", optional=True
        ),
        Column("energy_bid", "money", "The Energy Bid, if one was submitted", unit="$/MWh", optional=True),
        Column("calculated_energy_bid", "money", "The Calculated Energy Bid", unit="$/MWh", optional=True),
    )
    outputs = (Output("bid_used", "money", "The bid that the market must use", caiso="caiso_bid_used"),)

    def judge(self, row: Row) -> Result:
        faults = self.findings(
            row,
            "status",
            operating_range=row["pmax"] - row["pmin"],
            year_starts=date(row["trading_day"].year, 1, 1),
            **row.pick("elected_on", "use_limited", "methodology", "energy_bid", "calculated_energy_bid"),
        )
        needs = ["elected_on"]
        needs += ["use_limited"] * (row["methodology"] == "registered")
        needs += ["calculated_energy_bid"] * ("energy_bid" in row or "caiso_bid_used" in row)
        sound = "The range, the election and the methodology are in order, and no bid needs to be overridden."
        return by_faults(self, row, faults, sound, needs=needs, bid_used=row.get("calculated_energy_bid"))
