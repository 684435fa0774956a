from datetime import datetime

from django import template

from audits.cases.models import Case
from audits.cases.selectors import documents
from audits.cases.selectors.documents import Produced

register = template.Library()


@register.simple_tag
def produced_in(case: Case, as_of: datetime | None = None) -> list[Produced]:
    """The case's documents, those that stand first."""
    return sorted(documents.produced_in(case, as_of or None), key=lambda each: not each.stands)
