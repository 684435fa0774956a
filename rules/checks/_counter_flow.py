"""What the pivotal supplier tests for energy and for commitment costs share: portfolios, and who is pivotal."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from rules.checks._groups import agreed
from rules.costs.working import figure
from rules.engine.trace import FiredRule
from rules.screening.results import CannotJudge, Row

ZERO = Decimal(0)


@dataclass(frozen=True)
class Capacity:
    """A resource's MW: its most in the fringe, its least if it is pivotal, and what it can withhold."""

    highest: Decimal
    minimum: Decimal
    withholdable: Decimal
    trace: Sequence[FiredRule] = ()


@dataclass
class Portfolio:
    """Each quantity is counter-flow: MW scaled by the shift factor."""

    name: str
    net_buyer: bool
    available: Decimal = ZERO
    withholdable: Decimal = ZERO
    minimum: Decimal = ZERO
    dispatched: Decimal = ZERO
    trace: list[FiredRule] = field(default_factory=list)

    def add(self, row: Row, capacity: Capacity) -> None:
        scale = -row["shift_factor"]
        self.available += scale * capacity.highest
        self.withholdable += scale * capacity.withholdable
        self.minimum += scale * capacity.minimum
        self.dispatched += scale * dispatched(row)
        self.trace += capacity.trace

    def __str__(self) -> str:
        return (
            f"Counter-flow of {self.name}{', a net buyer' * self.net_buyer}: {figure(self.available)} MW available, "
            f"{figure(self.withholdable)} MW that can be withheld, {figure(self.dispatched)} MW dispatched."
        )


class CounterFlow:
    """The supply of counter-flow to one constraint in one interval, once the `count` largest portfolios withhold."""

    def __init__(
        self, rows: list[Row], capacity: Callable[[Row], Capacity], count: int, *, spare_net_buyers: bool
    ) -> None:
        self.portfolios = []
        for name, held in sorted(_holdings(rows).items()):
            self.portfolios.append(Portfolio(name, spare_net_buyers and agreed(held, "net_buyer", f"of {name}")))
            for row in held:
                self.portfolios[-1].add(row, capacity(row))
        self.portfolios.sort(key=lambda each: (-each.withholdable, each.minimum - each.available, each.name))
        self.pivotal = [each for each in self.portfolios if each.withholdable and not each.net_buyer][:count]
        self.fringe = sum((each.available for each in self.portfolios if each not in self.pivotal), ZERO)
        self.kept = sum((each.minimum for each in self.pivotal), ZERO)
        self.dispatched = sum((each.dispatched for each in self.portfolios), ZERO)
        self.names = ", ".join(each.name for each in self.pivotal) or "none"

    def __str__(self) -> str:
        return (
            f"Potentially pivotal: {self.names}. "
            f"They cannot withhold {figure(self.kept)} MW; the rest have {figure(self.fringe)} MW."
        )


def dispatched(row: Row) -> Decimal:
    """Return a row's dispatch. Charging delivers no Power, so it is zero and never less (39.7.2.2(B)(a)(i))."""
    return max(Decimal(row["scheduled_mw"]), ZERO)


def day_ahead_capacity(row: Row) -> Capacity:
    """Return what a resource or a virtual award can supply day-ahead, all of which can be withheld."""
    highest = dispatched(row) if row["kind"] == "virtual" else row["available_mw"]
    return Capacity(highest, ZERO, highest)


def is_off_line(row: Row) -> bool:
    """Say whether a real-time row was off-line, or raise CannotJudge if its figures leave that in doubt."""
    if row["lowest_mw"] > row["available_mw"]:
        raise CannotJudge(f"For {row['resource']}, lowest_mw is above available_mw.")
    if "off_line" not in row and row["previous_mw"] == 0 < row["lowest_mw"]:
        raise CannotJudge(f"{row['resource']} was at 0 MW, below its bid. Say whether it was off-line.", "off_line")
    return bool(row.get("off_line"))


def supply_columns(row: Row) -> list[str]:
    """Return the optional columns that this row needs, for its kind and its market."""
    if row.get("kind") != "internal":
        return []
    if row["market"] == "DAM":
        return ["available_mw"]
    state = ["start_up_minutes", "pmin"] if row.get("off_line") else ["previous_mw", "ramp_rate"]
    return ["available_mw", *state, "lowest_mw"]


def _holdings(rows: list[Row]) -> dict[str, list[Row]]:
    """The rows that give counter-flow, by the portfolio that controls them."""
    physical = Counter(row["resource"] for row in rows if row["kind"] != "virtual")
    if twice := [name for name, count in physical.items() if count > 1]:
        raise CannotJudge(f"The resource {min(twice)} is listed more than once.")
    groups = {
        name: agreed((row for row in rows if row["coordinator"] == name), "affiliate_group", f"of {name}") or name
        for name in sorted({row["coordinator"] for row in rows})
    }
    counted = ("internal", "virtual") if rows[0]["market"] == "DAM" else ("internal",)
    held: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: row["resource"]):
        if row["kind"] in counted and row["shift_factor"] < 0:
            # A Resource Control Agreement moves resources, and no Virtual Supply Award ((B)(a)(vii)).
            controller = (row["kind"] == "internal" and row.get("controlled_by")) or row["coordinator"]
            held.setdefault(groups.get(controller, controller), []).append(row)
    return held
