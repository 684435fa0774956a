"""The conditions that held at a moment, and who may see a resource's levels."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, TypeVar

from django.db.models import Q, QuerySet
from django.http import Http404

from audits.thresholds.models import Condition, IndexMark, PersistentAdjustment, SameDayUpdate, VerifiedCost
from compliance import prepared
from compliance.accounts.models import User
from compliance.registry.models import Resource
from compliance.registry.selectors import coordinator_on
from rules import words

C = TypeVar("C", bound=Condition)
T = TypeVar("T")


@dataclass(frozen=True)
class Moment:
    """What had taken effect by `at`. With `known_at`, what was recorded later is left out."""

    at: datetime
    known_at: datetime | None = None
    _read: dict[Hashable, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    def once(self, read: Callable[..., T], *args: Hashable) -> T:
        """Return `read(*args)`, and keep it, so that resources priced at one moment share their look-ups."""
        if (read, args) not in self._read:
            self._read[read, args] = read(*args)
        found: T = self._read[read, args]
        return found

    def rows(self, model: type[C], **about: Any) -> QuerySet[C]:
        """Return the conditions that had taken effect, with the one that holds first."""
        rows = model._default_manager.filter(effective_at__lte=self.at, **about)
        return rows.filter(recorded_at__lte=self.known_at) if self.known_at else rows

    def dated(self, model: type[C], day: date, **about: Any) -> C | None:
        """Return the day's figure, of those that hold until the next one starts."""
        return self.rows(model, starts__lte=day, **about).order_by("-starts", "-effective_at", "-id").first()


def is_marked(region: str, day: date, moment: Moment) -> bool:
    """Return whether the day is marked as having no index, in that region or in all."""
    return _says_no_index(_marks(region, day, moment).first())


def update_in_effect(region: str, day: date, moment: Moment) -> SameDayUpdate | None:
    """Return the region's latest same-day update, unless it has been withdrawn."""
    return _unless_withdrawn(_updates(region, day, moment).first())


def adjustment_on(resource: Resource, day: date, moment: Moment) -> PersistentAdjustment | None:
    """Return the latest persistent adjustment that covers the day, if any."""
    return _adjustments(resource.pk, day, moment).first()


def conditions_on(
    resource: Resource, region: str, day: date, moment: Moment
) -> tuple[bool, SameDayUpdate | None, PersistentAdjustment | None]:
    """Return what `is_marked`, `update_in_effect` and `adjustment_on` would, in one query."""
    mark, update, adjustment = _conditions(resource.pk, region, day, moment.at, moment.known_at)
    return _says_no_index(mark), _unless_withdrawn(update), adjustment


def verified_costs(resource: Resource, day: date, market: str, moment: Moment) -> list[VerifiedCost]:
    """Return the fuel costs of the resource's accepted manual requests, latest first."""
    return _verified(resource.pk, day, market, moment.at, moment.known_at)


def _marks(region: str, day: date, moment: Moment) -> QuerySet[IndexMark]:
    return moment.rows(IndexMark, trading_day=day, region__in=["", region])


def _says_no_index(mark: IndexMark | None) -> bool:
    return mark is not None and mark.no_index


def _updates(region: str, day: date, moment: Moment) -> QuerySet[SameDayUpdate]:
    return moment.rows(SameDayUpdate, trading_day=day, region=region)


def _unless_withdrawn(update: SameDayUpdate | None) -> SameDayUpdate | None:
    return update if update and update.price is not None else None


def _adjustments(resource: int, day: date, moment: Moment) -> QuerySet[PersistentAdjustment]:
    started = moment.rows(PersistentAdjustment, resource=resource, starts__lte=day)
    return started.filter(Q(ends=None) | Q(ends__gte=day))


@prepared.Firsts
def _conditions(resource: int, region: str, day: date, at: datetime, known_at: datetime | None) -> list[QuerySet[Any]]:
    moment = Moment(at, known_at)
    return [_marks(region, day, moment), _updates(region, day, moment), _adjustments(resource, day, moment)]


@prepared.Query
def _verified(resource: int, day: date, market: str, at: datetime, known_at: datetime | None) -> QuerySet[VerifiedCost]:
    return Moment(at, known_at).rows(VerifiedCost, resource=resource, trading_day=day, market=market)


def resource_to_price(user: User, pk: int | str, day: date) -> Resource:
    """Return the resource if the user may see its levels, or raise Http404.

    Levels show costs, so they are for audit staff and for whoever coordinates the resource on that day.
    """
    if resource := Resource.objects.filter(pk=pk).first():
        if user.is_audit_staff:
            return resource
        coordinator = coordinator_on(resource, day)
        if coordinator and user.is_coordinator and user.coordinators.contains(coordinator):
            return resource
    raise Http404(f"You can see the levels of no such resource on {words.day(day)}.")
