from datetime import datetime

from django.utils import timezone

from audits.readiness.selectors.staleness import stale_prices
from compliance.arrivals.models import Alert
from compliance.arrivals.services import alerts
from compliance.master_file.selectors import cost_data_of
from compliance.registry.models import Resource
from rules.dates import pacific


def report_stale_prices(now: datetime | None = None) -> None:
    """Tell administrators of each price that has gone stale, once until it has been fresh again."""
    now = now or timezone.now()
    day = pacific.day_of(now)
    stale = stale_prices(cost_data_of(Resource.objects.all(), day).values(), day, now)
    alerts.report(Alert.Topic.STALE, {each.title: each.detail for each in stale}, now)
