from django import template
from django.utils import timezone

from audits.administration.selectors import setup
from compliance.accounts.models import User

register = template.Library()


@register.simple_tag
def setup_progress(user: User) -> dict[str, object]:
    """Return the set-up tasks, how many are done, and whether that is all."""
    tasks = setup.tasks_for(user, timezone.now())
    done = sum(task.state == setup.DONE for task in tasks)
    return {"tasks": tasks, "done": done, "finished": done == len(tasks)}
