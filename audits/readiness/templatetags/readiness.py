from collections import Counter

from django import template

from compliance.accounts.models import User
from compliance.arrivals.selectors import alerts_for

register = template.Library()


@register.simple_tag
def price_alerts(user: User) -> list[tuple[str, int]]:
    """Return each topic that has alerts for the user, with how many."""
    return list(Counter(alert.get_topic_display() for alert in alerts_for(user)).items())
