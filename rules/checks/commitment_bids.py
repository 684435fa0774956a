from dataclasses import replace

from rules import words
from rules.checks._bids import by_faults, hard_cap_applies, hourly_cap, to_the_cent
from rules.checks._columns import CONFIGURATION, METHODOLOGY, PMIN
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column
from rules.screening.results import Result, Row

_SECTIONS = {"minimum_load": "30.7.10.1", "transition": "30.7.11", "shut_down": "30.7.9(i)"}


class CommitmentBids(RowCheck):
    """Tests Minimum Load Bids, Transition Bids and Shut-Down Costs against the default bid or the registered cost, and
    Minimum Load Bids against the hard cap too."""

    name = "commitment-bids"
    title = "Minimum load and transition bids"
    topic = Topic.BIDS
    section = "30.7.10, 30.7.11"
    pack = "commitment_bids"
    columns = (
        COORDINATOR,
        RESOURCE,
        CONFIGURATION,
        TRADING_DAY,
        Column("component", "choice", "What is bid", choices=tuple(_SECTIONS), aliases=("bid_type",)),
        Column("bid", "money", "The cost that is bid; for minimum load, an hour's", aliases=("cost",)),
        replace(METHODOLOGY, optional=True),
        Column("default_bid", "money", "The default bid, as revised, or the Registered Cost", optional=True),
        PMIN,
    )

    def judge(self, row: Row) -> Result:
        component, cap = row["component"], None
        needs = [] if component == "shut_down" else ["methodology", "default_bid"]
        if component == "minimum_load" and hard_cap_applies(self, row["trading_day"]):
            needs.append("pmin")
            cap = hourly_cap(self, row)
        facts = row.pick("component", "bid", "methodology")
        facts["default_bid"] = to_the_cent(row.get("default_bid"), row["bid"])
        faults = self.findings(row, "other_bid", hourly_cap=cap, **facts)
        sound = f"The bid of {words.money(row['bid'])} is not negative"
        if needs and "default_bid" in row:
            how = "equals the registered" if row.get("methodology") == "registered" else "is within the default of"
            sound += f", and {how} {words.money(row['default_bid'])}"
        result = by_faults(self, row, faults, f"{sound}.", needs=needs)
        if not faults:
            result.section = _SECTIONS[component]
        return result
