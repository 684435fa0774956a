import django_filters

from compliance.web.forms import DateField


class DateFilter(django_filters.DateFilter):  # type: ignore[misc]
    field_class = DateField
