from datetime import datetime

from django.db.models import QuerySet

from audits.cases.selectors import cases_for
from audits.correspondence.models import Letter
from compliance.accounts.models import User
from compliance.notices.models import Notice


def letters_for(user: User, now: datetime) -> QuerySet[Letter]:
    letters = Letter.objects.filter(case__in=cases_for(user, now).values("pk")).select_related("case", "event")
    return letters if user.is_audit_staff else letters.filter(event__internal=False)


def failing_deliveries() -> int:
    return Notice.objects.filter(sent_at=None).exclude(last_error="").count()
