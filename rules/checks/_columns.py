"""The columns and outputs that several checks share."""

from decimal import Decimal

from rules.screening.fields import Column, Output

MARKET = Column(
    "market",
    "choice",
    "The market",
    choices=("DAM", "RTM"),
    synonyms={"DA": "DAM", "IFM": "DAM", "day-ahead": "DAM", "RT": "RTM", "real-time": "RTM"},
)
METHODOLOGY = Column(
    "methodology",
    "choice",
    "The cost methodology that applies (30.4)",
    choices=("proxy", "registered"),
    synonyms={"proxy cost": "proxy", "PRXC": "proxy", "registered cost": "registered", "REGC": "registered"},
)
CONFIGURATION = Column(
    "configuration", "text", "The MSG Configuration", optional=True, aliases=("config_id",), upper=True
)
PMIN = Column("pmin", "number", "PMin, for a minimum load cost's hard cap", unit="MW", minimum=0, optional=True)
NODE = Column("node", "text", "The Pricing Node", aliases=("NODE_ID", "PNODE", "RESOURCE_NAME", "location"), upper=True)
_SERVICES = {
    "regulation_up": ("RU", "reg up", "up"),
    "regulation_down": ("RD", "reg down", "down"),
    "spinning_reserve": ("SR", "spin", "spinning"),
    "non_spinning_reserve": ("NR", "non-spin", "non-spinning"),
}


def _service(*choices: str) -> Column:
    synonyms = {spelling: choice for choice in choices for spelling in _SERVICES[choice]}
    return Column(
        "service", "choice", "The Ancillary Service", choices=choices, synonyms=synonyms, aliases=("product",)
    )


SERVICE = _service(*_SERVICES)
REGULATION = _service("regulation_up", "regulation_down")
CONSTRAINT = Column("constraint", "text", "The Transmission Constraint", aliases=("constraint_id",), upper=True)
INTERVAL_START = Column("interval_start", "instant", "The start of the hour or interval", aliases=("start",))
BID = Column("bid", "money", "The price of this segment of the Energy Bid", unit="$/MWh", aliases=("bid_price",))
DEFAULT_BID = Column("default_energy_bid", "money", "The Default Energy Bid", unit="$/MWh", aliases=("deb",))
LMP = Column("lmp", "money", "The LMP at the resource", unit="$/MWh")
DESIGNATION = Output(
    "designation",
    "choice",
    "The constraint's designation",
    choices=("competitive", "non_competitive"),
    caiso="caiso_designation",
)
HALF_CENT = Decimal("0.005")  # CAISO's prices have more places than our rounded ones


def megawatts(name: str, text: str, *, optional: bool = False) -> Column:
    """Declare a column of MW that cannot be negative."""
    return Column(name, "number", text, unit="MW", minimum=0, optional=optional)


SOLD_ELSEWHERE = megawatts("sold_elsewhere_mw", "Sold in another market (39.3.3); a blank is none", optional=True)
