"""A case in every state, each played through the real services on dates counted back from today."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile

from audits.automated_requests import filing
from audits.automated_requests.screening import Terms
from audits.cases.models import Case
from audits.cases.services import add_documents, add_note
from audits.demo import market
from audits.demo.cast import Cast
from audits.reference_levels import services
from compliance.evidence.services import Upload
from compliance.rulebook.selectors import current_calendar
from rules import pacific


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


STORIES = (
    Story("SAMPLE_2_STEAM", opened=110, responded=107, drafted=101, determined=100, disputed=98, resolved=80,
          adr_outcome="overturned"),
    Story("SAMPLE_1_CT1", opened=72, responded=68, drafted=62, determined=61),
    Story("EXAMPLE_2_CC1", opened=58, responded=55, drafted=50, determined=49, supported=True),
    Story("EXAMPLE_1_CT2", opened=45, responded=41, drafted=35, determined=34, disputed=31, resolved=12),
    Story("FICTION_1_UNIT 1", opened=33, responded=29, drafted=22, determined=21, disputed=18),
    Story("FICTION_1_UNIT 2", opened=14, responded=10, drafted=3, determined=2),
    Story("SAMPLE_3_CC1", opened=16, responded=12, drafted=1, supported=True),
    Story("EXAMPLE_3_PEAKER", opened=9, responded=4),
    Story("FICTION_2_CC1", opened=7),
    Story("EXAMPLE_1_CT1", opened=3),
)  # fmt: skip


def play_all(cast: Cast, today: date) -> None:
    """In order of time, as they would have happened, since one case can escalate another."""
    steps = [step for story in STORIES for step in _Play(story, cast, today).steps()]
    for moment, step in sorted(steps, key=lambda timed: timed[0]):
        step(moment)


class _Play:
    case: Case

    def __init__(self, story: Story, cast: Cast, today: date) -> None:
        self.story, self.today, self.users = story, today, cast.users
        self.resource, self.coordinator, self.trader = cast.resources[story.resource]

    def steps(self) -> Iterator[tuple[datetime, Callable[[datetime], object]]]:
        story = self.story
        for days_ago, hour, step in (
            (story.opened + 4, 9, self.file),
            (story.opened, 10, self.open),
            (story.responded, 15, self.respond),
            (story.drafted, 11, self.draft),
            (story.determined, 14, self.determine),
            (story.disputed, 13, self.dispute),
            (story.resolved, 16, self.resolve),
        ):
            if days_ago is not None:
                yield pacific.at_time(current_calendar().add(self.today, -days_ago), time(hour)), step

    def file(self, now: datetime) -> None:
        day = pacific.day_of(now) + timedelta(days=1)
        self.price = price = market.delivered_price(day) + 1
        amount = market.minimum_load_cost(price) * (1 if self.story.supported else Decimal("1.25"))
        terms, lodge = Terms("DAM", day, "minimum_load", amount, fuel_price=price), [market.quote(price, day)]
        self.request = filing.file_request(self.coordinator, self.resource, terms, by=self.trader, lodge=lodge, now=now)

    def open(self, now: datetime) -> None:
        message = "Please send the calculation and the fuel documents behind this request."
        self.case = services.open_audit([self.request], by=self.users["auditor"], message=message, now=now)

    def respond(self, now: datetime) -> None:
        request, price, day = self.request, self.price, self.request.trading_day
        calculation = f"resource,gas price,claim\n{self.resource},{price},{request.requested_amount:.2f}\n"
        uploads = [
            Upload(ContentFile(calculation.encode(), "calculation.csv"), "calculation"),
            Upload(market.quote(price, day), "quote", pacific.day_of(request.submitted_at), time(7, 40), day, price),
        ]
        add_documents(self.case, uploads, by=self.trader, now=now)
        services.submit_response(
            self.case, by=self.trader, statement="Our supplier's morning quote is attached.", now=now
        )

    def draft(self, now: datetime) -> None:
        auditor, supported = self.users["auditor"], self.story.supported
        facts = {self.request.pk: {"includes_imbalance_penalty": False}}
        services.enter_facts(self.case, by=auditor, requests=facts, now=now)
        add_note(self.case, by=auditor, text="The quote's date and price agree with the file.", now=now)
        services.draft_determination(
            self.case,
            by=auditor,
            outcome="supported" if supported else "unsupported",
            reasons="The quote supports the price"
            + (", and the amount follows the cost formula." if supported else ", but the amount adds 25% to the cost."),
            now=now,
        )

    def determine(self, now: datetime) -> None:
        if draft := services.latest_draft(self.case):
            services.countersign(self.case, by=self.users["audit-lead"], draft=draft.pk, now=now)

    def dispute(self, now: datetime) -> None:
        services.request_adr(
            self.case, by=self.trader, grounds="The recomputed cost leaves out a fuel charge.", now=now
        )

    def resolve(self, now: datetime) -> None:
        outcome, award = self.story.adr_outcome, "As set out in the arbitrator's written award."
        services.record_adr_outcome(
            self.case, by=self.users["adr-administrator"], outcome=outcome, award=award, now=now
        )
