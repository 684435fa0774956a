from typing import Any

from django import template

from audits.cases.models import Case
from audits.leads.selectors.leads import leads_in
from audits.request_audits.selectors.audited import KIND
from audits.request_audits.selectors.review import RequestReview, Review
from compliance.evidence.models import Document
from compliance.web.views import user_of

register = template.Library()


@register.inclusion_tag("leads/box.html", takes_context=True)
def document_leads(
    context: template.RequestContext,
    case: Case,
    document: Document | None,
    review: Review | None = None,
    item: RequestReview | None = None,
) -> dict[str, Any]:
    """Show audit staff a document's leads, and anyone else nothing.

    With `item`, they are for that request, and its other documents that have leads are named.
    """
    user = user_of(context.request)
    if not (document and user.is_audit_staff and case.kind == KIND):
        return {}
    wanted = {document.pk, *(each.pk for each, _ in (item.documents if item else ()))}
    found = leads_in(user, case, documents=wanted, request=item.request.pk if item else None, review=review)
    return {
        "screened": next((each for each in found if each.document == document), None),
        "others": [each.document for each in found if each.leads and each.document != document],
    }
