"""A stored result as rows by interval: a row for each node, resource or constraint."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from typing import Any

from rules import words
from rules.costs.working import rounded

Json = Mapping[str, Any]
Series = list[Decimal | None]
AS_BID, SUPPORTED, ONLY = "As bid", "Supported", "Result"
_ZERO = Decimal(0)


def dollars(value: Decimal) -> str:
    """Write a price to the cent."""
    return words.money(rounded(value))


def megawatts(value: Decimal) -> str:
    """Write an output to a hundredth of a MW."""
    return f"{words.number(rounded(value))} MW"


@dataclass(frozen=True)
class Part:
    """One of a result's lists. `figure` is the field that is drawn, and `details` those that a row's own page gives."""

    slug: str
    title: str
    noun: str
    key: str
    name: Callable[[Json], str]
    figure: str
    figure_label: str
    say: Callable[[Decimal], str]
    details: Mapping[str, str]
    about: str


def _constraint(row: Json) -> str:
    return str(row["branch"]) + (f" after {row['contingency']}" if row["contingency"] else "")


PARTS = {
    part.slug: part
    for part in (
        Part(
            *("prices", "Prices", "Node", "lmps", lambda row: row["node"], "price", "LMP", dollars),
            {"price": "LMP", "energy": "Energy", "congestion": "Congestion", "loss": "Losses", "load_mw": "Load, MW"},
            "Each node's LMP, in $/MWh.",
        ),
        Part(
            *("schedule", "Schedule", "Resource", "schedule", lambda row: row["resource"], "mw", "Output", megawatts),
            {
                **{"on": "On line", "configuration": "Configuration", "mw": "MW", "stored_mwh": "Stored, MWh"},
                **{"start_up_cost": "Start-up", "transition_cost": "Transition", "minimum_load_cost": "Minimum load"},
                **{"energy_cost": "Energy", "reserve_cost": "Reserves"},
            },
            "Each resource's output, shaded as a share of its highest. A blank is off line.",
        ),
        Part(
            *("constraints", "Binding constraints", "Constraint", "constraints", _constraint),
            *("shadow_price", "Shadow price", dollars),
            {"direction": "Direction", "flow_mw": "Flow, MW", "limit_mw": "Limit, MW", "shadow_price": "Shadow price"},
            "Each constraint's shadow price, in $/MWh. A blank does not bind.",
        ),
    )
}


def runs_in(answer: Json) -> dict[str, Json]:
    """Return a stored answer's cleared days by name: one, or two for an impact."""
    if impact := answer.get("impact"):
        return {AS_BID: impact["as_bid"], SUPPORTED: impact["supported"]}
    return {ONLY: answer["run"]}


def series(result: Json, part: Part, count: int) -> dict[str, Series]:
    """Return each row's figure in each of `count` intervals. It is None where a unit is off, or nothing binds."""
    found: dict[str, Series] = {}
    for row in result[part.key]:
        if (name := part.name(row)) not in found:
            found[name] = [None] * count
        if row.get("on", True):
            found[name][row["interval"] - 1] = Decimal(row[part.figure])
    return found


def changes(as_bid: Mapping[str, Series], supported: Mapping[str, Series], count: int) -> dict[str, Series]:
    """Return the figures as bid less those with the supported bids, for the rows that differ."""
    blank: Series = [None] * count
    found: dict[str, Series] = {}
    for name in {**as_bid, **supported}:
        pairs = zip(as_bid.get(name, blank), supported.get(name, blank), strict=True)
        change: Series = [(first or _ZERO) - (second or _ZERO) for first, second in pairs]
        if any(round(each or _ZERO, 2) for each in change):
            found[name] = change
    return found


def price_range(result: Json, count: int) -> Iterator[tuple[Decimal, Decimal, Decimal]]:
    """Yield each interval's lowest, average and highest LMP. The average is weighted by load, if there is any."""
    rows: Sequence[Json] = result["lmps"]
    for interval in range(count):
        prices = [Decimal(row["price"]) for row in rows[interval::count]]
        loads = [max(Decimal(row["load_mw"]), _ZERO) for row in rows[interval::count]]
        weights = loads if any(loads) else [Decimal(1)] * len(loads)
        paid = sum((price * weight for price, weight in zip(prices, weights, strict=True)), _ZERO)
        yield min(prices), paid / sum(weights), max(prices)


def spans(intervals: Sequence[int]) -> str:
    """Write interval numbers as "1 to 6, 9"."""
    firsts = [n for n in intervals if n - 1 not in intervals]
    lasts = [n for n in intervals if n + 1 not in intervals]
    return ", ".join(f"{a}" if a == b else f"{a} to {b}" for a, b in zip(firsts, lasts, strict=True))


def percent(gap: Decimal) -> str:
    """Write a gap, which is a fraction, as a percentage. It is rounded up, so that no gap reads as none."""
    return f"{words.number((gap * 100).quantize(Decimal('0.0001'), ROUND_CEILING))}%"
