"""Two years of one coordinator, played through the real services. `multiplying` makes a market of it."""

import random
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from django.core.files.base import ContentFile
from django.db.models import F

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Terms
from audits.cases.services.recording import add_documents, add_note
from audits.cases.services.sweep import sweep
from audits.demo.market import delivered_price, quote
from audits.request_audits.services import auditing
from audits.search.services import catch_up
from audits.thresholds.selectors import pricing
from benchmarks import multiplying
from compliance.accounts.models import Role, User
from compliance.evidence.services.intake import Upload
from compliance.ledger.checkpoints import sign_heads
from compliance.ledger.models import Checkpoint
from compliance.master_file.services import record_cost_data
from compliance.notices.models import Notice
from compliance.prices.services import record_charges, record_fuel_prices, record_transport_rate
from compliance.registry.models import Coordinator, Resource
from compliance.registry.services import assign
from compliance.rulebook.selectors import current_calendar
from rules.costs.inputs import ResourceData
from rules.dates import pacific

REGION = "FRBENCH"
RESOURCES, CASES = 10, 50
_LEVELS = (("minimum_load", 1), ("start_up", 1), ("energy", 1), ("energy", 2))
# How many Business Days before the end each of the latest cases was opened. Older ones are ten days apart.
_LATEST = (1, 4, 7, 10, 13, 16)
_ROLES = (Role.AUDITOR, Role.AUDIT_LEAD, Role.ADR_ADMINISTRATOR, Role.ADMINISTRATOR)
Step = tuple[datetime, Callable[[datetime], object]]


class Staff(NamedTuple):
    auditor: User
    lead: User
    adr: User
    administrator: User


def play(today: date, cases: int = CASES) -> datetime:
    """Ten requests for each case. Returns when it ends: a few days ago, so that a sweep has work to do now."""
    end, dice = current_calendar().add(today, -3), random.Random(1)  # noqa: S311
    ages = [*_LATEST, *range(20, 20 + 10 * cases, 10)][:cases]
    since = current_calendar().add(end, -ages[-1] - 20)
    _record_prices(since, today + timedelta(days=8))
    staff = Staff(*(User.objects.create(username=role, role=role, is_demo=True) for role in _ROLES))

    multiplying.mark_what_follows()
    code = f"SC{multiplying.MARK}"
    coordinator = Coordinator.objects.create(code=code, name=f"Example {code}", email=f"{code}@example.com")
    trader = User.objects.create(username=code, role=Role.COORDINATOR)
    trader.coordinators.add(coordinator)
    resources = [Resource.objects.create(resource_id=f"UNIT{multiplying.MARK}_{n}") for n in range(RESOURCES)]
    for resource in resources:
        assign(resource, coordinator, starts=since, by=staff.administrator)
        record_cost_data(resource, unit(dice), since, fuel_region=REGION, at=pacific.start_of(since))

    audits = (_Audit(n, resources[n % RESOURCES], trader, staff, dice) for n in range(cases))
    steps = [step for audit, age in zip(audits, ages, strict=True) for step in audit.steps(end, age)]
    ended = pacific.end_of(end)
    for moment, step in sorted([*steps, (ended, sweep)], key=lambda timed: timed[0]):
        if moment <= ended:
            step(moment)
    Notice.objects.exclude(next_attempt_at=None).update(next_attempt_at=None, sent_at=F("created_at"))
    Notice.objects.filter(created_at__lt=ended - timedelta(days=7)).update(read_at=F("created_at"))
    catch_up()
    return ended


