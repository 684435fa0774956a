"""Drives the deadlines. They live in PostgreSQL, so a sweep is safe to repeat and catches up after downtime."""

import logging
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.services import journal
from compliance.registry.models import Coordinator

logger = logging.getLogger(__name__)


def sweep(now: datetime | None = None) -> int:
    """Record what has fallen due, and return how many events that was."""
    recorded = 0
    for case in Case.objects.filter(next_alarm_at__lte=now or timezone.now()).order_by("next_alarm_at"):
        try:
            with transaction.atomic():
                # A coordinator that is busy waits for the next sweep.
                if Coordinator.objects.select_for_update(no_key=True, skip_locked=True).filter(pk=case.coordinator_id):
                    recorded += journal.catch_up(case, journal.lock(case.coordinator_id, now))
        except Exception:  # one broken case must not stop the clocks of the others
            logger.exception("Could not sweep case %s", case)
    return recorded
