import django_filters
from django import forms
from django.db.models import QuerySet

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors.lookups import latest
from audits.thresholds.choices import Market
from compliance.web.filters import DateFilter, IdFilter


class RequestFilter(django_filters.FilterSet):  # type: ignore[misc]
    resource = IdFilter("resource__resource_id", label="Resource ID")
    coordinator = IdFilter("coordinator__code", label="Coordinator ID")
    market = django_filters.ChoiceFilter(label="Market", choices=Market.choices, empty_label="Any")
    status = django_filters.ChoiceFilter(
        label="Status", choices=AutomatedRequest.Status.choices, empty_label="Any", method="answered"
    )
    since = DateFilter("trading_day", "gte", label="Trading Day from")
    until = DateFilter("trading_day", "lte", label="Trading Day to")
    batch = django_filters.CharFilter("idempotency_key", widget=forms.HiddenInput, label="Idempotency key")

    def answered(self, requests: QuerySet[AutomatedRequest], name: str, status: str) -> QuerySet[AutomatedRequest]:
        return requests.alias(answered=latest("status")).filter(answered=status)
