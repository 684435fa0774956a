from django import template
from django.utils import timezone

from audits.monitoring import selectors
from compliance.accounts.models import User

register = template.Library()


@register.simple_tag
def verification_standing(user: User) -> selectors.Standing | None:
    """Return where the nightly verification stands, for those who watch it."""
    return selectors.standing(timezone.now()) if user.role in selectors.WATCHERS else None
