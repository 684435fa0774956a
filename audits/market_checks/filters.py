import django_filters
from django import forms
from django.db.models import Q, QuerySet

from audits.market_checks.models import VERDICTS, Finding, Run
from audits.market_checks.selectors import STATES
from compliance.web.filters import DateFilter


class RunFilter(django_filters.FilterSet):  # type: ignore[misc]
    check = django_filters.CharFilter(label="Check", method="named")
    filename = django_filters.CharFilter("filename", "icontains", label="File")
    since = DateFilter("started_at", "date__gte", label="Started from")
    until = DateFilter("started_at", "date__lte", label="Started to")

    def named(self, runs: QuerySet[Run], name: str, value: str) -> QuerySet[Run]:
        return runs.filter(Q(check_name=value) | Q(description__title__icontains=value))


class FindingFilter(django_filters.FilterSet):  # type: ignore[misc]
    verdict = django_filters.ChoiceFilter(label="Verdict", choices=VERDICTS, empty_label="Any", method="with_verdict")
    state = django_filters.ChoiceFilter(label="Review", choices=STATES, empty_label="Any")
    coordinator = django_filters.CharFilter("coordinator", "iexact", label="Coordinator ID")
    resource = django_filters.CharFilter("resource", "iexact", label="Resource ID")

    def with_verdict(self, findings: QuerySet[Finding], name: str, value: str) -> QuerySet[Finding]:
        return findings.filter(rank=list(dict(VERDICTS)).index(value))


class _IdFilter(django_filters.NumberFilter):  # type: ignore[misc]
    field_class = forms.IntegerField


class AnyRunFilter(FindingFilter):
    run = _IdFilter("run_id", min_value=0, max_value=10**18)
