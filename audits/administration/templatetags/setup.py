from django import template
from django.utils import timezone

from audits.administration.selectors import setup
from audits.administration.services.setup import review_tasks
from compliance.accounts.models import User

register = template.Library()


@register.simple_tag
def setup_progress(user: User) -> setup.Progress:
    """Return the set-up tasks, or none of them once setting up has finished."""
    return setup.Progress([] if setup.finished_at() else review_tasks(by=user, now=timezone.now()))
