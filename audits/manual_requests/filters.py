import django_filters

from audits.manual_requests.models import ManualRequest
from audits.thresholds.choices import Market
from compliance.web.filters import DateFilter, IdFilter


class ManualRequestFilter(django_filters.FilterSet):  # type: ignore[misc]
    resource = IdFilter("resource__resource_id", label="Resource ID")
    coordinator = IdFilter("coordinator__code", label="Coordinator ID")
    market = django_filters.ChoiceFilter(label="Market", choices=Market.choices, empty_label="Any")
    status = django_filters.ChoiceFilter(label="Status", choices=ManualRequest.Status.choices, empty_label="Any")
    since = DateFilter("trading_day", "gte", label="Trading Day from")
    until = DateFilter("trading_day", "lte", label="Trading Day to")
