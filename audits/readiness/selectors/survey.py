"""Tries every resource with the code that prices a request. They share their look-ups, and stop at the first level."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property, lru_cache

from django.db.models import QuerySet
from django.http import Http404

from audits.readiness.selectors.staleness import Stale, stale_prices
from audits.thresholds.choices import Market
from audits.thresholds.models import VerifiedCost
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.lookups import Moment
from audits.thresholds.selectors.stored_prices import Lack, Unpriced
from compliance.accounts.access import own_records, require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.imports import needs
from compliance.imports.kinds import kind_named
from compliance.master_file.models import CostData, Dispatch
from compliance.master_file.selectors import cost_data_of
from compliance.registry.models import Resource
from compliance.registry.selectors import assignments_on
from compliance.rulebook.selectors import current_calendar, library
from rules.costs.inputs import LevelsFile
from rules.costs.levels import first_level
from rules.costs.results import Gap
from rules.library import Library

ROLES = (*AUDIT_STAFF, Role.ADMINISTRATOR, Role.COORDINATOR)
_MOST_REMEMBERED = 50_000


@dataclass(frozen=True)
class Run:
    """One market for one Trading Day."""

    day: date
    market: str

    @property
    def label(self) -> str:
        return str(Market(self.market).label)


@dataclass(frozen=True)
class Verdict:
    """Whether one resource can be priced in one run. `index_day` is that of its gas price, if it needs one."""

    run: Run
    problem: str = ""
    lacks: Sequence[Lack] = ()
    index_day: date | None = None
    gaps: Sequence[str] = ()

    @property
    def ready(self) -> bool:
        return not self.problem

    @property
    def on_earlier_price(self) -> bool:
        return self.index_day is not None and self.index_day < self.run.day


@dataclass(frozen=True)
class Row:
    """A verdict is None for a day on which the resource is not the user's."""

    resource: Resource
    verdicts: list[Verdict | None] = field(default_factory=list)

    @cached_property
    def lacks(self) -> list[Lack]:
        return list(dict.fromkeys(lack for verdict in self.verdicts if verdict for lack in verdict.lacks))

    @property
    def ready(self) -> bool:
        return all(verdict.ready for verdict in self.verdicts if verdict)

    @property
    def notes(self) -> list[str]:
        """What is missing, in the words that a request would be answered with. Runs that lack the same share them."""
        verdicts = [verdict for verdict in self.verdicts if verdict]
        problems = {tuple(each.lacks): each.problem for each in reversed(verdicts) if each.problem}
        return [*problems.values(), *dict.fromkeys(gap for each in verdicts for gap in each.gaps)]


@dataclass(frozen=True)
class Tally:
    run: Run
    resources: int
    ready: int
    on_earlier_price: int

    @property
    def not_ready(self) -> int:
        return self.resources - self.ready


@dataclass(frozen=True)
class Cause:
    """One thing that is missing, and the kind of import that supplies it."""

    kind: str
    what: str
    regions: list[str]
    resources: int

    @property
    def kind_label(self) -> str:
        return kind_named(self.kind).label


@dataclass(frozen=True)
class Survey:
    """`rows` has those with a coordinator before the rest, and in each part those that cannot be priced first."""

    day: date
    runs: Sequence[Run]
    rows: Sequence[Row]
    stale: Sequence[Stale]

    @property
    def tallies(self) -> Iterator[Tally]:
        for position, run in enumerate(self.runs):
            verdicts = [verdict for row in self.rows if (verdict := row.verdicts[position])]
            ready = [verdict for verdict in verdicts if verdict.ready]
            yield Tally(run, len(verdicts), len(ready), sum(verdict.on_earlier_price for verdict in ready))

    @cached_property
    def causes(self) -> list[Cause]:
        """The one that holds up most resources comes first."""
        counts = Counter(cause for row in self.rows for cause in {(lack.kind, lack.what) for lack in row.lacks})
        lacks = {lack for row in self.rows for lack in row.lacks if lack.region}
        causes = [
            Cause(kind, what, sorted(lack.region for lack in lacks if (lack.kind, lack.what) == (kind, what)), count)
            for (kind, what), count in counts.items()
        ]
        return sorted(causes, key=lambda cause: (-cause.resources, needs.rank(cause.kind), cause.what))

    def lacking(self, kind: str) -> Sequence[Row]:
        """Return the rows that wait for a kind of import, or all of them if `kind` is empty."""
        return [row for row in self.rows if not kind or any(lack.kind == kind for lack in row.lacks)]