def play_next_day(ended: datetime, audits: int) -> int:
    """Add an average day's work, spread over the coordinators, and return the last checkpoint from before it.

    Each of `audits` coordinators files ten requests, has a note added to its oldest case, and goes through a whole
    audit. A checkpoint follows each.
    """
    day, dice = current_calendar().add(pacific.day_of(ended) - timedelta(days=1), 1), random.Random(1)  # noqa: S311
    staff = Staff(*(User.objects.get(username=role) for role in _ROLES))
    coordinators = list(Coordinator.objects.filter(code__startswith="SC").order_by("pk"))
    before = Checkpoint.objects.latest("number").number
    for number in range(audits):
        coordinator = coordinators[number * len(coordinators) // audits]
        free = Resource.objects.filter(resource_id__startswith=f"UNIT{coordinator.code[2:]}_", suspensions=None)
        audit = _Audit(number, free.earliest("pk"), coordinator.users.get(), staff, dice)
        steps: list[Callable[[datetime], object]] = [
            *(partial(audit.file, market, count) for market, count in (("DAM", 4), ("DAM", 4), ("RTM", 2))),
            *(audit.open, audit.respond, audit.draft, audit.determine, audit.cite, sign_heads),
        ]
        for hour, step in enumerate(steps, 8):
            step(pacific.at_time(day, time(hour, number // 60, number % 60)))
    return before


def _record_prices(since: date, until: date) -> None:
    days, known = [since + timedelta(days=n) for n in range((until - since).days + 1)], pacific.start_of(since)
    record_fuel_prices(REGION, {day: delivered_price(day) for day in days}, delivered=True, at=known)
    record_transport_rate(REGION, since, Decimal("0.50"), at=known)
    record_charges(since, Decimal("0.30"), at=known)


def unit(dice: random.Random) -> ResourceData:
    size, rate = dice.randrange(10, 60), dice.randrange(7000, 11000)
    curve = [{"mw": size * times, "btu_per_kwh": rate - less} for times, less in ((1, 0), (4, 300), (5, 100))]
    costs = {"min_load_other_costs": dice.randrange(50, 400), "energy_om": dice.randrange(2, 6)}
    starts = [{"fuel_mmbtu": dice.randrange(100, 300)}]
    return ResourceData.model_validate({"fuel": "gas", **costs, "heat_rate_curve": curve, "start_up": starts})


class _Audit:
    """One in five fails, and half of those go to ADR."""

    def __init__(self, number: int, resource: Resource, trader: User, staff: Staff, dice: random.Random) -> None:
        self.number, self.resource, self.trader, self.staff, self.dice = number, resource, trader, staff, dice
        self.requests: list[AutomatedRequest] = []

    def steps(self, end: date, age: int) -> Iterator[Step]:
        """Each is so many Business Days after the opening, at an hour."""
        plan: list[tuple[int, int, Callable[[datetime], object]]] = [
            (-6, 8, partial(self.file, "DAM", 4)),
            (-5, 15, partial(self.file, "RTM", 2)),
            (-4, 8, partial(self.file, "DAM", 4)),
            (0, 10, self.open),
            (self.dice.randrange(2, 6), 15, self.respond),
            (8, 11, self.draft),
            (11, 14, self.determine),
        ]
        if self.number % 10 == 5:
            plan += [(13, 13, self.dispute), (40, 16, self.resolve)]
        for days, hour, step in plan:
            day = current_calendar().add(end, days - age)
            yield pacific.at_time(day, time(hour, *multiplying.PAST_THE_HOUR)), step

    def file(self, market: str, count: int, now: datetime) -> None:
        """Some ask for less than their threshold and some for more, by at least a dollar."""
        day, filings = pacific.day_of(now) + timedelta(days=1), []
        levels = pricing.price(self.resource, day, market, at=now).levels
        for bid_type, segment in _LEVELS[:count]:
            threshold = int(levels.find(bid_type, segment, "").threshold or 0)
            dollars = threshold + self.dice.choice((-1, -1, 1)) * self.dice.randrange(2, 4 + threshold // 10)
            terms = Terms(market, day, bid_type, dollars + multiplying.CENTS, segment, delivered_price(day) + 1)
            filings.append(filing.Filing(self.resource, terms))
        self.requests += filing.file_batch(self.trader.coordinators.get(), filings, by=self.trader, now=now)

    def open(self, now: datetime) -> None:
        """A resource that was barred has nothing to audit, so another's request is taken."""
        free = AutomatedRequest.objects.filter(cases=None).exclude(status=AutomatedRequest.Status.REFUSED)
        self.request = free.filter(pk=self.requests[0].pk).first() or free[0]
        self.audit = auditing.open_audit([self.request], by=self.staff.auditor, now=now)

    def respond(self, now: datetime) -> None:
        request, price = self.request, delivered_price(self.request.trading_day) + 1
        sums = ContentFile(f"price,claim\n{price},{request.requested_amount}\n".encode(), "calculation.csv")
        made, day = pacific.day_of(request.submitted_at), request.trading_day
        uploads = [Upload(sums, "calculation"), Upload(quote(price, day), "quote", made, time(7, 40), day, price)]
        add_documents(self.audit, uploads, by=self.trader, now=now)
        auditing.submit_response(self.audit, by=self.trader, statement="The morning's quote is attached.", now=now)

    def draft(self, now: datetime) -> None:
        outcome, why = "supported" if self.number % 5 else "unsupported", "The quote was checked with the supplier."
        self.drafted = auditing.draft_determination(
            self.audit, by=self.staff.auditor, outcome=outcome, reasons=why, departure_reason=why, now=now
        )

    def determine(self, now: datetime) -> None:
        auditing.countersign(self.audit, by=self.staff.lead, draft=self.drafted.pk, now=now)

    def cite(self, now: datetime) -> None:
        oldest = self.audit.coordinator.cases.earliest("pk")
        add_note(oldest, by=self.staff.auditor, text="Cited in a later audit.", now=now)

    def dispute(self, now: datetime) -> None:
        auditing.request_adr(self.audit, by=self.trader, grounds="A fuel charge was left out.", now=now)

    def resolve(self, now: datetime) -> None:
        outcome = "upheld" if self.number % 20 == 5 else "overturned"
        auditing.record_adr_outcome(self.audit, by=self.staff.adr, outcome=outcome, now=now)
