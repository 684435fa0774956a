"""The return of a meter data market adjustment to the parties that the error affected (37.5.2.3, 37.11)."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from pydantic import Field

from rules.conduct.proceeds import Cents
from rules.conduct.violations import NOTHING
from rules.costs.apportioning import apportion
from rules.costs.working import Line, dollars, exact, figure
from rules.engine.pack import Pack, given
from rules.errors import InputError
from rules.files.source import Model

PACK = "adjustment_return"


class Affected(Model):
    """`share` is its Unaccounted for Energy, in a unit that all the parties use. `loss` is the most that it gets."""

    coordinator: str
    participant: str
    share: Annotated[Decimal, Field(ge=0)]
    loss: Cents | None = None


class Adjustment(Model):
    amount: Cents
    affected: tuple[Affected, ...]


def share_out(adjustment: Adjustment, pack: Pack, day: date = date.max) -> dict[str, Any]:
    """Share a market adjustment among the affected parties, and return the result as JSON.

    The shares and the `excess` add up to the adjustment. The cautions are those for `day`.
    """
    parties = sorted(adjustment.affected, key=lambda party: (party.coordinator, party.participant))
    if not (whole := sum(exact(party.share) for party in parties)):
        raise InputError("No party has a share above zero, so there is no one to return the adjustment to.")
    parts = apportion(adjustment.amount, {index: party.share for index, party in enumerate(parties)})
    settled = [pack.decide("share", {"pro_rata": parts[n], "loss": each.loss}) for n, each in enumerate(parties)]
    amounts = [given(fired, "amount", Decimal) for fired in settled]
    returned = sum(amounts, NOTHING)
    excess, count = adjustment.amount - returned, f"{len(parties):,} part{'y' if len(parties) == 1 else 'ies'}"
    working = [
        Line("Returned", f"To {count}, whose shares total {figure(whole)}", exact(returned), settled[0].section),
        Line("Excess", f"{dollars(adjustment.amount)} less {dollars(returned)}", exact(excess), "37.5.2.3"),
    ]
    trace = [*{fired.rule: fired for fired in settled}.values(), *pack.findings("remainder", {"excess": excess})]
    return {
        "adjustment": f"{adjustment.amount:.2f}",
        "returned": f"{returned:.2f}",
        "excess": f"{excess:.2f}",
        "shares": [
            {
                "coordinator": party.coordinator,
                "participant": party.participant,
                "share": f"{party.share:f}",
                "loss": None if party.loss is None else f"{party.loss:.2f}",
                "amount": f"{amount:.2f}",
            }
            for party, amount in zip(parties, amounts, strict=True)
        ],
        "edition": pack.file.edition,
        "cautions": pack.cautions(day),
        "working": [line.as_json() for line in working],
        "trace": [fired.as_json() for fired in trace],
    }
