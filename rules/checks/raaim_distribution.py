from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from rules.checks._groups import agreed, need_in_each
from rules.checks._raaim import ODD_CENT, POOL
from rules.costs.apportioning import apportion
from rules.costs.working import Line, dollars, figure, rounded
from rules.engine.pack import Pack
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import COORDINATOR, Column, Output
from rules.screening.results import CannotJudge, Doubt, Result, Row, Verdict

_THEIRS = "caiso_distribution"
_OTHERS = Doubt(
    "distribution", "CAISO's figures are in proportion and leave a remainder, so the table may lack entities."
)


class RaaimDistribution(GroupCheck):
    """Shares what is left in a RAAIM pool after December among the Load Serving Entities. Give every entity, and the
    December balance that the raaim check reports."""

    name = "raaim-distribution"
    title = "Year-end distribution of availability funds"
    topic = Topic.AVAILABILITY
    section = "40.9.6.2(d)"
    pack = "raaim"
    grouped_by = ("year", "pool")
    columns = (
        COORDINATOR,
        Column("entity", "text", "The Load Serving Entity", aliases=("lse", "load_serving_entity"), upper=True),
        Column("year", "integer", "The year that has ended", minimum=date.min.year, maximum=date.max.year),
        POOL,
        Column("quantity", "number", "Its load for the year; for the flexible pool, its obligation", minimum=0),
        Column("balance", "money", "The whole pool's balance after December", minimum=0),
    )
    outputs = (
        Output("distribution", "money", "What the entity receives", caiso=_THEIRS, tolerance=ODD_CENT, paid_out=True),
    )

    def pack_for(self, row: Row) -> Pack:
        return self.pack_on(date(row["year"], 12, 31))

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        self.need_whole(rows[0])
        need_in_each(rows, self.needs)
        fired = self.decide(rows[0], "distribution", pool=rows[0]["pool"])
        balance = rounded(agreed(rows, "balance", "of one pool and year"))
        weights = dict(sorted((row["entity"], row["quantity"]) for row in rows))
        if len(weights) < len(rows):
            raise CannotJudge("An entity has more than one row for this pool and year.")
        if not (whole := sum(weights.values())):
            raise CannotJudge("Every quantity for this pool and year is zero, so there are no shares.")
        shares = apportion(balance, weights)
        doubts = [_OTHERS] if _part_of_the_pool(rows, balance) else []
        for row in rows:
            share = shares[row["entity"]]
            arithmetic = f"{dollars(balance)} x {figure(row['quantity'])} / {figure(whole)}"
            line = Line("Distribution", arithmetic, Fraction(share), fired.section)
            yield self.result(row, Verdict.COMPUTED, line, fired, doubts=doubts, distribution=share)


def _part_of_the_pool(rows: list[Row], balance: Decimal) -> bool:
    """Whether CAISO gave these entities less than the balance, and in the right proportions."""
    if not all(_THEIRS in row for row in rows):
        return False
    paid, whole = sum(abs(row[_THEIRS]) for row in rows), sum(row["quantity"] for row in rows)
    slack = ODD_CENT * len(rows)
    in_proportion = all(abs(abs(row[_THEIRS]) - paid * row["quantity"] / whole) <= slack for row in rows)
    return in_proportion and 0 < paid < balance - slack
