"""Sets what was suggested for a document beside what a person then stated."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from compliance.evidence.descriptions import Description
from compliance.evidence.lines import PriceLine


@dataclass(frozen=True)
class Outcome:
    """One suggested value in words. `stated` is what took its place, or is empty if nothing did."""

    suggested: str
    confirmed: bool
    stated: str = ""


def outcomes(record: Mapping[str, Any], stated: Description) -> list[Outcome]:
    """Say what became of each value in `Offer.record`."""
    suggested, found = Description.from_json(record), []
    if suggested.kind:
        found.append(Outcome(suggested.kind_label, suggested.kind == stated.kind, stated.kind_label))
    if suggested.dated:
        same = suggested.dated == stated.dated and suggested.time_of_day in (None, stated.time_of_day)
        found.append(Outcome(f"Made on {suggested.made}", same, stated.made))
    others = [line for line in stated.lines if not any(map(line.says_all_of, suggested.lines))]
    for line in suggested.lines:
        if any(each.says_all_of(line) for each in stated.lines):
            found.append(Outcome(str(line), confirmed=True))
        else:
            instead = next((each for each in others if _is_akin(each, line)), None)
            only = others[0] if len(others) == len(suggested.lines) == 1 else ""
            found.append(Outcome(str(line), confirmed=False, stated=str(instead or only)))
    return found


def _is_akin(one: PriceLine, other: PriceLine) -> bool:
    return one.gas_day == other.gas_day or one.price == other.price
