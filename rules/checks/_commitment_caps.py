"""The commitment cost proposal's reference levels, caps and mitigated bids, for a table and for a shadow market."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from rules import words
from rules.costs.working import Line, dollars, exact, figure, percent, rounded, times
from rules.dates import pacific
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.screening.check import Check
from rules.screening.results import CannotJudge, Row

COMPONENTS = ("start_up", "minimum_load", "transition")
Span = tuple[datetime, datetime]  # in UTC, from the first instant to the first that is outside


@dataclass(frozen=True)
class Limited:
    """One commitment cost bid, after its cap and any mitigation."""

    amount: Decimal
    working: list[FiredRule | Line]


def limited(check: Check, row: Row, component: str, *, failed: bool) -> Limited:
    """Hold the row's bid for a component to its cap and, if the resource `failed`, mitigate it."""
    phase, name = _phase(check, row), words.sentence_case(words.name(component))
    lines = [_reference(row, component, given(phase, "multiplier", Decimal), name)]
    level = lines[0].value
    lines.append(cap := times(f"{name} cap", given(phase, "cap_factor", Decimal), level, phase.section))
    bid = row[f"{component}_bid"]
    if failed and component == "minimum_load" and bid > level:
        row.need("lmp", "pmin")
        revenue, arithmetic = exact(row["lmp"] * row["pmin"]), f"{dollars(row['lmp'])} x {figure(row['pmin'])} MW"
        lines.append(Line("Revenue at minimum load", arithmetic, revenue, "Proposal ED.8"))
        level = max(level, revenue)
    facts = {"component": component, "failed": failed, "bid": bid, "cap": rounded(cap.value), "level": rounded(level)}
    fired = check.decide(row, "commitment_bid", **facts)
    return Limited(given(fired, "amount", Decimal), [fired, phase, *lines])


def through_minimum_run(failed: Iterable[Span], hours: Decimal) -> list[Span]:
    """Return when minimum load is mitigated: each stretch of failed intervals, for at least the minimum run time."""
    stretches: list[Span] = []
    for start, end in sorted(failed):
        if stretches and start <= stretches[-1][1]:
            start = stretches.pop()[0]
        stretches.append((start, end))
    return [(start, max(end, start + timedelta(hours=float(hours)))) for start, end in stretches]


def within(spans: Iterable[Span], instant: datetime) -> bool:
    """Say whether any of the spans holds the instant."""
    return any(start <= instant < end for start, end in spans)


def _phase(check: Check, row: Row) -> FiredRule:
    months = 0
    if first := check.given.get("proposal_starts"):
        if (day := pacific.day_of(row["interval_start"])) < first:
            raise CannotJudge(f"The proposal is supposed to start on {words.day(first)}, after this day.")
        months = (day.year - first.year) * 12 + day.month - first.month - (day.day < first.day)
    return check.decide(row, "phase", months_in_effect=months)


def _reference(row: Row, component: str, multiplier: Decimal, name: str) -> Line:
    label, section = f"{name} reference level", "Proposal 5.3"
    if (own := row.get(f"{component}_reference")) is not None:
        return Line(label, "as negotiated or adjusted", exact(own), section)
    cost, opportunity = row[f"proxy_{component}_cost"], row.get(f"{component}_opportunity_cost")
    arithmetic = f"{percent(multiplier)} x {dollars(cost)}" + (f" + {dollars(opportunity)}" if opportunity else "")
    return Line(label, arithmetic, exact(multiplier) * exact(cost) + exact(opportunity), section)
