"""What a kind of case adds to the shared pages and API. An app registers its own when Django starts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

from django.urls import reverse

from audits.cases.models import Case, Event
from audits.cases.selectors.documents import Produced
from audits.cases.selectors.histories import proposers
from compliance.accounts.models import User
from compliance.evidence.models import Document
from compliance.rulebook.selectors import kinds_in_force
from rules.amending.impact import Results
from rules.engine.pack import Pack
from rules.engine.standard import DOCUMENT_ADDED, OPENED
from rules.engine.values import Facts
from rules.procedure.assessment import Assessment
from rules.procedure.standing import order_refusals


@dataclass(frozen=True)
class StepPage:
    """A page of its own for recording an event. It is offered whenever the pack allows the step."""

    event: str
    url_name: str
    label: str
    offered: Callable[[Assessment, User], bool] | None = None
    # Whether the step has any point just now, given the case page's context.
    of_use: Callable[[Mapping[str, Any], User], object] | None = None


@dataclass(frozen=True)
class Offer:
    event: str
    label: str
    url: str
    aside: bool = False
    by_letter: bool = False


@dataclass(frozen=True)
class Table:
    """`columns` are the headings, each with its share of the width in percent."""

    title: str
    columns: Mapping[str, int]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Support:
    """`documents` are those that could support the request. If there is none, `lack` says why."""

    request: int
    trading_day: date
    label: str
    documents: list[Document]
    lack: str = ""


@dataclass(frozen=True)
class Proceeding:
    steps: Sequence[StepPage] = ()
    # Where opening starts, if the pack alone cannot describe it.
    opens: StepPage | None = None
    template: str = "cases/case.html"
    # Whether a document is described by its kind, gas day and price.
    fuel_documents: bool = False
    # The last argument is the moment shown, or None for the present.
    context: Callable[[Case, User, datetime | None], Mapping[str, Any]] = lambda case, user, as_of: {}
    subject: Callable[[Case], Mapping[str, Any]] = lambda case: {}
    # What the checks of any step need to know beyond the case's own events.
    facts: Callable[[Case, User], Facts] = lambda case, user: {}
    # This user's next action, or None. It is given the case page's context, and the steps on offer.
    next_step: Callable[[User, Mapping[str, Any], Sequence[Offer]], Offer | None] = lambda user, page, offered: next(
        (step for step in offered if not (step.aside or step.by_letter)), None
    )
    # The ID of the user whose draft waits for an audit lead, if one does.
    drafter: Callable[[Case], int | None] = lambda case: None
    # For the page of a step that the pack describes: the entries that it answers, and what its fields start with.
    answers: Callable[[Case, str], Sequence[Event]] = lambda case, event: ()
    initial: Callable[[Case, str], Mapping[str, Any]] = lambda case, event: {}
    # What an event's particulars name, by label, for its letter and the history.
    named: Callable[[Mapping[str, Any]], Mapping[str, str]] = lambda particulars: {}
    # The table that an event's letter carries. The event may not be stored yet.
    table: Callable[[Event], Table | None] = lambda event: None
    # For a case about requests: which of these documents could support each request.
    support: Callable[[Case, Sequence[Produced]], list[Support]] | None = None
    # The money that stands in the case, by label, for the preview of a step.
    amounts: Callable[[Assessment], Mapping[str, Decimal]] = lambda assessment: {}
    # What else a pack decides in the case, beside its status and dates.
    results: Callable[[Case, Pack], Results] = lambda case, pack: {}


PROCEEDINGS: dict[str, Proceeding] = {}


def proceeding_of(case: Case) -> Proceeding:
    """Return what the case's kind adds to the shared pages. A kind that registers nothing gets the defaults."""
    return PROCEEDINGS.get(case.kind, Proceeding())


def offers(case: Case, user: User, assessment: Assessment, context: Mapping[str, Any] | None = None) -> list[Offer]:
    """Return the steps that the user may take now: those with their own pages, then those that the pack describes."""
    pack, facts = assessment.history.pack, assessment.standing.facts
    events = {name: spec for name, spec in pack.procedure.events.items() if user.role in spec.by}

    @cache
    def in_order(event: str) -> bool:
        return not order_refusals(pack, event, facts)

    def offer(event: str, label: str, url: str) -> Offer:
        by_letter = events[event].by_letter and not user.is_coordinator
        aside = bool(events[event].aside or events[event].mends) and event != DOCUMENT_ADDED
        return Offer(event, label, url, aside=aside, by_letter=by_letter)

    # A step that takes two people is offered to a second person, and its proposal to anyone who has not made it.
    not_theirs = set()
    for name, spec in pack.procedure.events.items():
        if spec.seconds:
            made_by = proposers(case, assessment.history, spec.seconds)
            not_theirs |= {spec.seconds} if user.pk in made_by else set()
            not_theirs |= set() if made_by - {user.pk} else {name}
    own = [
        offer(page.event, page.label, reverse(page.url_name, args=[case.pk]))
        for page in proceeding_of(case).steps
        if page.event in events and (page.offered(assessment, user) if page.offered else in_order(page.event))
        if not (context and page.of_use) or page.of_use(context, user)
    ]
    plain = [
        offer(name, spec.action, reverse("case-step", args=[case.pk, name]))
        for name, spec in events.items()
        if spec.action and name != OPENED and in_order(name) and name not in not_theirs
    ]
    if DOCUMENT_ADDED in events and in_order(DOCUMENT_ADDED) and all(each.event != DOCUMENT_ADDED for each in own):
        plain.append(offer(DOCUMENT_ADDED, "Upload documents", reverse("case-upload", args=[case.pk])))
    return own + plain


def openings(user: User, today: date) -> Iterator[tuple[Pack, Offer, str]]:
    """Yield each kind of case that the user may open, with its first step and that step's section."""
    for pack in kinds_in_force(today):
        spec, page = pack.procedure.events[OPENED], PROCEEDINGS.get(pack.name, Proceeding()).opens
        if user.role in spec.by and (label := page.label if page else spec.action):
            url = reverse(page.url_name) if page else reverse("case-open", args=[pack.name])
            yield pack, Offer(OPENED, label, url, by_letter=spec.by_letter and not user.is_coordinator), spec.section