def _resources_on(user: User, day: date) -> QuerySet[Resource]:
    """Return the resources whose readiness the user may see: all for staff, and that day's own for a coordinator."""
    if not user.is_coordinator:
        return Resource.objects.all()
    return Resource.objects.filter(pk__in=assignments_on(day).filter(own_records(user)).values("resource"))


def survey_for(user: User, day: date, now: datetime, resource_id: str = "") -> Survey:
    """Try the runs that are still to come on `day`: its own in real time, and both of the next day's.

    One resource, named by `resource_id`, is priced in full, in both markets of both days, with any level that it lacks.
    """
    require_role(user, *ROLES, to="see which resources can be priced")
    current_calendar().is_business_day(day)  # names a year out of range before arithmetic overflows
    days, moment = (day, day + timedelta(days=1)), Moment(now)
    runs = [Run(each, market) for each in days for market in Market.values][0 if resource_id else 1 :]
    rows: dict[int, Row] = {}
    versions: dict[int, CostData] = {}  # most hold on both days, and are parsed once
    stale = []
    for each in days:
        resources = _resources_on(user, each).only("resource_id")
        if resource_id:
            resources = resources.filter(resource_id=resource_id.strip().upper())
        costs = {pk: versions.setdefault(found.pk, found) for pk, found in cost_data_of(resources, each).items()}
        in_full = _rest_on_more(each)
        if each == day:
            stale = stale_prices(costs.values(), day, now)
        for resource in resources:
            row = rows.setdefault(resource.pk, Row(resource, [None] * len(runs)))
            for position, run in enumerate(runs):
                if run.day == each:
                    verdict = None if resource_id else _tried(resource, costs, run, moment)
                    if verdict is None or (not verdict.ready and resource.pk in in_full):
                        verdict = _priced(resource, run, now)
                    row.verdicts[position] = verdict
    if resource_id and not rows:
        raise Http404(f"You can see no resource with the ID {resource_id} on that day.")
    assigned = set(assignments_on(day).exclude(coordinator=None).values_list("resource", flat=True))
    ordered = sorted(rows.values(), key=lambda r: (r.resource.pk not in assigned, r.ready, r.resource.resource_id))
    return Survey(day, runs, ordered, stale)


def _rest_on_more(day: date) -> set[int]:
    """The resources that dispatches or a verified cost may price where cost data and prices alone do not."""
    dispatched = Resource.objects.filter(pk__in=Dispatch.objects.values("resource")).values_list("pk", flat=True)
    return {*dispatched, *VerifiedCost.objects.filter(trading_day=day).values_list("resource", flat=True)}


def _tried(resource: Resource, costs: Mapping[int, CostData], run: Run, moment: Moment) -> Verdict:
    try:
        stored = pricing.gather(resource, costs.get(resource.pk), run.day, run.market, moment)
        try:
            _work_out(stored.file, moment)
        except Gap as gap:
            raise pricing.unusable(resource, run.day, gap) from gap
    except Unpriced as error:
        return Verdict(run, str(error), error.lacks)
    return Verdict(run, index_day=stored.gas.day if stored.gas else None)


def _work_out(file: LevelsFile, moment: Moment) -> None:
    """The formulas are most of the cost, so the process remembers the inputs that they have priced.

    Given the same prices, the market changes a level's amount and never whether there is one.
    """
    packs = moment.once(library)
    known = _priced_under(packs)
    inputs = hashlib.sha256(file.model_dump_json(exclude={"market"}, exclude_unset=True).encode()).digest()
    if inputs not in known:
        first_level(file, packs, moment.once(current_calendar))
        if len(known) >= _MOST_REMEMBERED:
            known.clear()
        known.add(inputs)


@lru_cache(maxsize=1)
def _priced_under(packs: Library) -> set[bytes]:
    """An amendment makes a new library, and so a new set."""
    return set()


def _priced(resource: Resource, run: Run, now: datetime) -> Verdict:
    try:
        priced = pricing.price(resource, run.day, run.market, at=now, automated=False)
    except Unpriced as error:
        return Verdict(run, str(error), error.lacks)
    gaps = [*priced.levels.gaps, *(gap for level in priced.levels.levels for gap in level.gaps)]
    return Verdict(run, index_day=priced.index_day, gaps=gaps)
