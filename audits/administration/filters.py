import django_filters
from django.db.models import Q, QuerySet

from compliance.accounts.models import Role, User
from compliance.registry.models import Coordinator


class UserFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Name or address", method="search")
    role = django_filters.ChoiceFilter(choices=Role.choices, empty_label="Any")
    coordinator = django_filters.CharFilter("coordinators__code", "iexact", label="Coordinator ID")
    state = django_filters.ChoiceFilter(
        label="State",
        choices=[("active", "Active"), ("deactivated", "Deactivated")],
        empty_label="Any",
        method="in_state",
    )

    def search(self, queryset: QuerySet[User], name: str, value: str) -> QuerySet[User]:
        for word in value.split()[:5]:
            fields = {f"{field}__icontains": word for field in ("username", "first_name", "last_name", "email")}
            queryset = queryset.filter(Q(**fields, _connector=Q.OR))
        return queryset

    def in_state(self, queryset: QuerySet[User], name: str, value: str) -> QuerySet[User]:
        return queryset.filter(is_active=value == "active")


class CoordinatorFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="ID or name", method="search")

    def search(self, queryset: QuerySet[Coordinator], name: str, value: str) -> QuerySet[Coordinator]:
        return queryset.filter(Q(code__icontains=value) | Q(name__icontains=value))
