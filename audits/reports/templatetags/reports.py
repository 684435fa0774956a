from typing import Any

from django import template
from django.utils import timezone
from django.utils.http import urlencode

from audits.desk.selectors.lookups import listed_cases
from audits.reports.selectors.parties import record_of
from audits.reports.selectors.scope import Scope
from compliance.registry.models import Coordinator, Resource
from compliance.web.views import user_of

register = template.Library()

_LATEST = 10


@register.inclusion_tag("reports/record.html", takes_context=True)
def record(
    context: template.RequestContext, coordinator: Coordinator | None = None, resource: Resource | None = None
) -> dict[str, Any]:
    """Show a party's figures, its latest cases and what its next failure would bring."""
    user, now = user_of(context.request), timezone.now()
    scope = Scope(user, now, coordinator=coordinator, resource=resource)
    cases = list(listed_cases(user, now).filter(scope.parties).order_by("-pk")[:_LATEST])
    return {
        "user": user,
        "request": context.request,
        "record": record_of(scope),
        "cases": cases,
        "query": urlencode(scope.query),
    }
