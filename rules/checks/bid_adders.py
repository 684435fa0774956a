from decimal import Decimal

from rules.checks._columns import HALF_CENT
from rules.costs.options import bid_adder
from rules.costs.working import exact, fact, figure
from rules.engine.trace import FiredRule
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column, Output, Setting
from rules.screening.results import Doubt, Result, Row, Verdict

_ENERGY = "default_energy_bids"
_AS_A_FRACTION = [
    Doubt(output, "The Mitigation Frequency may be a fraction. Write 85% as 85, not as 0.85.")
    for output in ("eligible", "bid_adder")
]


def _percent(name: str, text: str) -> Column:
    return Column(name, "number", text, unit="%", minimum=0, maximum=100)


class BidAdders(RowCheck):
    """Works out whether a Generating Unit may have a Bid Adder for a month, and its value. The definition of
    Mitigation Frequency is absent from our texts, so it is an input."""

    name = "bid-adders"
    title = "Bid Adders"
    topic = Topic.MARKET_POWER
    section = "39.8"
    pack = "bid_adders"
    dated_by = "month"
    columns = (
        COORDINATOR,
        RESOURCE,
        Column("month", "month", "The operating month"),
        _percent("mitigation_percent", "The Mitigation Frequency over the last twelve months, or a new unit's life"),
        Column("run_hours", "number", "Hours with positive metered output in that time", minimum=0),
        Column("months_bid", "number", "For a new unit: the months in which it bid", minimum=0, optional=True),
        _percent("resource_adequacy_percent", "The share of its capacity that is Resource Adequacy Capacity"),
        _percent("cpm_percent", "The share of its Eligible Capacity that is designated under the CPM"),
        Column("must_offer", "boolean", "Whether the tariff otherwise obliges it to make its capacity available"),
        Column("rmr", "boolean", "Whether it is an RMR Unit"),
        Column("option_agreed", "boolean", "Whether the coordinator agreed to the Frequently Mitigated Unit option"),
        Column("unit_adder", "money", "A unit-specific value, if any", unit="$/MWh", minimum=0, optional=True),
    )
    settings = (
        Setting("too_few_run_hours", "choice", "What too few run hours mean (39.8.2)", choices=("lead", "denied")),
    )
    outputs = (
        Output("eligible", "boolean", "Whether the unit may have a Bid Adder", caiso="caiso_eligible"),
        Output("bid_adder", "money", "The Bid Adder", unit="$/MWh", caiso="caiso_bid_adder", tolerance=HALF_CENT),
    )

    def judge(self, row: Row) -> Result:
        energy, conditions = self.pack_on(row["month"], _ENERGY), self._conditions(row)
        facts = {
            "mitigation_percent": fact(row["mitigation_percent"]),
            "must_offer": row["must_offer"] or row["cpm_percent"] == 100,
            "resource_adequacy_percent": fact(row["resource_adequacy_percent"]),
        }
        option = {"option": "frequently_mitigated", "rmr": row["rmr"], "storage": False, "hydro": False}
        exclusions = [*energy.findings("bid_adder_bars", facts), *energy.findings("option_bars", option)]
        if exclusions := exclusions + [fired for fired in conditions if fired.gives["denies"]]:
            doubts = _AS_A_FRACTION if 0 < row["mitigation_percent"] <= 1 else []
            return self.result(row, Verdict.COMPUTED, *exclusions, doubts=doubts, eligible=False, bid_adder=0)
        full = row.get("unit_adder", energy.parameter("default_bid_adder", Decimal))
        adder = bid_adder(full, row["resource_adequacy_percent"])
        above = figure(energy.parameter("mitigated_above_percent", Decimal))
        said = [f"A Mitigation Frequency of {figure(row['mitigation_percent'])}% is above {above}%."]
        if row["cpm_percent"]:
            said.append(f"Only the {figure(100 - row['cpm_percent'])}% outside the CPM designation has the adder.")
        verdict = Verdict.LEAD if conditions else Verdict.COMPUTED
        return self.result(row, verdict, *conditions, *said, adder, eligible=True, bid_adder=adder.value)

    def _conditions(self, row: Row) -> list[FiredRule]:
        pack = self.pack_for(row)
        months = pack.parameter("period_months", int)
        share = exact(min(row.get("months_bid", months), months)) / months
        needed = exact(pack.parameter("yearly_run_hours", Decimal)) * share
        facts = {"option_agreed": row["option_agreed"], "run_hours": row["run_hours"], "run_hours_needed": needed}
        return list(self.findings(row, "conditions", **facts))
