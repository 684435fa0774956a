"""A case in every state, each played through the real services on dates counted back from today."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile

from audits.automated_requests import filing
from audits.cases.models import Case
from audits.cases.selectors import documents_of
from audits.cases.services import add_documents, add_note
from audits.demo.cast import Cast
from audits.reference_levels import services
from compliance.evidence.services import Upload
from compliance.rulebook.selectors import current_calendar
from rules import pacific

# The figures of a 10 MW minimum load at 8 MMBtu/MWh with $100 of other costs.
_CAISO_PRICE, _CLAIMED_PRICE, _COST, _INFLATED = Decimal("2.50"), Decimal("3.50"), Decimal(380), Decimal(395)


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
        day, amount = pacific.day_of(now) + timedelta(days=1), _COST if self.story.supported else _INFLATED
        terms = filing.Terms("DAM", day, "minimum_load", amount, fuel_price=_CLAIMED_PRICE)
        self.request = filing.file_request(self.coordinator, self.resource, terms, by=self.trader, now=now)

    def open(self, now: datetime) -> None:
        message = "Please send the calculation and the fuel documents behind this request."
        self.case = services.open_audit([self.request], by=self.users["auditor"], message=message, now=now)

    def respond(self, now: datetime) -> None:
        request = self.request
        calculation = f"resource,gas price,claim\n{self.resource},{_CLAIMED_PRICE},{request.requested_amount}\n"
        quote = f"Imaginary Gas Supply\nQuote: ${_CLAIMED_PRICE}/MMBtu delivered on {request.trading_day}\n"
        made = pacific.day_of(request.submitted_at)
        uploads = [
            Upload(ContentFile(calculation.encode(), "calculation.csv"), "calculation"),
            Upload(
                ContentFile(quote.encode(), "quote.txt"),
                "quote",
                made,
                time(7, 40),
                request.trading_day,
                _CLAIMED_PRICE,
            ),
        ]
        add_documents(self.case, uploads, by=self.trader, now=now)
        services.submit_response(
            self.case, by=self.trader, statement="Our supplier's morning quote is attached.", now=now
        )

    def draft(self, now: datetime) -> None:
        auditor, supported = self.users["auditor"], self.story.supported
        facts = {"caiso_price": _CAISO_PRICE, "recomputed_cost": _COST, "includes_imbalance_penalty": False}
        quotes = {quote.pk: {"backed_denied_request": False} for quote in documents_of(self.case).filter(kind="quote")}
        services.enter_facts(self.case, by=auditor, requests={self.request.pk: facts}, documents=quotes, now=now)
        add_note(self.case, by=auditor, text="The quote's date and price agree with the file.", now=now)
        services.draft_determination(
            self.case,
            by=auditor,
            outcome="supported" if supported else "unsupported",
            reasons="The quote supports the price, and the amount "
            + ("follows the cost formula." if supported else "is more than the cost formula gives at that price."),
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
