"""A market day's resources, from their tables."""

from collections.abc import Callable, Collection, Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from compliance.imports.tables.rows import Row
from compliance.market_days.bids import Bids
from compliance.market_days.grid import node_of
from compliance.market_days.source import Source, built, grouped, known, unique
from compliance.market_days.tables import INITIAL, STORAGE
from rules.markets.day import Commitment, Outage
from rules.markets.levels import ReferenceLevels
from rules.markets.resources import Configuration, Initial, ReserveOffer, Resource, Storage, Transition

Levels = Callable[[str, str], ReferenceLevels | None]  # given a resource and a configuration or a blank
_BY_RESOURCE = ("configurations", "transitions", "bids", "operating_limits", "self_schedules", "reserve_offers")


def supply_of(source: Source, nodes: Collection[str], branches: Collection[str], levels: Levels) -> dict[str, Any]:
    """Return the day's resources, outages and given commitments."""
    listed = unique(source.rows["resources"], "resource")
    tables = {table: grouped(source.rows[table], "resource") for table in (*_BY_RESOURCE, "commitments", "outages")}
    for groups in tables.values():
        for rows in groups.values():
            known(rows[0], "resource", listed)
    source.stop_if_faulty()  # a misspelt name would otherwise also show as a missing bid
    resources = []
    for name, row in listed.items():
        own = {table: groups.get(name, []) for table, groups in tables.items()}
        if _names_are_sound(row, own) and (resource := _resource(source, row, own, nodes)):
            resources.append(_with_bids(source, resource, row, own, levels))
    for row in source.rows["outages"]:
        known(row, "branch", branches)
    return {
        "resources": resources,
        "outages": [built(Outage, row, intervals=source.named(row)) for row in source.rows["outages"]],
        "commitments": list(_commitments(source)),
    }


def _names_are_sound(listed: Row, own: dict[str, list[Row]]) -> bool:
    names = unique(own["configurations"], "configuration")
    cells = [
        (listed, "initial_configuration"),
        *((row, "configuration") for row in (*own["bids"], *own["commitments"])),
        *((row, end) for row in own["transitions"] for end in ("from_configuration", "to_configuration")),
    ]
    sound = [known(row, column, names, "configuration") for row, column in cells]
    if unplaced := [row for row in own["bids"] if names and not row["configuration"]]:
        unplaced[0].reject(f"{listed['resource']} is multi-stage, so its bids need a configuration.", "configuration")
    return all(sound) and not unplaced and len(names) == len(own["configurations"])


def _resource(source: Source, row: Row, own: dict[str, list[Row]], nodes: Collection[str]) -> Resource | None:
    name, faults = row["resource"], source.report.errors.count
    limits = partial(source.series, own["operating_limits"])
    moves = unique(own["transitions"], "from_configuration", "to_configuration")
    parts: dict[str, Any] = {
        "node": node_of(row, nodes),
        "initial": built(Initial, row, INITIAL),
        "storage": built(Storage, row) if any(row[column] is not None for column in STORAGE) else None,
        "lower_mw": limits("lower_mw", f"the lower limit of {name}", row["pmin"] or Decimal(0)),
        "upper_mw": limits("upper_mw", f"the upper limit of {name}", row["pmax"]),
        "self_schedule": source.series(own["self_schedules"], "mw", f"the self-schedule of {name}", Decimal(0)),
        "reserves": [built(ReserveOffer, each) for each in unique(own["reserve_offers"], "service").values()],
        "configurations": [built(Configuration, each, {"id": "configuration"}) for each in own["configurations"]],
        "transitions": [built(Transition, each) for each in moves.values()],
    }
    return built(Resource, row, {"id": "resource"}, **parts) if source.report.errors.count == faults else None


def _with_bids(source: Source, resource: Resource, row: Row, own: dict[str, list[Row]], levels: Levels) -> Resource:
    rows = grouped(own["bids"], "configuration")
    if not resource.configurations:
        bids = Bids(source, resource, resource, row, partial(levels, resource.id, "")).read(own["bids"])
        return resource.model_copy(update={"bids": bids})
    configurations = []
    for unit, listed in zip(resource.configurations, own["configurations"], strict=True):
        bids = Bids(source, resource, unit, listed, partial(levels, resource.id, unit.id)).read(rows.get(unit.id, []))
        configurations.append(unit.model_copy(update={"bids": bids}))
    return resource.model_copy(update={"configurations": tuple(configurations)})


def _commitments(source: Source) -> Iterator[Commitment | None]:
    given: dict[tuple[str, int], Row] = {}
    for row in source.rows["commitments"]:
        if (named := source.named(row)) is None:
            continue
        for interval in named or range(1, source.count + 1):
            if (other := given.setdefault((row["resource"], interval), row)) is not row:
                row.reject(
                    f"the commitment of {row['resource']} in interval {interval} is already in row {other.number}."
                )
                break
        yield built(Commitment, row, intervals=named)
