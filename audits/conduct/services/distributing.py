"""The year-end distribution of penalties (37.9.4): worked out for FERC, and paid once FERC approves."""

from collections import defaultdict
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

from django.db import connection, transaction
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.histories import histories_of
from audits.conduct.models import Approval, Charge, Distribution
from audits.conduct.selectors.sanctions import owed
from audits.conduct.services import participants
from audits.conduct.services.opening import KIND
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import Options
from compliance.ledger.services import seal, seal_all
from compliance.registry.models import Coordinator
from compliance.rulebook.selectors import pack_in_force, stored_pack
from compliance.rulebook.services import keep_pack
from rules.conduct import proceeds
from rules.conduct.ladders import same_name
from rules.conduct.proceeds import Payer, Proceeds
from rules.dates import pacific
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.procedure.standing import standing

FORMAT = 1
FIRST_YEAR, LAST_YEAR = 2000, 2200
MOST_MONEY = Decimal("999999999.99")
MOST_PAYERS = 20_000
COLUMNS = (
    *participants.COLUMNS,
    Column(
        "gmc",
        Type.DECIMAL,
        "The Grid Management Charge paid for that participant in the year",
        "125000.00",
        ("gmc_paid", "amount"),
        required=True,
        unit="$",
        minimum=0,
        maximum=MOST_MONEY,
    ),
    Column("penalised", Type.BOOLEAN, "Yes for a penalty that is in no case here", "no", ("penalized",)),
)


def require_preparer(user: User) -> None:
    """Refuse anyone but audit staff."""
    require_role(user, *AUDIT_STAFF, to="prepare a distribution")


def require_approver(user: User) -> None:
    """Refuse anyone but an audit lead."""
    require_role(user, Role.AUDIT_LEAD, to="record FERC's approval of a distribution")


def penalised_in(year: int, now: datetime) -> dict[str, list[Case]]:
    """The participants with a penalty that was put on a statement in the year, and still stands."""
    assessed = Case.objects.filter(kind=KIND, events__type="assessed", events__at__year=year).distinct()
    found = defaultdict(list)
    for case, history in histories_of(assessed.order_by("pk")).items():
        if owed(history.pack, facts := standing(history, now).facts):
            found[str(facts["determined_participant"])].append(case)
    return dict(found)


@transaction.atomic
def prepare(
    file: IO[bytes],
    name: str,
    *,
    year: int,
    penalties: Decimal,
    interest: Decimal,
    by: User,
    options: Options | None = None,
    now: datetime | None = None,
) -> Distribution:
    """Work out and store a year's shares.

    `file` is the table of GMC paid. The same figures twice give the first distribution.
    """
    require_preparer(by)
    now, pack = now or timezone.now(), pack_in_force(proceeds.PACK, date(year, 12, 31), fresh=True)
    _check_timing(pack, year, now)
    penalised = penalised_in(year, now)
    listed = participants.read(file, name, COLUMNS, options, money="gmc", most=MOST_PAYERS)
    names = {same_name(row["participant"]) for row in listed}
    # One that is spelt another way would otherwise get a share.
    if absent := [f"{who} ({cases[0]})" for who, cases in penalised.items() if same_name(who) not in names]:
        advice = "List each under that name, with 0 if it paid no GMC."
        raise InputError(f"{name} leaves out participants that were penalised in {year}: {', '.join(absent)}. {advice}")
    ineligible = {
        *map(same_name, penalised),
        *(same_name(row["participant"]) for row in listed if row.get("penalised")),
    }
    payers = (Payer(**row | {"penalised": same_name(row["participant"]) in ineligible}) for row in listed)
    given = Proceeds(penalties=penalties, interest=interest, payers=tuple(payers))
    references = {who: [case.reference for case in cases] for who, cases in penalised.items()}
    coordinators = Coordinator.objects.filter(code__in={row["coordinator"] for row in listed})
    same: dict[str, Any] = {
        "year": year,
        "pack_id": keep_pack(pack),
        "inputs": {
            "format": FORMAT,
            "proceeds": given.model_dump(mode="json"),
            "penalised_in": references,
            # An ID may be changed before FERC answers.
            "coordinators": dict(coordinators.values_list("code", "pk")),
        },
    }
    result = proceeds.distribute(given, pack, pacific.day_of(now))
    return Distribution.objects.filter(**same).first() or seal(
        Distribution.objects.create(**same, result=result, prepared_at=now, prepared_by=by)
    )


@transaction.atomic
def approve(
    distribution: Distribution, *, approved_on: date, order: str, by: User, now: datetime | None = None
) -> Distribution:
    """Record FERC's approval, and send each share to settlement."""
    require_approver(by)
    now, year = now or timezone.now(), distribution.year
    _check_timing(stored_pack(distribution.pack_id), year, now, approved_on)
    approval = Approval.objects.create(
        distribution=distribution, year=year, approved_on=approved_on, order=order, recorded_at=now, recorded_by=by
    )
    lines = Charge.objects.bulk_create(
        Charge(
            code=Charge.Code.ALLOCATION,
            coordinator_id=distribution.inputs["coordinators"][payment["coordinator"]],
            participant=share["participant"],
            amount=-Decimal(share["amount"]),
            trade_date=date(year, 12, 31),
            section="37.9.4",
            description=f"Share of the penalties of {year}.",
            distribution=distribution,
            recorded_at=now,
        )
        for payment in distribution.result["payments"]
        for share in payment["shares"]
        if Decimal(share["amount"])
    )
    seal_all([approval, *lines])
    return distribution


def _check_timing(pack: Pack, year: int, now: datetime, approved_on: date | None = None) -> None:
    with connection.cursor() as cursor:  # so that two approvals cannot both find none before them
        cursor.execute("LOCK TABLE conduct_approval IN SHARE ROW EXCLUSIVE MODE")
    dates = {"year_ends": date(year, 12, 31), "today": pacific.day_of(now), "approved_on": approved_on}
    pack.enforce("timing", {**dates, "already_approved": Approval.objects.filter(year=year).exists()})
