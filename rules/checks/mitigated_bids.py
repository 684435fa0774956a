from dataclasses import replace
from decimal import Decimal

from rules.checks._columns import BID, DEFAULT_BID, HALF_CENT, LMP, MARKET, megawatts
from rules.costs.working import Line, dollars, exact
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column, Output
from rules.screening.results import CannotJudge, Result, Row, Verdict

_TYPES = ("generator", "storage", "hybrid", "demand_response", "participating_load", "virtual", "legacy_rmr")
_CONGESTION, _PARAMETER = "non_competitive_congestion", "competitive_lmp_parameter"


def _price(name: str, text: str, minimum: int | None = None) -> Column:
    return Column(name, "money", text, unit="$/MWh", minimum=minimum, optional=True)


class MitigatedBids(RowCheck):
    """Works out the price that goes to the market for each bid segment and interval. An exempt bid needs none of the
    optional prices. Section 31.2.3 is absent from our texts, so whether mitigation was triggered and the RMR Proxy Bid
    are inputs."""

    name = "mitigated-bids"
    title = "Mitigated bids"
    topic = Topic.MARKET_POWER
    section = "31.2, 34.1.5"
    pack = "bid_mitigation"
    columns = (
        COORDINATOR,
        RESOURCE,
        TRADING_DAY,
        replace(MARKET, synonyms={**MARKET.synonyms, "HASP": "RTM", "FMM": "RTM", "RTD": "RTM"}),
        Column("resource_type", "choice", "What is bid", choices=_TYPES),
        megawatts("pmax", "For storage: its PMax", optional=True),
        BID,
        Column("triggered", "boolean", "Whether the MPM run triggered mitigation for the resource", optional=True),
        replace(DEFAULT_BID, optional=True),
        replace(LMP, optional=True, help="The LMP at the resource in the MPM run"),
        _price(_CONGESTION, "The part of that LMP that comes from non-competitive constraints"),
        _price(_PARAMETER, "The Competitive LMP Parameter, from the Business Practice Manual", minimum=0),
        _price("rmr_proxy_bid", "For a Legacy RMR Unit's Maximum Net Dependable Capacity: the RMR Proxy Bid"),
    )
    outputs = (
        Output("exempt", "boolean", "Whether the bid is exempt from mitigation"),
        Output("mitigated_bid", "money", "The price after the MPM run", caiso="caiso_bid", tolerance=HALF_CENT),
    )

    def judge(self, row: Row) -> Result:
        kind, bid = row["resource_type"], row["bid"]
        if kind == "virtual" and row["market"] != "DAM":
            raise CannotJudge("Only the day-ahead process considers Virtual Bids.")
        pmax = row["pmax"] if kind == "storage" else None
        if exempt := self.findings(row, "exemption", resource_type=kind, pmax=pmax):
            return self.result(row, Verdict.COMPUTED, *exempt, exempt=True, mitigated_bid=bid)
        rmr = kind == "legacy_rmr"
        row.need("triggered", _CONGESTION, *(["rmr_proxy_bid"] if rmr else ["default_energy_bid", "lmp", _PARAMETER]))
        if rmr:
            working = [Line("Mitigation level", "the RMR Proxy Bid", exact(row["rmr_proxy_bid"]), "31.2")]
        else:
            working = self._level(row)
        facts = {"triggered": row["triggered"], "congestion": row[_CONGESTION], "bid": bid, "level": working[-1].value}
        fired = self.decide(row, "mitigation", **facts)
        faults = [] if rmr else self.findings(row, "parameter", competitive_lmp_parameter=row[_PARAMETER])
        verdict = Verdict.DIFFERENCE if faults else Verdict(str(fired.gives["verdict"]))
        return self.result(row, verdict, *faults, fired, *working, exempt=False, mitigated_bid=fired.gives["price"])

    def _level(self, row: Row) -> list[Line]:
        added = min(row[_PARAMETER], self.pack_for(row).parameter("highest_parameter", Decimal))
        competitive, default = exact(row["lmp"] - row[_CONGESTION] + added), exact(row["default_energy_bid"])
        summed = f"{dollars(row['lmp'])} - {dollars(row[_CONGESTION])} + {dollars(added)}"
        greater = f"the greater of that and the Default Energy Bid of {dollars(default)}"
        return [
            Line("Competitive LMP, with its parameter", summed, competitive, "34.1.5.5"),
            Line("Mitigation level", greater, max(competitive, default), "31.2"),
        ]
