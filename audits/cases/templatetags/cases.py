from collections.abc import Iterable
from datetime import datetime

from django import template
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors import documents
from audits.cases.selectors.documents import Produced
from audits.cases.selectors.next_actions import NextAction, next_actions_of
from compliance.accounts.models import User

register = template.Library()


@register.simple_tag
def produced_in(case: Case, as_of: datetime | None = None) -> list[Produced]:
    """Return the case's documents, the current ones first."""
    return sorted(documents.produced_in(case, as_of or None), key=lambda each: not each.is_current)


@register.filter
def next_actions(cases: Iterable[Case]) -> list[NextAction]:
    return next_actions_of(cases, timezone.now())


@register.filter
def falls_to(action: NextAction, user: User) -> bool:
    return action.falls_to(user)
