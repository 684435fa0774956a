from collections.abc import Iterable

from django import template
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.next_actions import Move, moves_of

register = template.Library()


@register.filter
def moves(cases: Iterable[Case]) -> list[Move]:
    return moves_of(cases, timezone.now())
