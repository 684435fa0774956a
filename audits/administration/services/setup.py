"""The two set-up steps that no other app has, and the end of setting up."""

from datetime import datetime

from django.db import transaction
from django.urls import reverse

from audits.administration.models import CalendarCheck, FinishedSetUp
from audits.administration.selectors.setup import DONE, TEST_SUBJECT, Task, tasks_for, test_mails
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.ledger.services import Topic, log
from compliance.notices.services import notify
from rules.errors import InputError


def review_tasks(*, by: User, now: datetime) -> list[Task]:
    """Return the tasks as they stand. The first time that all are done, record that setting up has finished."""
    tasks = tasks_for(by, now)
    if all(task.state == DONE for task in tasks):
        FinishedSetUp.objects.get_or_create(pk=1, defaults={"finished_at": now})
    return tasks


@transaction.atomic
def send_test_mail(*, by: User, now: datetime) -> None:
    """Queue a mail to the administrator. It takes a notice's way, so it also tests the scheduler and the worker."""
    require_role(by, Role.ADMINISTRATOR, to="send a test mail")
    if not by.email:
        raise InputError("Your account has no email address. Add one under Users.")
    test_mails().filter(user=by, sent_at=None).update(next_attempt_at=None)
    body = "Mail from this service reaches you. Check that the link below opens it."
    notify([by], [], subject=TEST_SUBJECT, body=body, path=reverse("setup-mail"), now=now)


@transaction.atomic
def confirm_calendar(*, by: User, now: datetime) -> None:
    """Record that an administrator has checked the holidays."""
    require_role(by, Role.ADMINISTRATOR, to="confirm the calendar")
    CalendarCheck.objects.create(checked_by=by, checked_at=now)
    log(Topic.REFERENCE, "Confirmed the calendar of Business Days", by=by, now=now)
