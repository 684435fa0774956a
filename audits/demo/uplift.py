"""Invented schedules and prices for two failed audits and the verified claim, so that each shows its uplift."""

from datetime import datetime, time, timedelta
from decimal import Decimal

from audits.cases.models import Case
from audits.cost_recovery import selectors as claims
from audits.demo.cast import Cast
from audits.request_audits.selectors import audited
from audits.uplift.services import record_studies
from rules.dates import pacific
from rules.uplift.inputs import UpliftFile

_AUDITED = ("SAMPLE_1_CT1", "FICTION_1_UNIT 2")
# The MW and LMP of each hour from 10:00.
_HOURS = (
    (10, 21),
    (10, 18),
    (10, 16),
    (10, 17),
    (10, 22),
    (10, 27),
    (25, 36),
    (40, 48),
    (50, 61),
    (40, 44),
    (10, 31),
    (10, 26),
)
_CURVE = [{"to_mw": 40, "price": 34}, {"to_mw": 50, "price": 46}]


def supply_intervals(cast: Cast) -> None:
    """Supply a twelve-hour day-ahead commitment, in which the unit bid its whole minimum load level."""
    for case in Case.objects.filter(kind=audited.KIND, resource__resource_id__in=_AUDITED):
        request = case.requests.get()
        _supply(cast, case, pacific.at_time(request.trading_day, time(10)), request.approved_amount)
    for case in Case.objects.filter(kind=claims.KIND):
        start = pacific.at_time(claims.request_of(case).trading_day, time(10))
        _supply(cast, case, start, Decimal(claims.basis_of(case)["used"]))


def _supply(cast: Cast, case: Case, start: datetime, minimum_load: Decimal | None) -> None:
    hour = {"minutes": 60, "market": "IFM", "committed_by": "caiso"}
    intervals = [
        {**hour, "start": start + timedelta(hours=n), "mw": mw, "lmp": lmp} for n, (mw, lmp) in enumerate(_HOURS)
    ]
    bids = {"start_up": 650, "minimum_load": minimum_load, "energy": _CURVE}
    day = UpliftFile.model_validate({"pmin": 10, "tolerance_mw": 2, "bids": bids, "intervals": intervals})
    record_studies(case, [day], by=cast.users["auditor"], now=case.events.latest("at").at + timedelta(minutes=30))
