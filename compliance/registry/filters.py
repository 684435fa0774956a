import django_filters
from django.db.models import QuerySet

from compliance.registry import selectors
from compliance.registry.models import Resource


class ResourceFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="ID, name or owner", method="search")
    resource_id = django_filters.CharFilter(label="Exact resource ID", lookup_expr="iexact")
    coordinator = django_filters.CharFilter("coordinator_code", "iexact", label="Coordinator ID")

    def search(self, queryset: QuerySet[Resource], name: str, value: str) -> QuerySet[Resource]:
        return queryset.filter(selectors.matching(value))
