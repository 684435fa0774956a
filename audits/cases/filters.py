import django_filters
from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema_field

from audits.cases.models import Case
from rules.library import shipped


def _statuses() -> list[tuple[str, str]]:
    procedures = (pack.file.procedure for pack in shipped().packs)
    labels = {name: label for procedure in procedures if procedure for name, label in procedure.statuses.items()}
    return [(name, label) for name, label in labels.items() if name != "not_opened"]


class CaseFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Reference, resource or coordinator", method="search")
    status = extend_schema_field(str)(django_filters.ChoiceFilter(label="Status", choices=_statuses, empty_label="Any"))
    coordinator = django_filters.CharFilter("coordinator__code", "iexact", label="Coordinator ID")
    resource = django_filters.CharFilter("resource__resource_id", "iexact", label="Resource ID")

    def search(self, queryset: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        found = (
            Q(resource__resource_id__icontains=value)
            | Q(resource__name__icontains=value)
            | Q(coordinator__name__icontains=value)
            | Q(coordinator__code__iexact=value)
        )
        if (number := value.rpartition("-")[2]).isdecimal() and len(number) < 19:
            found |= Q(pk=int(number))
        return queryset.filter(found)
