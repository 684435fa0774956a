"""What the bid checks share."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from rules.costs.working import Line, rounded
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.screening.check import Check
from rules.screening.results import Result, Row, Verdict

_COSTS = "commitment_costs"
_WORST_FIRST = (Verdict.DIFFERENCE, Verdict.LEAD, Verdict.NOT_JUDGED, Verdict.COMPLIANT)


def to_the_cent(limit: Decimal | None, amount: Decimal) -> Decimal | None:
    """Return the limit to compare an amount with.

    Bids are in cents, so an amount that is the limit once that is rounded meets it exactly.
    """
    return amount if limit is not None and rounded(limit) == amount else limit


def hidden_by_rounding(value: Decimal) -> Decimal:
    """Return half a unit in a figure's last place. One with fewer than two places is taken to be exact."""
    exponent = int(value.as_tuple().exponent)
    return Decimal("0.5").scaleb(exponent) if exponent <= -2 else Decimal(0)


def by_faults(
    check: Check,
    row: Row,
    faults: Sequence[FiredRule],
    sound: str,
    *working: FiredRule | Line | str,
    needs: Iterable[str] = (),
    **outputs: Any,
) -> Result:
    """Return a row's result with the verdict of its worst fault. With no fault, the working says `sound`.

    A fault that is certain stands even where a value that the row `needs` is blank.
    """
    missing = [name for name in needs if name not in row]
    gaps = [f"No value was given for {', '.join(missing)}."] if missing else []
    worst_first = sorted(faults, key=lambda fired: _WORST_FIRST.index(fired.gives["verdict"]))
    verdict = Verdict(str(worst_first[0].gives["verdict"])) if faults else Verdict.COMPLIANT
    lines: list[FiredRule | str] = [*worst_first, *gaps] or [sound]
    return check.result(row, verdict, *lines, *working, missing=missing, **outputs)


def hard_cap_applies(check: Check, day: date) -> bool:
    """Say whether the Minimum Load Cost Hard Cap had taken effect by this day."""
    return day >= check.pack_on(day, _COSTS).parameter("hard_cap_starts", date)


def hourly_cap(check: Check, row: Row) -> Decimal | None:
    """Return the Minimum Load Cost Hard Cap at the row's PMin, as the reference levels apply it."""
    if not (row.get("pmin") and hard_cap_applies(check, row["trading_day"])):
        return None
    return Decimal(row["pmin"]) * check.pack_on(row["trading_day"], _COSTS).parameter("min_load_hard_cap", Decimal)


def multi_stage_limits(check: Check, row: Row) -> dict[str, Any]:
    """Return the registration pack's numbers for Section 27.8 that the check's pack takes as facts.

    A version that has numbers of its own takes none.
    """
    wanted = check.pack_for(row).file.facts
    if "most_configurations" not in wanted:
        return {}
    return {name: value for name, value in _registration(check, row).parameters.items() if name in wanted}


def minor_range(check: Check, row: Row, old: Decimal) -> tuple[Decimal, Decimal]:
    """Return the lowest and highest new values that are no material change (27.8.3(2))."""
    if isinstance(factor := check.pack_for(row).parameters.get("material_factor"), Decimal):
        return old / factor, old * factor
    low, high = (_registration(check, row).parameter(f"material_{end}_percent", Decimal) for end in ("below", "above"))
    return old * low / 100, old * high / 100


def _registration(check: Check, row: Row) -> Pack:
    return check.pack_on(row.get(check.dated_by or ""), "multi_stage_registration")
