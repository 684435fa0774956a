"""Tells administrators of trouble with prices, once for each occasion."""

from collections.abc import Mapping
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from compliance import locks
from compliance.accounts.models import Role, User
from compliance.arrivals.models import Alert
from compliance.notices.services import notify

_MOST_TOLD = 20


@transaction.atomic
def report(topic: Alert.Topic, troubles: Mapping[str, str], now: datetime) -> None:
    """Make these the topic's alerts, each a subject and its detail, and send one notice of those that are new.

    One that is no longer among them has ended, so it is news if it comes back.
    """
    locks.take_turn(f"alerts {topic}")
    standing = {alert.about: alert for alert in Alert.objects.filter(topic=topic)}
    for about, alert in standing.items():
        if about not in troubles:
            alert.delete()
        elif alert.detail != troubles[about]:
            alert.detail = troubles[about]
            alert.save(update_fields=["detail"])
    new = [Alert(topic=topic, about=a, detail=detail, since=now) for a, detail in troubles.items() if a not in standing]
    if not new:
        return
    Alert.objects.bulk_create(new)
    told, rest = new[:_MOST_TOLD], [f"There are {len(new) - _MOST_TOLD:,} more."] if len(new) > _MOST_TOLD else []
    notify(
        User.objects.filter(is_active=True, role=Role.ADMINISTRATOR),
        [],
        subject=str(topic.label),
        body="\n".join([*(f"{alert}: {alert.detail}" for alert in told), *rest]),
        # The fault of a file or a download may quote its cells, which do not leave by mail.
        mail_body="\n".join([*map(str, told), *rest, "Sign in to read why."])
        if topic in (topic.SET_ASIDE, topic.OASIS)
        else "",
        path=reverse("readiness"),
        now=now,
    )
