from django.conf import settings

from compliance.accounts.models import User
from compliance.arrivals.models import Alert

Topic = Alert.Topic


def alerts_for(user: User) -> list[Alert]:
    """Return the alerts that stand. They name paths on the server, so they are for administrators alone."""
    if not user.is_administrator:
        return []
    topics = [Topic.STALE]
    topics += [Topic.FOLDER, Topic.SET_ASIDE] if settings.PRICE_FOLDER else []
    topics += [Topic.OASIS] if settings.OASIS_URL else []
    return list(Alert.objects.filter(topic__in=topics))
