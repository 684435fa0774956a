from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column, Output, Setting
from rules.screening.results import Result, Row

_SERVICES = ("regulation_up", "regulation_down", "spin", "spinning_reserve", "non_spin", "non_spinning_reserve", "as")


class BidLimits(RowCheck):
    """Compares each bid price with the cap and the floor for its product. A price that the tariff lets a
    coordinator submit, subject to proof of its costs, is a lead and not a violation."""

    name = "bid-limits"
    title = "Bid caps and floors"
    topic = Topic.BIDS
    section = "39.6.1"
    pack = "bid_limits"
    editions = {"early": 1, "later": 2}
    columns = (
        COORDINATOR,
        RESOURCE,
        TRADING_DAY,
        Column(
            "product",
            "choice",
            "What is bid. An import is energy from a Non-Resource-Specific System Resource",
            choices=("energy", "virtual", "import", "ancillary_service", "ruc", "mileage"),
            synonyms={"en": "energy", "ruc_availability": "ruc", "regulation_mileage": "mileage"}
            | dict.fromkeys(_SERVICES, "ancillary_service"),
            aliases=("bid_type",),
        ),
        Column("price", "money", "The bid price", unit="$/MWh", aliases=("bid_price",)),
        Column("verified_price", "money", "The price that CAISO verified under 30.11", unit="$/MWh", optional=True),
    )
    settings = (
        Setting("section_effective", "date", "For the early edition: the day on which 39.6.1.1 first took effect"),
    )
    outputs = (Output("limit", "money", "The cap or floor that the price passes"),)

    def judge(self, row: Row) -> Result:
        step = self.decide(
            row,
            "price",
            product=row["product"],
            price=row["price"],
            verified_price=row.get("verified_price"),
            trading_day=row["trading_day"],
            months_in_effect=self._months_in_effect(row),
        )
        return self.ruled(row, step, limit=step.gives.get("limit"))

    def _months_in_effect(self, row: Row) -> int | None:
        if (start := self.given.get("section_effective")) is None:
            return None
        day = row["trading_day"]
        return int((day.year - start.year) * 12 + day.month - start.month - (day.day < start.day))
