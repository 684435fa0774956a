from decimal import Decimal

from rules.checks._columns import SERVICE, megawatts
from rules.costs.working import Line, dollars, exact, figure
from rules.engine.pack import given
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import TRADING_DAY, Column, Output
from rules.screening.results import Result, Row, Verdict

_UNIT = "$/MWh"


class ScarcityValues(RowCheck):
    """Works out the Scarcity Reserve Demand Curve Value for a shortage of an Ancillary Service. Section 8.3 is absent
    from our texts, so the shortage is an input. So is the maximum Energy Bid price, since the section does not say
    whether that is the soft or the hard cap."""

    name = "scarcity-values"
    title = "Scarcity values"
    topic = Topic.PRICES
    section = "27.1.2.3"
    pack = "scarcity_values"
    columns = (
        TRADING_DAY,
        SERVICE,
        Column(
            "region",
            "choice",
            "The kind of Ancillary Service Region",
            choices=("expanded_system", "system", "sub_region"),
            synonyms={
                "expanded": "expanded_system",
                "expanded system region": "expanded_system",
                "system region": "system",
            },
            optional=True,
        ),
        megawatts("shortage_mw", "How far supply falls short of the minimum requirement"),
        Column("max_energy_bid_price", "money", "The maximum that 39.6.1.1 permitted", unit=_UNIT, minimum=0),
    )
    outputs = (
        Output("scarcity_value", "money", "The value; zero with no shortage", unit=_UNIT, caiso="caiso_scarcity_value"),
        Output("percent", "number", "Its share of the maximum Energy Bid price", unit="%"),
    )

    def judge(self, row: Row) -> Result:
        facts = row.pick("service", "shortage_mw")
        fired = self.decide(row, "curve", **facts)
        percent, cap = given(fired, "percent", Decimal), row["max_energy_bid_price"]
        value = Line(
            "Scarcity value", f"{figure(percent)}% of {dollars(cap)}", exact(percent * cap) / 100, fired.section
        )
        notes = self.findings(row, "regions", region=row.get("region"), **facts)
        return self.result(row, Verdict.COMPUTED, fired, value, *notes, scarcity_value=value.value, percent=percent)
