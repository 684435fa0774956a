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
from audits.conduct.services import participants
from audits.conduct.services.distributing import MOST_MONEY
from audits.conduct.services.settlement import charges_due
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import Options
from compliance.ledger.services import seal_all
from compliance.registry.models import Coordinator
from compliance.rulebook.selectors import pack_in_force
from compliance.rulebook.services import keep_pack
from rules.conduct import returns
from rules.conduct.returns import Adjustment, Affected
from rules.dates import pacific
from rules.engine.standard import CLOSED

FORMAT = 1
MOST_PARTIES = 5_000
COLUMNS = (
    *participants.COLUMNS,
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
    """Refuse anyone but an audit lead."""
    require_role(user, Role.AUDIT_LEAD, to="return a market adjustment")


def collected(case: Case, now: datetime) -> Decimal:
    """Return the market adjustment that can be given back, or refuse if there is none yet."""
    assessment = assessment_of(case, now)
    adjustment = charges_due(assessment)[Charge.Code.METER_ADJUSTMENT]
    facts = {"case_closed": assessment.standing.status == CLOSED, "returned_before": case.adjustment_returns.exists()}
    pack_in_force(returns.PACK, pacific.day_of(now)).enforce("timing", {**facts, "adjustment": adjustment})
    return adjustment


@transaction.atomic
def give_back(
    case: Case, file: IO[bytes], name: str, *, by: User, options: Options | None = None, now: datetime | None = None
) -> AdjustmentReturn:
    """Share out the market adjustment, and send the differences to settlement.

    `file` is the table of shares. The same figures twice in a row give the first return.
    """
    require_returner(by)
    coordinators = dict(Coordinator.objects.values_list("code", "pk"))
    listed = participants.read(file, name, COLUMNS, options, money="loss", most=MOST_PARTIES)
    now = journal.lock(case.coordinator_id, now)
    adjustment = Adjustment(amount=collected(case, now), affected=tuple(Affected(**row) for row in listed))
    inputs = {"format": FORMAT, "adjustment": adjustment.model_dump(mode="json")}
    if (last := case.adjustment_returns.last()) and last.inputs == inputs:
        return last
    pack = pack_in_force(returns.PACK, pacific.day_of(now), fresh=True)
    result = returns.share_out(adjustment, pack, pacific.day_of(now))
    owing = _paid_before(case)
    for share in result["shares"]:
        owing[coordinators[share["coordinator"]], share["participant"]] -= Decimal(share["amount"])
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


@transaction.atomic
def rehearse(case: Case, file: IO[bytes], name: str, *, by: User, options: Options | None = None) -> list[Charge]:
    """Give back and roll back, and return the lines that would go to settlement."""
    journal.lock(case.coordinator_id, None)
    last = case.adjustment_returns.last()
    made = give_back(case, file, name, by=by, options=options)
    new = Charge.objects.filter(pk__in=[] if made == last else made.lines)
    lines = list(new.select_related("coordinator").order_by("pk"))
    transaction.set_rollback(True)
    return lines


def _paid_before(case: Case) -> dict[tuple[int, str], Decimal]:
    paid: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    for line in Charge.objects.filter(pk__in=[pk for each in case.adjustment_returns.all() for pk in each.lines]):
        paid[line.coordinator_id, line.participant] -= line.amount
    return paid
