"""Returning a case's market adjustment to those whom its meter error affected (37.5.2.3), on shares that staff give."""

from collections import defaultdict
from datetime import date, datetime
from decimal import Decimal
from typing import IO, cast

from django.db import transaction

from audits.cases.models import Case
from audits.cases.selectors.histories import assessment_of, history_of
from audits.cases.services import journal
from audits.conduct.models import AdjustmentReturn, Charge
from audits.conduct.selectors.sanctions import participant_named
from audits.conduct.services.distributing import MOST_MONEY
from audits.conduct.services.settlement import charges_due
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.rows import Row
from compliance.ledger.services import seal_all
from compliance.registry.models import Coordinator
from compliance.rulebook.selectors import pack_in_force
from compliance.rulebook.services import keep_pack
from rules.conduct import returns
from rules.conduct.ladders import same_name
from rules.conduct.returns import Adjustment, Affected
from rules.dates import pacific
from rules.engine.standard import CLOSED
from rules.errors import InputError

FORMAT = 1
MOST_PARTIES = 5_000
COLUMNS = (
    Column("coordinator", help="Its ID", example="EXMP", aliases=("SCID", "SC_ID"), required=True, upper=True),
    Column("participant", help="A Market Participant that it served; blank for itself", max_length=200),
    Column(
        "share",
        Type.DECIMAL,
        "Its Unaccounted for Energy in the period. Use one unit in every row: MWh, dollars or a part of the whole",
        "1250.5",
        ("ufe", "ufe_share", "ufe_mwh", "pro_rata_share"),
        required=True,
        minimum=0,
        maximum=MOST_MONEY,
    ),
    Column(
        "loss",
        Type.DECIMAL,
        "What the error cost it, if known. It gets no more",
        unit="$",
        minimum=0,
        maximum=MOST_MONEY,
    ),
)


def require_returner(user: User) -> None:
    require_role(user, Role.AUDIT_LEAD, to="return a market adjustment")


def collected(case: Case, now: datetime) -> Decimal:
    """The adjustment to return. Refusal if there is none yet."""
    assessment = assessment_of(case, now)
    adjustment = charges_due(assessment)[Charge.Code.METER_ADJUSTMENT]
    facts = {"case_closed": assessment.standing.status == CLOSED, "returned_before": case.adjustment_returns.exists()}
    pack_in_force(returns.PACK, pacific.day_of(now)).enforce("timing", {**facts, "adjustment": adjustment})
    return adjustment


@transaction.atomic
def give_back(
    case: Case, file: IO[bytes], name: str, *, by: User, options: Options | None = None, now: datetime | None = None
) -> AdjustmentReturn:
    """`file` is the table of shares. The same figures twice in a row give the first return."""
    require_returner(by)
    coordinators = {each.code: each for each in Coordinator.objects.all()}
    affected = _read(file, name, options, coordinators)
    now = journal.lock(case.coordinator_id, now)
    adjustment = Adjustment(amount=collected(case, now), affected=affected)
    inputs = {"format": FORMAT, "adjustment": adjustment.model_dump(mode="json")}
    if (last := case.adjustment_returns.last()) and last.inputs == inputs:
        return last
    pack = pack_in_force(returns.PACK, pacific.day_of(now), fresh=True)
    result = returns.share_out(adjustment, pack, pacific.day_of(now))
    owing = _paid_before(case)
    for share in result["shares"]:
        owing[coordinators[share["coordinator"]].pk, share["participant"]] -= Decimal(share["amount"])
    day = cast(date, history_of(case).until(now).facts()["opened_violation_date"])
    # The lines name no case, since each is shown to a coordinator that has no part in it.
    lines = Charge.objects.bulk_create(
        Charge(
            code=Charge.Code.METER_ADJUSTMENT,
            coordinator_id=coordinator,
            participant=participant,
            amount=amount,
            trade_date=day,
            section="37.5.2.3",
            description=f"{'A change to a share' if last else 'Share'} of the adjustment for a meter data error.",
            recorded_at=now,
        )
        for (coordinator, participant), amount in sorted(owing.items())
        if amount
    )
    made = AdjustmentReturn.objects.create(
        case=case,
        inputs=inputs,
        result=result,
        lines=[line.pk for line in lines],
        pack_id=keep_pack(pack),
        recorded_at=now,
        recorded_by=by,
    )
    seal_all([made, *lines])
    return made


def _paid_before(case: Case) -> dict[tuple[int, str], Decimal]:
    paid: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    for line in Charge.objects.filter(pk__in=[pk for each in case.adjustment_returns.all() for pk in each.lines]):
        paid[line.coordinator_id, line.participant] -= line.amount
    return paid


def _read(
    file: IO[bytes], name: str, options: Options | None, coordinators: dict[str, Coordinator]
) -> tuple[Affected, ...]:
    parties: dict[tuple[str, str], Affected] = {}
    with read_table(file, name, COLUMNS, options) as table:
        for row in table.rows:
            if len(parties) >= MOST_PARTIES:
                raise InputError(f"{name} has more than {MOST_PARTIES:,} rows.")
            if party := _party(row, coordinators):
                if (key := (party.coordinator, same_name(party.participant))) in parties:
                    row.reject(f"{party.participant} is listed twice for {party.coordinator}.")
                parties[key] = party
    return tuple(parties[key] for key in sorted(parties))


def _party(row: Row, coordinators: dict[str, Coordinator]) -> Affected | None:
    loss = None if row["loss"] is None else round(row["loss"], 2)
    if (coordinator := coordinators.get(row["coordinator"])) is None:
        row.reject(f"there is no Scheduling Coordinator with the ID {row['coordinator']}.", "coordinator")
    elif loss != row["loss"]:
        row.reject("is finer than a cent.", "loss")
    else:
        participant = participant_named(coordinator, row["participant"])
        return Affected(coordinator=coordinator.code, participant=participant, share=row["share"], loss=loss)
    return None
