from typing import Any

from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.http import require_POST

from compliance.extraction.models import StagedExtraction
from compliance.extraction.offers import Offer
from compliance.extraction.services import staged
from compliance.web.limits import MAX_DOCUMENTS
from compliance.web.views import user_of


@require_POST
def suggestions(request: HttpRequest) -> JsonResponse:
    """Has staged files read, and answers for each `ticket` whose file has been. One that has expired gets null."""
    tickets = request.POST.getlist("ticket")[:MAX_DOCUMENTS]
    found = staged.ask_to_read(tickets, by=user_of(request), now=timezone.now())
    action = request.POST.get("action", "")[:100]
    ready = {ticket: _offered(row, action) for ticket, row in found.items() if row.is_read}
    return JsonResponse({**dict.fromkeys(ticket for ticket in tickets if ticket not in found), **ready})


def _offered(row: StagedExtraction, action: str) -> dict[str, Any]:
    offer = Offer(row)
    notes = render_to_string("extraction/offer.html", {"offer": offer, "action": action, "key": row.key})
    return {"whole": offer.whole, "lines": offer.lines, "notes": notes}
