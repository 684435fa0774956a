"""Works out each sanction, distribution and return again, and compares the lines for settlement with them."""

from collections.abc import Iterator
from decimal import Decimal

from django.db.models import QuerySet, Sum

from audits.cases.models import Case
from audits.cases.selectors.histories import assessment_of
from audits.conduct.models import Charge, Distribution
from audits.conduct.selectors.sanctions import DETERMINED, recalled
from audits.conduct.services.opening import KIND
from audits.conduct.services.settlement import charged, charges_due
from compliance.ledger.verification import Report, by_rows
from compliance.rulebook.selectors import stored_pack
from rules.conduct import records, returns
from rules.conduct.proceeds import Proceeds, distribute
from rules.procedure.replay import FAULTS, unreplayable

_CHUNK = 20  # a determination may hold years of hourly data


@by_rows(Case.objects.filter(kind=KIND).order_by("pk"), "events", "charges", size=_CHUNK)
def check_sanctions(report: Report, cases: QuerySet[Case]) -> None:
    """Replay the cases' sanctions, and report each that differs from what is stored."""
    for case in cases.filter(events__type=DETERMINED).distinct():
        _report(report, "sanctions", f"Case {case}", _of_case(case))


@by_rows(Distribution.objects.order_by("pk"), "approval", "charges", size=_CHUNK)
def check_distributions(report: Report, distributions: QuerySet[Distribution]) -> None:
    """Replay the distributions, and report each that differs from what is stored."""
    for distribution in distributions:
        _report(report, "distributions", str(distribution), _of_distribution(distribution))


@by_rows(
    Case.objects.filter(adjustment_returns__isnull=False).distinct().order_by("pk"), "adjustment_returns", "charges"
)
def check_returns(report: Report, cases: QuerySet[Case]) -> None:
    """Replay the returns of the cases' market adjustments, and report each that differs from what is stored."""
    for case in cases:
        _report(report, "returns of a market adjustment", f"Case {case}", _of_returns(case))


def check(report: Report) -> None:
    """Make all three checks, whole. Kept for programs written for 0.1.0."""
    for each in (check_sanctions, check_distributions, check_returns):
        each(report)


def _report(report: Report, noun: str, name: str, differences: Iterator[str]) -> None:
    report.checked[f"{noun} replayed"] += 1
    try:
        for difference in differences:
            report.differs(f"{name}: {difference}.")
    except FAULTS as error:
        report.differs(f"{name}: {unreplayable(error)}.")


def _of_case(case: Case) -> Iterator[str]:
    for event in case.events.filter(type=DETERMINED).iterator(_CHUNK):
        for difference in records.differences(event.details["sanction"], Decimal(event.data["amount"]), recalled):
            yield f"event {event.pk} {difference}"
    due = charges_due(assessment_of(case, case.events.latest("pk").recorded_at))
    if _nonzero(lines := charged(case)) != _nonzero(due):
        yield f"its lines for settlement add up to {sum(lines.values())}, not {sum(due.values())}"


def _of_distribution(distribution: Distribution) -> Iterator[str]:
    again = distribute(Proceeds.model_validate(distribution.inputs["proceeds"]), stored_pack(distribution.pack_id))
    for part in ("in_trust", "distributed", "excess", "payments"):
        if again[part] != distribution.result[part]:
            yield f"it replays with other figures for {part.replace('_', ' ')}"
    due = Decimal(again["distributed"]) if hasattr(distribution, "approval") else 0
    if (paid := -(distribution.charges.aggregate(sum=Sum("amount"))["sum"] or 0)) != due:
        yield f"its lines for settlement add up to {paid}, not {due}"


def _of_returns(case: Case) -> Iterator[str]:
    lines: list[int] = []
    for each in case.adjustment_returns.all():
        again = returns.share_out(
            returns.Adjustment.model_validate(each.inputs["adjustment"]), stored_pack(each.pack_id)
        )
        if any(again[part] != each.result[part] for part in ("adjustment", "returned", "excess", "shares")):
            yield f"return {each.pk} of its market adjustment replays with other figures"
        lines += each.lines
        paid = -(Charge.objects.filter(pk__in=lines).aggregate(sum=Sum("amount"))["sum"] or 0)
        if paid != Decimal(again["returned"]):
            yield f"the lines of return {each.pk} add up to {paid}, not {again['returned']}"


def _nonzero(amounts: dict[int, Decimal]) -> dict[int, Decimal]:
    return {code: amount for code, amount in amounts.items() if amount}
