"""From a resource's validated limits and its use so far to what remains in the hours ahead (30.4.6.1.2)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from rules.dates import periods
from rules.errors import InputError
from rules.opportunity.forecast import hours_between, month_name
from rules.opportunity.inputs import UseLimit
from rules.opportunity.results import UNITS

Use = Mapping[tuple[str, date], Decimal]  # by the kind of limit and the month's first day
_YEAR = 12


@dataclass(frozen=True)
class Limitation:
    """A validated limit. An annual one's year begins in `first_month`, where 1 is January."""

    kind: str
    period: str
    quantity: Decimal
    first_month: int = 1
    negotiated: bool = False
    negotiated_cost: Decimal | None = None

    @property
    def unit(self) -> str:
        return UNITS[self.kind]

    def months_before(self, month: date) -> list[date]:
        """Return the earlier months whose use counts against the limit in this month."""
        count = {"annual": (month.month - self.first_month) % _YEAR, "rolling": _YEAR - 1}.get(self.period, 0)
        return [periods.add(month, -back, "months") for back in range(count, 0, -1)]

    def months_ahead(self, month: date) -> int:
        """Count the months, from this one on, to which use in this month matters."""
        return {"annual": _YEAR - len(self.months_before(month)), "rolling": _YEAR}.get(self.period, 1)


def horizon(limitations: Sequence[Limitation], month: date) -> list[date]:
    """Return the months whose prices the limits need."""
    return [periods.add(month, ahead, "months") for ahead in range(max(e.months_ahead(month) for e in limitations))]


def limits_from(limitations: Sequence[Limitation], use: Use, month: date) -> list[UseLimit]:
    """Return the limits that hold from the start of a month. A month whose use counts and is not known is an error."""
    months = horizon(limitations, month)
    edges = [hours_between(month, periods.add(month, ahead, "months")) for ahead in range(len(months) + 1)]
    return [UseLimit.model_validate(found) for each in limitations for found in _limits(each, use, months, edges)]


def _limits(limitation: Limitation, use: Use, months: list[date], edges: list[int]) -> Iterator[dict[str, Any]]:
    kind, before = limitation.kind, limitation.months_before(months[0])
    if missing := [month_name(each) for each in before if (kind, each) not in use]:
        raise InputError(
            f"No use of {limitation.unit} is reported for {', '.join(missing)}. It is never taken for zero."
        )

    def window(first: int, end: int, counted: Sequence[date] = ()) -> dict[str, Any]:
        remaining = max(limitation.quantity - sum(use[kind, each] for each in counted), Decimal(0))
        return {"remaining": remaining, "first_hour": edges[first] + 1, "last_hour": edges[end]}

    def limit(name: str, own: dict[str, Any], *further: dict[str, Any]) -> dict[str, Any]:
        about = {"id": f"{limitation.unit} in {name}", "kind": kind, "period": limitation.period}
        return {**about, **own, "further_windows": further}

    if limitation.period == "rolling":
        yield limit("any twelve months", *(window(0, ahead + 1, before[ahead:]) for ahead in range(_YEAR)))
    elif limitation.period == "annual":
        end = limitation.months_ahead(months[0])
        yield limit(f"the year to {month_name(months[end - 1])}", window(0, end, before))
        if end < len(months):
            yield limit(f"the year from {month_name(months[end])}", window(end, len(months)))
    else:
        yield from (limit(month_name(each), window(ahead, ahead + 1)) for ahead, each in enumerate(months))
