"""A failure to keep a Rule of Conduct, and the sanction that it carries."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from rules.costs.fields import Amount, Signed
from rules.costs.working import Line
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.engine.values import Day, Instant
from rules.files.source import Model

# Gives the version of a pack that is in force on a day, as `Library.in_force` does.
Packs = Callable[[str, date], Pack]
Days = Annotated[int, Field(ge=0)]
NOTHING = Decimal("0.00")


class Hour(Model):
    """`mwh` is the error: above zero where the coordinator owes the market, and below where it does not."""

    start: Instant
    mwh: Signed
    lmp: Signed | None = None
    node: str = ""


class MeterData(Model):
    found_by: Literal["coordinator", "caiso"]
    rerun: bool
    after_reissue: bool = True
    hours: tuple[Hour, ...] = Field(min_length=1)


class Violation(Model):
    """One failure by a Market Participant to keep a Rule of Conduct (Section 37).

    `rule`, `excuse` and `enhancement` take the choices of the pack `conduct_sanctions`. For late information, `day` is
    the due date. Each rule needs only some of the other values, and None is unknown.
    """

    id: str
    participant: str
    rule: str
    day: Day
    resource: str = ""
    system_emergency: bool | None = None
    manual_instruction: bool | None = None
    deviation_penalty: bool | None = None
    days_late: Days | None = None
    tolled_days: Days = 0
    excuse: str | None = None
    excused_days: Days | None = None
    energy_mwh: Amount | None = None
    lmp: Signed | None = None
    meter: MeterData | None = None
    enhancement: str | None = None
    ferc_amount: Annotated[Decimal, Field(ge=0)] | None = None


@dataclass(frozen=True)
class Sanction:
    """`kind` is penalty, warning, referral or none. It is None, with no amount, if a fact is `missing`."""

    kind: str | None
    amount: Decimal | None
    edition: str
    trace: Sequence[FiredRule]
    working: Sequence[Line] = ()
    market_adjustment: Decimal = NOTHING
    before_tripling: Decimal | None = None
    needs_ferc_approval: bool = False
    follows: Sequence[str] = ()  # the latest of the earlier violations that were counted
    missing: str | None = None
    cautions: Sequence[str] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "sanction": self.kind,
            "amount": _text(self.amount),
            "market_adjustment": _text(self.market_adjustment),
            "before_tripling": _text(self.before_tripling),
            "needs_ferc_approval": self.needs_ferc_approval,
            "follows": list(self.follows),
            "edition": self.edition,
            "cautions": list(self.cautions),
            "working": [line.as_json() for line in self.working],
            "trace": [fired.as_json() for fired in self.trace],
        }


def _text(amount: Decimal | None) -> str | None:
    return None if amount is None else f"{amount:.2f}"
