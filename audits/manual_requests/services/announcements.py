"""Notices hold no price and nothing that anyone typed, because they leave by mail."""

from datetime import datetime

from audits.manual_requests.models import ManualRequest
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.notices.services import notify
from rules import words


def announce(request: ManualRequest, now: datetime) -> None:
    """Tell the coordinator of a new request or of its decision. Audit staff are told of a new one too."""
    active = User.objects.filter(is_active=True)
    users = list(active.filter(role=Role.COORDINATOR, coordinators=request.coordinator_id))
    if request.status == ManualRequest.Status.PENDING:
        users += active.filter(role__in=AUDIT_STAFF)
        news, sequel = "received", "It awaits a decision by audit staff."
    else:
        news, sequel = request.status, "Sign in to read the reasons."
    about = f"{request.resource}, {request.get_market_display()}, {words.day(request.trading_day)}"
    notify(
        users,
        [request.coordinator.email],
        subject=f"{request} {request.resource}: {news}",
        body=f"{request} from {request.coordinator} ({about}) was {news} at {words.instant(now)}. {sequel}"
        " Tariff section 30.11.4.",
        path=request.get_absolute_url(),
        now=now,
    )
