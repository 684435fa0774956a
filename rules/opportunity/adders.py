"""Puts Opportunity Costs into a resource's cost data, from which they reach its default bids (30.4.4.2)."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import combinations
from typing import Any

from rules.costs.resource import ResourceData
from rules.errors import InputError
from rules.opportunity.inputs import ConfigurationStarts
from rules.opportunity.periods import Limitation
from rules.opportunity.results import UNITS


def proposed_adders(limitations: Sequence[Limitation], calculated: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """Return the new adder for each kind of limit. A kind that is left out keeps the value that it has.

    That is so where its limits are advisory or exhausted, or where one is negotiated and gives no figure.
    """
    adders = {}
    for kind in UNITS:
        own = [each for each in limitations if each.kind == kind]
        negotiated = [each.negotiated_cost for each in own if each.negotiated]
        if not own:
            adders[kind] = Decimal(0)
        elif negotiated and None not in negotiated:
            adders[kind] = max(cost for cost in negotiated if cost is not None)
        elif not negotiated and kind in calculated:
            adders[kind] = calculated[kind]
    return adders


def with_adders(
    data: ResourceData, adders: Mapping[str, Decimal], configurations: Sequence[ConfigurationStarts]
) -> ResourceData:
    """Return the cost data of a Use-Limited Resource with these adders. A configuration pays for each of its starts."""
    starts = {each.name: each.starts for each in configurations}
    if list(starts) != [each.name for each in data.configurations]:
        raise InputError("The resource's configurations are not those that the Opportunity Costs were calculated for.")
    new: dict[str, Any] = data.model_dump() | {"use_limited": True}
    if "energy" in adders:
        new["energy_opportunity_cost"] = adders["energy"] or None
    lower: Sequence[dict[str, Any]] = ()
    for stage in new["configurations"] or [new]:
        if adders.get("starts") and not stage["start_up"]:  # it borrows its costs (30.4.5.3.2), but not the adder
            stage["start_up"] = [{} for _ in lower]
        lower = stage["start_up"]
        if "run_hours" in adders:
            stage["min_load_opportunity_cost"] = adders["run_hours"] or None
        for segment in stage["start_up"] if "starts" in adders else ():
            segment["opportunity_cost"] = adders["starts"] * starts.get(stage.get("name"), 1) or None
    if "starts" in adders:
        upward = [{"from_configuration": low, "to_configuration": high} for low, high in combinations(starts, 2)]
        new["transitions"] = new["transitions"] or upward
        for move in new["transitions"]:
            further = starts[move["to_configuration"]] - starts[move["from_configuration"]]
            move["opportunity_cost"] = max(further, 0) * adders["starts"] or None
    return ResourceData.model_validate(new)
