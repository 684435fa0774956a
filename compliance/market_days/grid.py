"""A market day's network and demand, from their tables."""

from collections.abc import Collection
from typing import Any

from compliance.imports.tables.rows import Row
from compliance.market_days.source import Source, built, grouped, known, unique
from rules.markets.day import Branch, Contingency, Lap, LimitAdjustment, Load, Network, Node, Reserve

_ONLY_NODE = "SYSTEM"


def network_of(source: Source) -> dict[str, Any]:
    """Return the fields of the network. With no table of nodes, they are the ends of the branches."""
    lines = unique(source.rows["branches"], "branch")
    if listed := unique(source.rows["nodes"], "node"):
        nodes = {name: built(Node, row, {"id": "node"}) for name, row in listed.items()}
    else:
        ends = [row[end] for row in lines.values() for end in ("from_node", "to_node")]
        only = next((row["node"] for row in source.rows["resources"] if row["node"]), _ONLY_NODE)
        nodes = {name: Node(id=name) for name in ends or [only]}
    branches = []
    for row in lines.values():
        if all([known(row, end, nodes, "node") for end in ("from_node", "to_node")]):  # noqa: C419 - names both
            branches.append(branch := built(Branch, row, {"id": "branch"}))
            ends_alone = [{"id": name} for name in {row["from_node"], row["to_node"]}]
            if branch:
                built(Network, row, nodes=ends_alone, branches=[branch])
    for row in (*source.rows["contingencies"], *source.rows["limit_adjustments"]):
        known(row, "branch", lines)
    return {
        "nodes": list(nodes.values()),
        "branches": branches,
        "contingencies": [
            Contingency(id=name, branches=tuple(dict.fromkeys(row["branch"] for row in rows)))
            for name, rows in grouped(source.rows["contingencies"], "contingency").items()
        ],
        "adjustments": [
            built(LimitAdjustment, row, intervals=source.named(row)) for row in source.rows["limit_adjustments"]
        ],
    }


def node_of(row: Row, nodes: Collection[str]) -> str | None:
    """Return a row's node, which may be blank where there is only one, or None after refusing the row."""
    if row["node"] is None and len(nodes) > 1:
        row.reject("needs a node, since the network has several.", "node")
        return None
    return (row["node"] or next(iter(nodes))) if known(row, "node", nodes) else None


def demand_of(source: Source, nodes: Collection[str]) -> dict[str, Any]:
    """Return the day's LAPs, loads and needs for reserves."""
    laps = {}
    for name, rows in grouped(source.rows["laps"], "lap").items():
        factors = {node: row["factor"] for node, row in unique(rows, "node").items() if known(row, "node", nodes)}
        laps[name] = built(Lap, rows[0], id=name, factors=factors) if len(factors) == len(rows) else None
    loads = []
    for (_, lap), rows in grouped(source.rows["loads"], "node", "lap").items():
        node = rows[0]["node"] if lap else node_of(rows[0], nodes)
        if known(rows[0], "lap", laps, "LAP") and (lap or node):
            mw = source.series(rows, "mw", f"the load at {lap or node}")
            loads.append(built(Load, rows[0], node=node, mw=mw) if mw else None)
    reserves = [
        built(Reserve, rows[0], mw=mw)
        for service, rows in grouped(source.rows["reserves"], "service").items()
        if (mw := source.series(rows, "mw", f"the need for {service}"))
    ]
    return {"laps": list(laps.values()), "loads": loads, "reserves": reserves}
