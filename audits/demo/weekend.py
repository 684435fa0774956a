"""An audit of six Trading Days around a weekend, with the mistakes and second rounds of an ordinary case."""

from calendar import FRIDAY
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from email.message import EmailMessage

from django.core.files.base import ContentFile

from audits.automated_requests.services import filing
from audits.cases.services.document_mending import take_back_document
from audits.cases.services.recording import add_documents, record
from audits.demo import market
from audits.demo.playing import Play, Step
from audits.request_audits.services import auditing
from compliance.evidence.services.intake import Upload
from rules.dates import pacific

_DAY = timedelta(days=1)
# By how much each price exceeds Friday's index, from Friday to Wednesday.
_MARKUPS = ("0.60", "1.50", "1.50", "1.50", "0.90", "1.20")


class WeekendPlay(Play):
    """Thursday's quote prices Friday, and Friday's package Saturday to Monday.

    A quote for Tuesday comes when staff ask for more. Nothing ever prices Wednesday. That quote gives audit
    staff two leads: it is for another hub, and it comes in a mail that was forwarded after the request.
    """

    grounds = "Wednesday's gas was bought by telephone, at the price that we claimed."

    def own_steps(self) -> Iterator[Step]:
        story = self.story
        latest = pacific.day_of(self.moment(story.opened, 10)) - 7 * _DAY
        friday = latest - (latest.weekday() - FRIDAY) % 7 * _DAY
        index = market.delivered_price(friday)
        self.prices = {friday + n * _DAY: index + Decimal(markup) for n, markup in enumerate(_MARKUPS)}
        for day in self.prices:
            yield pacific.at_time(day - _DAY, time(9)), self.file
        if story.responded and story.drafted:
            yield self.moment(story.responded - 1, 10), self.ask_for_more
            yield self.moment(story.responded - 3, 14), self.answer
            yield self.moment(story.drafted + 2, 11), self.draft_in_haste
            yield self.moment(story.drafted + 1, 9), self.return_draft

    def file(self, now: datetime) -> None:
        day = pacific.day_of(now) + _DAY
        terms = market.terms(day, self.prices[day])
        self.requests.append(filing.file_request(self.coordinator, self.resource, terms, by=self.trader, now=now))

    def respond(self, now: datetime) -> None:
        friday, saturday, _, monday, *_ = self.prices
        rows = "".join(f"{day},{price},{market.minimum_load_cost(price)}\n" for day, price in self.prices.items())
        uploads = [
            Upload(ContentFile(f"Trading Day,gas price,claim\n{rows}".encode(), "calculation.csv"), "calculation"),
            self._deal("thursday-quote.txt", "quote", friday, friday),
            self._deal("weekend-package.txt", "invoice", saturday, monday),
            Upload(ContentFile(b"Imaginary Catering\nTwelve sandwiches\n", "lunch-order.txt"), "other"),
        ]
        wrong = add_documents(self.case, uploads, by=self.trader, now=now)[-1]
        take_back_document(self.case, wrong.pk, reason="It was in the folder by mistake.", by=self.trader, now=now)
        auditing.submit_response(self.case, by=self.trader, statement="We buy weekend gas as one package.", now=now)

    def ask_for_more(self, now: datetime) -> None:
        asked = {"request": "No document prices Tuesday or Wednesday. Please send what you relied on."}
        record(self.case, "information_requested", by=self.users["auditor"], data=asked, now=now)

    def answer(self, now: datetime) -> None:
        *_, tuesday, _ = self.prices
        add_documents(self.case, [self._forwarded_quote(tuesday, now)], by=self.trader, now=now)
        said = {"statement": "The quote for Tuesday is attached. We kept no record of Wednesday's."}
        record(self.case, "information_provided", by=self.trader, data=said, now=now)

    def draft_in_haste(self, now: datetime) -> None:
        facts = {request.pk: {"includes_imbalance_penalty": False} for request in self.requests}
        auditing.enter_facts(self.case, by=self.users["auditor"], requests=facts, now=now)
        self._draft("One day lacks support.", now)

    def return_draft(self, now: datetime) -> None:
        comment = "Say which day, and that we asked for its documents."
        auditing.return_draft(self.case, by=self.users["audit-lead"], draft=self.drafted.pk, comment=comment, now=now)

    def draft(self, now: datetime) -> None:
        self._draft("Friday to Tuesday are supported. We asked for Wednesday's price, and no document gives it.", now)

    def _draft(self, reasons: str, now: datetime) -> None:
        outcomes = {request.pk: {"outcome": "supported"} for request in self.requests}
        outcomes[self.requests[-1].pk] = {"outcome": "unsupported"}
        auditor = self.users["auditor"]
        self.drafted = auditing.draft_determination(self.case, by=auditor, outcomes=outcomes, reasons=reasons, now=now)

    def _deal(self, name: str, kind: str, first: date, last: date) -> Upload:
        price = self.prices[first]
        text = f"Imaginary Gas Supply\n{kind.title()}: ${price}/MMBtu delivered, gas days {first} to {last}\n"
        file = ContentFile(text.encode(), name)
        return Upload(file, kind, first - _DAY, time(7, 40), first, price, last_gas_day=last, hub="SoCal CG")

    def _forwarded_quote(self, day: date, now: datetime) -> Upload:
        price, made, mail = self.prices[day], day - _DAY, EmailMessage()
        mail["From"], mail["To"], mail["Subject"] = "fuel@example.com", "desk@example.com", "Fwd: Our offer"
        mail["Date"] = now.astimezone(pacific.PACIFIC) - timedelta(hours=1)
        mail.set_content(
            f"-----Original Message-----\nFrom: Imaginary Gas Supply\nSent: {made} 07:40\n\n"
            f"We offer gas at Malin for gas day {day} at ${price}/MMBtu delivered.\n"
        )
        return Upload(
            ContentFile(mail.as_bytes(), "monday-quote.eml"), "quote", made, time(7, 40), day, price, hub="Malin"
        )
