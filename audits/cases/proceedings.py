"""What a kind of case adds to the shared pages and API. An app registers its own when Django starts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.urls import reverse

from audits.cases.models import Case
from compliance.accounts.models import User
from rules.procedure.assessment import Assessment
from rules.procedure.standing import order_refusals

# Steps that the case page offers beside what they add to, and not as the next action.
NOTE, MESSAGES = "note_added", ("staff_wrote", "coordinator_wrote")


@dataclass(frozen=True)
class StepPage:
    """A page of its own for recording an event. It is offered whenever the pack allows the step."""

    event: str
    url_name: str
    label: str
    offered: Callable[[Assessment, User], bool] | None = None


@dataclass(frozen=True)
class Offer:
    event: str
    label: str
    url: str


@dataclass(frozen=True)
class Proceeding:
    steps: Sequence[StepPage] = ()
    template: str = "cases/case.html"
    # The last argument is the moment shown, or None for the present.
    context: Callable[[Case, User, datetime | None], Mapping[str, Any]] = lambda case, user, as_of: {}
    subject: Callable[[Case], Mapping[str, Any]] = lambda case: {}


PROCEEDINGS: dict[str, Proceeding] = {}


def proceeding_of(case: Case) -> Proceeding:
    return PROCEEDINGS.get(case.kind, Proceeding())


def offers(case: Case, user: User, assessment: Assessment) -> list[Offer]:
    """The steps that the user may take now: those with pages of their own, then those that the pack describes."""
    pack, facts = assessment.history.pack, assessment.standing.facts
    events = {name: spec for name, spec in pack.procedure.events.items() if user.role in spec.by}

    def in_order(event: str) -> bool:
        return not order_refusals(pack, event, facts)

    own = [
        Offer(page.event, page.label, reverse(page.url_name, args=[case.pk]))
        for page in proceeding_of(case).steps
        if page.event in events and (page.offered(assessment, user) if page.offered else in_order(page.event))
    ]
    return own + [
        Offer(name, spec.action, reverse("case-step", args=[case.pk, name]))
        for name, spec in events.items()
        if spec.action and in_order(name)
    ]
