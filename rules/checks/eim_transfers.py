from decimal import Decimal

from rules.checks._columns import INTERVAL_START
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, Column, Output
from rules.screening.results import Missing, Result, Row, Verdict

_VALUES = ("last_sufficient_mw", "base_schedule_mw")


def _flow(name: str, text: str) -> Column:
    return Column(name, "number", text, unit="MW", optional=True)


class EimTransfers(RowCheck):
    """Works out where the EIM Transfer limit is held in a 15-minute interval with insufficient Supply. Sections
    29.34(l) and (n)(2) are absent from our texts, so the test's result and the direction are inputs. Give every MW in
    the direction that is limited, and a flow the other way as negative."""

    name = "eim-transfers"
    title = "EIM Transfer limits after a failed test"
    topic = Topic.PRICES
    section = "29.34(n)"
    pack = "eim_transfers"
    dated_by = "interval_start"
    columns = (
        COORDINATOR,
        Column("area", "text", "The Balancing Authority Area", optional=True, aliases=("baa", "baa_id"), upper=True),
        INTERVAL_START,
        Column("sufficient_supply", "boolean", "Whether Supply was sufficient under 29.34(l), after the last revision"),
        _flow("last_sufficient_mw", "After a failure: the value for the last interval with sufficient Supply"),
        _flow("base_schedule_mw", "After a failure: the hourly Real-Time EIM Base Schedule for this interval"),
        _flow("transfer_mw", "The EIM Transfer in this interval, to compare with the limit"),
    )
    outputs = (
        Output(
            "transfer_limit",
            "number",
            "Where the limit is held",
            unit="MW",
            caiso="caiso_transfer_limit",
            tolerance=Decimal("0.005"),
        ),
        Output(
            "in_uncertainty_requirement",
            "boolean",
            "After a failure: whether the area counts in the EIM Area's Uncertainty Requirement",
            caiso="caiso_in_uncertainty_requirement",
        ),
    )

    def judge(self, row: Row) -> Result:
        test = self.decide(row, "consequence", sufficient_supply=row["sufficient_supply"])
        if not test.gives["held"]:
            return self.result(row, Verdict.COMPUTED, test)
        counted = test.gives.get("in_uncertainty_requirement")
        if blank := [name for name in _VALUES if name not in row]:  # (A) can still be compared
            said = str(Missing(row, *blank))
            return self.result(row, Verdict.NOT_JUDGED, said, test, missing=blank, in_uncertainty_requirement=counted)
        held = self.decide(row, "limit", **row.pick(*_VALUES))
        limit = held.gives["limit"]
        if "transfer_mw" not in row:
            return self.result(
                row, Verdict.COMPUTED, held, test, transfer_limit=limit, in_uncertainty_requirement=counted
            )
        kept = self.decide(row, "transfer", transfer_mw=row["transfer_mw"], transfer_limit=limit)
        return self.ruled(row, kept, held, test, transfer_limit=limit, in_uncertainty_requirement=counted)
