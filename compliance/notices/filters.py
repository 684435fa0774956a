import django_filters
from django.db.models import Q, QuerySet

from compliance.notices.models import Notice


class NoticeFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Search", method="search")
    show = django_filters.ChoiceFilter(
        label="Show", choices=[("unread", "Unread"), ("read", "Read")], empty_label="All", method="by_state"
    )

    def search(self, notices: QuerySet[Notice], name: str, text: str) -> QuerySet[Notice]:
        return notices.filter(Q(subject__icontains=text) | Q(body__icontains=text))

    def by_state(self, notices: QuerySet[Notice], name: str, state: str) -> QuerySet[Notice]:
        return notices.filter(read_at__isnull=state == "unread")
