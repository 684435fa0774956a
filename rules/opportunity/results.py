"""What the calculator finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rules.costs.working import Line, rounded
from rules.engine.trace import FiredRule
from rules.engine.values import plain
from rules.opportunity.inputs import UseLimit
from rules.opportunity.problem import Schedule

UNITS = {"starts": "starts", "run_hours": "run-hours", "energy": "MWh"}
ADDER_NAMES = {
    "starts": "Start-Up Opportunity Cost",
    "run_hours": "Minimum Load Opportunity Cost",
    "energy": "Variable Energy Opportunity Cost",
}


@dataclass(frozen=True)
class LimitCost:
    """`allowed` and `used` are for the limit's own window. `cost` is None if the limit is exhausted."""

    limit: UseLimit
    allowed: int
    used: Decimal
    cost: Decimal | None
    sets_adder: bool
    working: Sequence[Line]
    trace: Sequence[FiredRule]

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.limit.id,
            "opportunity_cost": plain(self.cost),
            "kind": self.limit.kind,
            "allowed": self.allowed,
            "used": f"{self.used.normalize():f}",
            "sets_adder": self.sets_adder,
            "working": [line.as_json() for line in self.working],
            "trace": [fired.as_json() for fired in self.trace],
        }


@dataclass(frozen=True)
class TransitionCost:
    from_configuration: str
    to_configuration: str
    line: Line

    def as_json(self) -> dict[str, Any]:
        return {
            "from_configuration": self.from_configuration,
            "to_configuration": self.to_configuration,
            "opportunity_cost": plain(rounded(self.line.value)),
            "working": [self.line.as_json()],
        }


@dataclass(frozen=True)
class OpportunityCosts:
    """`adders` has the cost that sets the adder, for each kind of limit that has one. `readings` are by name."""

    profit: Decimal
    limits: Sequence[LimitCost]
    adders: Mapping[str, Decimal]
    transitions: Sequence[TransitionCost]
    schedule: Schedule
    prices: Sequence[Decimal]
    working: Sequence[Line]
    forecast_working: Sequence[Line]
    readings: Mapping[str, str]

    def as_json(self) -> dict[str, Any]:
        """Hours count from 1. The prices are given only if they were forecast."""
        forecast = {"lmps": list(map(plain, self.prices)), "working": [w.as_json() for w in self.forecast_working]}
        return {
            "profit": plain(self.profit),
            "limits": [each.as_json() for each in self.limits],
            "adders": {kind: plain(cost) for kind, cost in self.adders.items()},
            "transitions": [each.as_json() for each in self.transitions],
            "runs": [{"first_hour": first + 1, "last_hour": last + 1} for first, last in self.schedule.runs()],
            "working": [line.as_json() for line in self.working],
            "readings": dict(self.readings),
            **({"forecast": forecast} if self.forecast_working else {}),
        }
