"""The numbers of Section 27.8, which the registration pack states for the checks too."""

from decimal import Decimal
from typing import Any

from rules.engine.pack import Pack
from rules.screening.check import Check
from rules.screening.results import Row


def limits(check: Check, row: Row) -> dict[str, Any]:
    """Those that the check's pack takes as facts. A version that has numbers of its own takes none."""
    wanted = check.pack_for(row).file.facts
    if "most_configurations" not in wanted:
        return {}
    return {name: value for name, value in _registration(check, row).parameters.items() if name in wanted}


def minor_range(check: Check, row: Row, old: Decimal) -> tuple[Decimal, Decimal]:
    """The lowest and highest new values that are no material change (27.8.3(2))."""
    if isinstance(factor := check.pack_for(row).parameters.get("material_factor"), Decimal):
        return old / factor, old * factor
    low, high = (_registration(check, row).parameter(f"material_{end}_percent", Decimal) for end in ("below", "above"))
    return old * low / 100, old * high / 100


def _registration(check: Check, row: Row) -> Pack:
    return check.pack_on(row.get(check.dated_by or ""), "multi_stage_registration")
