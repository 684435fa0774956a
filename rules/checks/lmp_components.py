import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from decimal import Decimal

from rules.checks._bids import by_faults, hidden_by_rounding
from rules.checks._columns import HALF_CENT, INTERVAL_START, NODE
from rules.costs.working import Line, dollars, exact, rounded
from rules.dates import pacific
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import Column, Output, Setting
from rules.screening.results import CannotJudge, Result, Row, Verdict

_UNIT = "$/MWh"
_FIGURES = {"LMP": "price", "MCE": "energy", "MCC": "congestion", "MCL": "loss", "MGHG": "ghg"}
_DATA_ITEMS = ("LMP_PRC", "LMP_ENE_PRC", "LMP_CONG_PRC", "LMP_LOSS_PRC", "LMP_GHG_PRC")
_PARTS = ("energy", "congestion", "loss", "ghg")
_REAL_TIME = re.compile(r"RT|HASP|FMM|REAL.?TIME")


def _part(name: str, text: str, *aliases: str) -> Column:
    return Column(name, "money", f"{text}, if it has no row of its own", unit=_UNIT, optional=True, aliases=aliases)


class LmpComponents(GroupCheck):
    """Checks that each LMP is the sum of its components, and that the System Marginal Energy Cost is the same at every
    node. It reads OASIS's price reports as they come, with a row for each component, or a table with a column for
    each. A node makes one result for each interval."""

    name = "lmp-components"
    title = "LMPs and their components"
    topic = Topic.PRICES
    section = "27.1.1"
    pack = "lmp_components"
    dated_by = "interval_start"
    merges = True
    oasis_reports = ("PRC_LMP", "PRC_INTVL_LMP", "PRC_RTPD_LMP", "PRC_HASP_LMP")
    columns = (
        NODE,
        replace(INTERVAL_START, aliases=("INTERVALSTARTTIME_GMT", "INTERVAL_START_GMT", "start", "time")),
        Column(
            "market",
            "text",
            "The market run, if the table has several",
            optional=True,
            aliases=("MARKET_RUN_ID", "MKT_TYPE"),
            upper=True,
        ),
        Column(
            "component",
            "choice",
            "What the price is, where each component has its own row",
            choices=tuple(_FIGURES),
            synonyms=dict(zip(_DATA_ITEMS, _FIGURES, strict=True)) | {"SMEC": "MCE"},
            optional=True,
            aliases=("LMP_TYPE", "XML_DATA_ITEM", "DATA_ITEM"),
        ),
        Column("price", "money", "The LMP, or the component named", unit=_UNIT, aliases=("LMP", "MW", "PRC", "VALUE")),
        _part("energy", "The System Marginal Energy Cost", "SMEC", "MCE"),
        _part("congestion", "The Marginal Cost of Congestion", "MCC"),
        _part("loss", "The Marginal Cost of Losses", "MCL", "losses"),
        _part("ghg", "Any greenhouse gas component", "MGHG"),
    )
    settings = (
        Setting("decimal_places", "integer", "The places to which the prices were rounded", minimum=0, maximum=7),
    )
    outputs = (
        Output("lmp", "number", "The LMP in the table", unit=_UNIT),
        Output("components", "number", "The sum of its components", unit=_UNIT),
        Output("gap", "number", "The LMP less that sum", unit=_UNIT),
    )

    def group_of(self, row: Row) -> Hashable:
        row.need("node", "interval_start")
        return row.get("market"), row["interval_start"]

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        by_node, whole = defaultdict(list), []
        for row in rows:
            by_node[row["node"]].append(row)
        for _, lines in sorted(by_node.items()):
            node = _heading(lines)
            try:
                _gather(node, lines)
                whole.append(node)
            except CannotJudge as error:
                yield self.not_judged(node, error)
        places = self.pack_for(rows[0]).parameter("decimal_places", int)
        # OASIS writes zeros for a node that it did not price, and those say nothing of the system's value.
        counts = Counter(rounded(node["energy"], places) for node in whole if not _all_zero(node))
        system = next((energy for energy, count in counts.items() if count * 2 > counts.total()), None)
        if not counts:
            system = Decimal(0)  # the nodes agree, at least
        for node in whole:
            yield self.attempt(node, lambda each: self._compare(each, system, places, any_priced=bool(counts)))

    def _compare(self, node: Row, system: Decimal | None, places: int, *, any_priced: bool) -> Result:
        parts = [name for name in _PARTS if name in node]
        arithmetic = " + ".join(f"{name} {dollars(node[name])}" for name in parts)
        total = Line("Components", arithmetic, exact(sum(node[name] for name in parts)), self.section)
        gap, allowance = exact(node["price"]) - total.value, (len(parts) + 1) * Decimal("0.5").scaleb(-places)
        facts = {"energy": rounded(node["energy"], places), "system_energy": system, "ghg": node.get("ghg")}
        trace = self.findings(node, "components", gap=abs(gap), allowance=allowance, **facts)
        unshown = self.unshown(
            node,
            gap=abs(gap),
            allowance=allowance,
            shown_allowance=allowance if "decimal_places" in self.given else _rounding_shown(node, parts),
            ghg=node.get("ghg"),
            all_zero=_all_zero(node),
            system_energy=system if any_priced else None,
            real_time=bool(_REAL_TIME.match(node.get("market", ""))),
            trading_day=pacific.day_of(node["interval_start"]),
        )
        aside = {fired.gives["sets_aside"] for fired in unshown}
        kept = [] if "all" in aside else [fired for fired in trace if fired.rule not in aside]
        result = by_faults(self, node, [*unshown, *kept], "", total, lmp=node["price"], components=total.value, gap=gap)
        if result.verdict is Verdict.DIFFERENCE:
            result.cautions = self.cautions(node)
        return result


def _all_zero(node: Row) -> bool:
    return not any(node.get(name) for name in ("price", *_PARTS))


def _rounding_shown(node: Row, parts: list[str]) -> Decimal:
    """What rounding would explain if the figures have only the places that they show, and at least cents."""
    figures = [node[name] for name in ("price", *parts)]
    return len(figures) * min(hidden_by_rounding(figure) or HALF_CENT for figure in figures)


def _heading(lines: list[Row]) -> Row:
    """It takes the number of the LMP's own row, and its id if it has one."""
    row = next((line for line in lines if line.get("component", "LMP") == "LMP"), lines[0])
    node = Row(row.pick("id", "node", "market", "interval_start"), row.number)
    node.setdefault("id", " ".join(filter(None, (row["node"], row.get("market"), pacific.iso(row["interval_start"])))))
    return node


def _gather(node: Row, lines: list[Row]) -> None:
    for line in lines:
        if "price" not in line:
            raise CannotJudge(f"Row {line.number} has no value for price.", "price")
        if "component" not in line and any("component" in other for other in lines):
            raise CannotJudge(f"Row {line.number} has no value for component.", "component")
        figures = [(name, line[name]) for name in _PARTS if name in line]
        for name, value in (*figures, (_FIGURES[line.get("component", "LMP")], line["price"])):
            if node.setdefault(name, value) != value:
                raise CannotJudge(f"The rows of this node and interval give different values for {name}.")
    node.need("price", "energy", "congestion", "loss")
