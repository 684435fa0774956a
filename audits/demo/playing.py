"""The steps of an audit of one request, played through the real services."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Terms
from audits.cases.models import Case
from audits.cases.services.recording import add_documents, add_note
from audits.demo import market
from audits.demo.cast import Cast
from audits.request_audits.services import auditing
from compliance.evidence.services.intake import Upload
from compliance.rulebook.selectors import current_calendar
from rules.dates import pacific

Step = tuple[datetime, Callable[[datetime], object]]


@dataclass(frozen=True)
class Story:
    """Each number is how many Business Days ago the step was taken."""

    resource: str
    opened: int
    responded: int | None = None
    drafted: int | None = None
    determined: int | None = None
    disputed: int | None = None
    resolved: int | None = None
    supported: bool = False
    adr_outcome: str = "upheld"
    weekend: bool = False


class Play:
    case: Case
    grounds = "The recomputed cost leaves out a fuel charge."

    def __init__(self, story: Story, cast: Cast, today: date) -> None:
        self.story, self.today, self.users = story, today, cast.users
        self.resource, self.coordinator, self.trader = cast.resources[story.resource]
        self.requests: list[AutomatedRequest] = []

    def steps(self) -> Iterator[Step]:
        story = self.story
        yield from self.own_steps()
        for days_ago, hour, step in (
            (story.opened, 10, self.open),
            (story.responded, 15, self.respond),
            (story.drafted, 11, self.draft),
            (story.determined, 14, self.determine),
            (story.disputed, 13, self.dispute),
            (story.resolved, 16, self.resolve),
        ):
            if days_ago is not None:
                yield self.moment(days_ago, hour), step

    def own_steps(self) -> Iterator[Step]:
        """Yield the filing, and whatever else only this sort of audit has."""
        yield self.moment(self.story.opened + 4, 9), self.file

    def moment(self, days_ago: int, hour: int) -> datetime:
        return pacific.at_time(current_calendar().add(self.today, -days_ago), time(hour))

    def file(self, now: datetime) -> None:
        day = pacific.day_of(now) + timedelta(days=1)
        self.price = price = market.delivered_price(day) + 1
        amount = market.minimum_load_cost(price) * (1 if self.story.supported else Decimal("1.25"))
        terms, lodge = Terms("DAM", day, "minimum_load", amount, fuel_price=price), [market.quote(price, day)]
        filed = filing.file_request(self.coordinator, self.resource, terms, by=self.trader, lodge=lodge, now=now)
        self.requests.append(filed)

    def open(self, now: datetime) -> None:
        message = "Please send the calculation and the fuel documents behind each request."
        self.case = auditing.open_audit(self.requests, by=self.users["auditor"], message=message, now=now)

    def respond(self, now: datetime) -> None:
        request, price, day = self.requests[0], self.price, self.requests[0].trading_day
        calculation = f"resource,gas price,claim\n{self.resource},{price},{request.requested_amount:.2f}\n"
        uploads = [
            Upload(ContentFile(calculation.encode(), "calculation.csv"), "calculation"),
            Upload(market.quote(price, day), "quote", pacific.day_of(request.submitted_at), time(7, 40), day, price),
        ]
        add_documents(self.case, uploads, by=self.trader, now=now)
        auditing.submit_response(
            self.case, by=self.trader, statement="Our supplier's morning quote is attached.", now=now
        )

    def draft(self, now: datetime) -> None:
        auditor, supported = self.users["auditor"], self.story.supported
        facts = {self.requests[0].pk: {"includes_imbalance_penalty": False}}
        auditing.enter_facts(self.case, by=auditor, requests=facts, now=now)
        add_note(self.case, by=auditor, text="The quote's date and price agree with the file.", now=now)
        auditing.draft_determination(
            self.case,
            by=auditor,
            outcome="supported" if supported else "unsupported",
            reasons="The quote supports the price"
            + (", and the amount follows the cost formula." if supported else ", but the amount adds 25% to the cost."),
            now=now,
        )

    def determine(self, now: datetime) -> None:
        if draft := auditing.latest_draft(self.case):
            auditing.countersign(self.case, by=self.users["audit-lead"], draft=draft.pk, now=now)

    def dispute(self, now: datetime) -> None:
        auditing.request_adr(self.case, by=self.trader, grounds=self.grounds, now=now)

    def resolve(self, now: datetime) -> None:
        outcome, award = self.story.adr_outcome, "As set out in the arbitrator's written award."
        auditing.record_adr_outcome(
            self.case, by=self.users["adr-administrator"], outcome=outcome, award=award, now=now
        )
