from dataclasses import replace

from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column, Output, Setting
from rules.screening.results import CannotJudge, Result, Row

_SPELLINGS = {
    "energy": ("EN",),
    "virtual": (),
    "import": (),
    "ancillary_service": (
        *("regulation_up", "regulation_down", "spin", "spinning_reserve", "non_spin", "non_spinning_reserve"),
        *("AS", "RU", "RD", "SR", "NR"),
    ),
    "ruc": ("ruc_availability", "RC"),
    "mileage": ("regulation_mileage", "RMU", "RMD"),
    # Greenhouse gas adders, load following, flexible ramping, imbalance reserves and reliability capacity.
    "other": ("GHG", "LFU", "LFD", "FRU", "FRD", "IRU", "IRD", "RCU", "RCD"),
}


class BidLimits(RowCheck):
    """Compares each bid price with the cap and the floor for its product. A price that the tariff lets a
    coordinator submit, subject to proof of its costs, is a lead and not a violation. It reads CAISO's public
    bids as OASIS gives them, and skips their Self-Schedules."""

    name = "bid-limits"
    title = "Bid caps and floors"
    topic = Topic.BIDS
    section = "39.6.1"
    pack = "bid_limits"
    editions = {"early": 1, "later": 2}
    columns = (
        replace(COORDINATOR, aliases=(*COORDINATOR.aliases, "SCHEDULINGCOORDINATOR_SEQ")),
        replace(RESOURCE, aliases=(*RESOURCE.aliases, "RESOURCEBID_SEQ")),
        replace(TRADING_DAY, aliases=(*TRADING_DAY.aliases, "STARTDATE")),
        Column(
            "product",
            "choice",
            "What is bid. An import is energy from a Non-Resource-Specific System Resource",
            choices=tuple(_SPELLINGS),
            synonyms={spelling: product for product, spellings in _SPELLINGS.items() for spelling in spellings},
            aliases=("bid_type", "MARKETPRODUCTTYPE"),
        ),
        Column("price", "money", "The bid price", unit="$/MWh", aliases=("bid_price", "SCH_BID_Y1AXISDATA")),
        Column("verified_price", "money", "The price that CAISO verified under 30.11", unit="$/MWh", optional=True),
        Column("resource_type", "text", "In the public bids: GENERATOR, INTERTIE or LOAD", optional=True, upper=True),
        Column(
            "self_schedule_mw",
            "text",  # only its presence matters
            "The MW of a Self-Schedule. Such a row is skipped if it has no price",
            optional=True,
            aliases=("SELFSCHEDMW",),
        ),
    )
    settings = (
        Setting("section_effective", "date", "For the early edition: the day on which 39.6.1.1 first took effect"),
    )
    outputs = (Output("limit", "money", "The cap or floor that the price passes"),)

    def reason_to_skip(self, row: Row) -> str | None:
        if "price" not in row and "self_schedule_mw" in row:
            return "a Self-Schedule, which has no price to limit."
        return None

    def judge(self, row: Row) -> Result:
        if row["product"] == "other":
            raise CannotJudge(f"Our text of Section {self.section} gives no cap or floor for this product.")
        facts = row.pick("product", "price", "verified_price", "trading_day")
        fired = self.decide(row, "price", months_in_effect=self._months_in_effect(row), **facts)
        limit = fired.gives.get("limit")
        if fired.gives["verdict"] == "lead" and "resource_type" in row:
            kind = row["resource_type"]
            if unshown := self.unshown(row, price=row["price"], intertie=kind == "INTERTIE", demand=kind == "LOAD"):
                return self.ruled(row, unshown[0], fired, limit=limit)
        return self.ruled(row, fired, limit=limit)

    def _months_in_effect(self, row: Row) -> int | None:
        if (start := self.given.get("section_effective")) is None:
            return None
        day = row["trading_day"]
        return int((day.year - start.year) * 12 + day.month - start.month - (day.day < start.day))
