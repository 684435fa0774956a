from decimal import Decimal
from functools import partial
from typing import get_args

from rules.checks._columns import INTERVAL_START, MARKET, megawatts
from rules.generated_bids.capacity import uncovered
from rules.generated_bids.inputs import PACK, HourTerms, ResourceType
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column, Output
from rules.screening.results import Result, Row, Verdict

_SPELLINGS = {
    "NRS-RA": "import",
    "ULR": "use_limited",
    "NGR": "non_generator",
    "storage": "non_generator",
    "VER": "variable_energy",
    "PDR": "proxy_demand",
    "RDRR": "reliability_demand_response",
    "CHP": "combined_heat_and_power",
}


class GeneratedBids(RowCheck):
    """Finds Resource Adequacy Capacity that had no bid or Outage notice, and so should have had a Generated Bid. Give
    one row for each resource, market and hour. Sections 40.6.1 and 40.6.2 are absent from our texts, so whether
    capacity must be offered is an input, and so are the availability assessment hours."""

    name = "generated-bids"
    title = "Capacity that should have had a bid"
    topic = Topic.BIDS
    section = "40.6.8"
    pack = PACK
    dated_by = "interval_start"
    columns = (
        COORDINATOR,
        RESOURCE,
        MARKET,
        INTERVAL_START,
        Column(
            "resource_type",
            "choice",
            "A generator, a non-resource-specific import, or an exempt type; use_limited comes before any other",
            choices=get_args(ResourceType),
            synonyms=_SPELLINGS,
        ),
        megawatts("adequacy_mw", "Its Resource Adequacy Capacity"),
        megawatts("outage_mw", "The part of that capacity which an Outage notice covers"),
        megawatts("bid_mw", "The top of what the coordinator bid or self-scheduled; 0 if it gave no bid"),
        megawatts("awarded_mw", "Real time: the top of its Day-Ahead Schedule and RUC Award", optional=True),
        Column("must_offer", "boolean", "Whether it must be offered in this market; a blank is yes", optional=True),
        Column("short_start", "boolean", "Whether it is a Short Start Unit; a blank is no", optional=True),
        Column("assessment_hour", "boolean", "For an import: whether availability is assessed then", optional=True),
    )
    outputs = (
        Output("unoffered_mw", "number", "Resource Adequacy Capacity with no bid or Outage notice", unit="MW"),
        Output(
            "generated_mw",
            "number",
            "The capacity for which CAISO should insert a bid",
            unit="MW",
            caiso="caiso_generated_mw",
            tolerance=Decimal("0.005"),
        ),
    )

    def judge(self, row: Row) -> Result:
        # The reader has checked these values already.
        terms = HourTerms.model_construct(**{name: row[name] for name in HourTerms.model_fields if name in row})
        about = row.pick("market", "resource_type") | {"short_start": row.get("short_start", False)}
        span = uncovered(terms, partial(self.decide, row), **about)
        verdict = Verdict.LEAD if span.mw else Verdict.COMPUTED if span.unoffered else Verdict.COMPLIANT
        return self.result(row, verdict, *span.trace, *span.working, unoffered_mw=span.unoffered, generated_mw=span.mw)
