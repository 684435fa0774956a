"""Calculations, for those who may see them, and what approving one would do."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.db.models import Case as Switch
from django.db.models import Exists, OuterRef, Q, QuerySet, Value, When
from django.http import Http404

from audits.opportunity_costs.models import Calculation
from audits.opportunity_costs.selectors import registrations
from audits.opportunity_costs.selectors.inputs import check_eligible
from audits.thresholds.selectors.lookups import Moment
from audits.thresholds.selectors.pricing import gather
from compliance.accounts.models import User
from compliance.master_file.selectors import cost_data_on
from compliance.rulebook.selectors import current_calendar, library, pack_in_force
from rules import words
from rules.costs.day import PricingDay
from rules.costs.levels import reference_levels
from rules.costs.resource import ResourceData
from rules.dates import pacific
from rules.errors import Refusal
from rules.opportunity.adders import with_adders
from rules.opportunity.calculator import PACK
from rules.opportunity.inputs import LimitedUnit
from rules.opportunity.results import ADDER_NAMES

STATES = ("proposed", "approved", "replaced", "failed")
_PER = {"starts": "a start", "run_hours": "a run-hour", "energy": "a MWh"}


@dataclass(frozen=True)
class Adder:
    """`amount` is None where the cost data keeps its value."""

    name: str
    amount: Decimal | None
    per: str
    negotiated: bool


@dataclass(frozen=True)
class BidChange:
    title: str
    before: Decimal
    after: Decimal


@dataclass(frozen=True)
class Consequence:
    """`versions` is the cost data to store, by its first day. `changes` are of the real-time bids on `starts`.

    `gives_way` is the first day of a later month's values, if those are already approved.
    """

    starts: date
    gives_way: date | None
    versions: dict[date, ResourceData]
    changes: list[BidChange]


def with_state(calculations: QuerySet[Calculation]) -> QuerySet[Calculation]:
    """Add `state`, which is one of `STATES`."""
    later = Calculation.objects.filter(case=OuterRef("case"), pk__gt=OuterRef("pk"), problem="")
    later = later.filter(Q(month=OuterRef("month")) | Q(month__gt=OuterRef("month"), approval__isnull=False))
    state = Switch(
        When(approval__isnull=False, then=Value("approved")),
        When(~Q(problem=""), then=Value("failed")),
        When(Exists(later), then=Value("replaced")),
        default=Value("proposed"),
    )
    return calculations.annotate(state=state)


def calculations_for(user: User) -> QuerySet[Calculation]:
    """Return the calculations of the registrations that the user may see, the latest first."""
    found = Calculation.objects.filter(case__in=registrations.registrations_for(user).values("pk"))
    related = found.select_related("case__resource", "case__coordinator", "approval__cost_data")
    return with_state(related).defer("inputs", "result")


def calculation_for(user: User, pk: int) -> Calculation:
    """Return one of those calculations, or raise Http404."""
    if found := calculations_for(user).defer(None).filter(pk=pk).first():
        return found
    raise Http404("You can see no such calculation.")


def amounts_of(calculation: Calculation) -> dict[str, Decimal]:
    """Return the adders that the calculation would set, by kind of limit."""
    return {kind: Decimal(amount) for kind, amount in calculation.adders.items()}


def adders_of(calculation: Calculation) -> list[Adder]:
    """Return each of the three adders, for showing."""
    amounts, negotiated = amounts_of(calculation), calculation.result.get("negotiated", ())
    return [Adder(name, amounts.get(kind), _PER[kind], kind in negotiated) for kind, name in ADDER_NAMES.items()]


def consequence(calculation: Calculation, now: datetime) -> Consequence:
    """Return what approval would do now, or raise the reason why it is refused."""
    registration = registrations.registration_of(calculation.case, now)
    _check_current(calculation, registration, now)
    resource, starts = registration.resource, max(calculation.month, pacific.day_of(now) + timedelta(days=1))
    ahead = _approved_ahead(calculation)
    gives_way = min((day for day, _ in ahead), default=None)
    if gives_way and gives_way <= starts:
        because = f"A later month's Opportunity Costs are approved from {words.day(gives_way)}, so no day is left."
        raise Refusal("out-of-date", "30.4.6.2.1", because)
    file = gather(resource, cost_data_on(resource, starts), starts, "RTM", Moment(now)).file
    packs, calendar = library(), current_calendar()
    check_eligible(registration, PricingDay.of(file, packs, calendar), pack_in_force(PACK, starts), now)
    # A version that is already stored for a later day would otherwise take the adders away again.
    later = resource.cost_data.filter(starts__gt=starts).order_by("starts", "id")
    held = {starts: file.resource} | {each.starts: each.resource_data for each in later}
    stages = LimitedUnit.model_validate(calculation.inputs["resource"]).configurations
    versions = {}
    for day, data in held.items():
        settled = {kind for first, kinds in ahead if first <= day for kind in kinds}
        amounts = {kind: amount for kind, amount in amounts_of(calculation).items() if kind not in settled}
        if amounts or not settled:
            versions[day] = with_adders(data, amounts, stages)
    before = {level.title: level.default for level in reference_levels(file, packs, calendar).levels}
    after = reference_levels(file.model_copy(update={"resource": versions[starts]}), packs, calendar).levels
    changes = [BidChange(level.title, before[level.title], level.default) for level in after if level.title in before]
    return Consequence(starts, gives_way, versions, changes)


def _approved_ahead(calculation: Calculation) -> list[tuple[date, dict[str, str]]]:
    """The first day and the adders of each approved calculation for a later month."""
    later = calculation.case.calculations.filter(month__gt=calculation.month, approval__isnull=False)
    return list(later.values_list("approval__cost_data__starts", "adders"))


def _check_current(calculation: Calculation, registration: registrations.Registration, now: datetime) -> None:
    state = with_state(Calculation.objects.filter(pk=calculation.pk)).values_list(*["state"], flat=True).get()
    reasons = {
        "approved": "These Opportunity Costs are already approved.",
        "failed": "This calculation gave no Opportunity Costs.",
        "replaced": "A later calculation has replaced this one.",
    }
    if state in reasons:
        raise Refusal("not-proposed", "30.4.6.2.1", reasons[state])
    if not registrations.standing_registrations(now).filter(pk=calculation.case_id).exists():
        raise Refusal("not-registered", "30.4.6.1.2", "This is not the resource's standing registration.")
    if registration.digest != calculation.basis:
        because = "The limits, the use or the settings have changed since this calculation. Calculate again."
        raise Refusal("out-of-date", "30.4.6.2.1", because)
