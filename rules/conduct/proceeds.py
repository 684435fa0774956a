"""The year-end distribution of penalties to those who paid the Grid Management Charge (37.9.4)."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from pydantic import Field

from rules.conduct.violations import NOTHING
from rules.costs.apportioning import apportion
from rules.costs.fields import Amount
from rules.costs.working import Line, dollars, exact, ruled
from rules.engine.pack import Pack, given
from rules.files.source import Model

PACK = "penalty_proceeds"
Cents = Annotated[Amount, Field(decimal_places=2)]


class Payer(Model):
    """What one Market Participant paid in GMC through one Scheduling Coordinator."""

    coordinator: str
    participant: str
    gmc: Cents
    penalised: bool = False


class Proceeds(Model):
    penalties: Cents
    interest: Cents
    payers: tuple[Payer, ...]


def distribute(proceeds: Proceeds, pack: Pack, day: date = date.max) -> dict[str, Any]:
    """Share a year's penalties among those who paid the GMC, and return the result as JSON.

    The payments and the `excess` add up to `in_trust`, and each payment's shares add up to it. The cautions are those
    for `day`, and without one all that the pack has.
    """
    rule_for = {penalised: pack.decide("eligibility", {"penalised": penalised}) for penalised in (False, True)}
    payers = sorted(proceeds.payers, key=lambda payer: (payer.coordinator, payer.participant))
    eligible = [given(rule_for[payer.penalised], "eligible", bool) for payer in payers]
    paid: dict[str, dict[int, Decimal]] = defaultdict(dict)
    for index, payer in enumerate(payers):
        paid[payer.coordinator][index] = payer.gmc if eligible[index] else NOTHING
    gmc = {coordinator: sum(each.values(), NOTHING) for coordinator, each in paid.items()}
    in_trust, all_gmc = proceeds.penalties + proceeds.interest, sum(gmc.values(), NOTHING)
    fired = pack.decide("paid_out", {"in_trust": in_trust, "eligible_gmc": all_gmc})
    paid_out = given(fired, "amount", Decimal)
    held = f"{dollars(proceeds.penalties)} of penalties and {dollars(proceeds.interest)} of interest"
    working = [
        Line("In trust", held, exact(in_trust), fired.section),
        ruled("Distributed", fired, paid_out),
        Line("Excess", f"{dollars(in_trust)} less {dollars(paid_out)}", exact(in_trust - paid_out), fired.section),
    ]
    payments = [
        {
            "coordinator": coordinator,
            "eligible_gmc": f"{gmc[coordinator]:.2f}",
            "amount": f"{amount:.2f}",
            "shares": [
                {
                    "participant": payers[index].participant,
                    "gmc": f"{payers[index].gmc:.2f}",
                    "eligible": eligible[index],
                    "amount": f"{share:.2f}",
                }
                for index, share in apportion(amount, paid[coordinator]).items()
            ],
        }
        for coordinator, amount in apportion(paid_out, gmc).items()
    ]
    return {
        "in_trust": f"{in_trust:.2f}",
        "distributed": f"{paid_out:.2f}",
        "excess": f"{in_trust - paid_out:.2f}",
        "payments": payments,
        "edition": pack.file.edition,
        "cautions": pack.cautions(day),
        "working": [line.as_json() for line in working],
        "trace": [each.as_json() for each in (*rule_for.values(), fired)],
    }
