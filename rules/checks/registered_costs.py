from decimal import Decimal

from rules import words
from rules.checks._bids import by_faults, hard_cap_applies, hourly_cap, to_the_cent
from rules.checks._columns import CONFIGURATION, PMIN
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column, Output
from rules.screening.results import Result, Row


class RegisteredCosts(RowCheck):
    """Holds each cost registered in the Master File to its share of the Projected Proxy Cost. That cost is an input,
    since it rests on futures prices and a Business Practice Manual that we do not have."""

    name = "registered-costs"
    title = "Limits on registered costs"
    topic = Topic.BIDS
    section = "39.6.1.6, 39.6.1.7"
    pack = "registered_costs"
    editions = {"early": 1, "later": 2}
    columns = (
        COORDINATOR,
        RESOURCE,
        CONFIGURATION,
        TRADING_DAY,
        Column(
            "component",
            "choice",
            "What is registered. Name the configuration of a multi-stage resource",
            choices=("start_up", "minimum_load", "transition"),
        ),
        Column("registered_cost", "money", "The cost in the Master File"),
        Column("projected_cost", "money", "The Projected Proxy Cost; for a transition, of starting the higher stage"),
        Column("lower_projected_cost", "money", "For a transition, that of starting the lower stage", optional=True),
        PMIN,
        Column("local_capacity_area", "boolean", "For the early edition: whether it lies in one", optional=True),
    )
    outputs = (Output("limit", "money", "The share of the Projected Proxy Cost that may be registered"),)

    def judge(self, row: Row) -> Result:
        share = self.decide(row, "share", **row.pick("component", "local_capacity_area"))
        if "percent" not in share.gives:
            return self.ruled(row, share)
        base = row["projected_cost"]
        if row["component"] == "transition":
            base = max(base - row["lower_projected_cost"], Decimal(0))
        percent = Decimal(str(share.gives["percent"]))
        limit, multi_stage = base * percent / 100, "configuration" in row
        capped = (
            row["component"] == "minimum_load"
            and not multi_stage
            and "hourly_cap" in self.pack_for(row).decisions["cost"].uses  # the early edition has no hard cap
            and hard_cap_applies(self, row["trading_day"])
        )
        facts = row.pick("component", "registered_cost") | {"hourly_cap": hourly_cap(self, row) if capped else None}
        faults = self.findings(
            row, "cost", limit=to_the_cent(limit, row["registered_cost"]), multi_stage=multi_stage, **facts
        )
        sound = f"The registered cost of {words.money(row['registered_cost'])} is within the limit."
        arithmetic = f"{words.number(percent)}% of {words.money(base)} is {words.money(limit)}."
        return by_faults(self, row, faults, sound, share, arithmetic, needs=["pmin"] * capped, limit=limit)
