import django_filters

from audits.conduct.models import Charge
from compliance.web.filters import DateFilter, IdFilter


class ChargeFilter(django_filters.FilterSet):  # type: ignore[misc]
    code = django_filters.ChoiceFilter(
        label="Charge code", choices=[(code, f"{code} {name}") for code, name in Charge.Code.choices], empty_label="Any"
    )
    coordinator = IdFilter("coordinator__code", label="Coordinator ID")
    since = DateFilter("recorded_at", "date__gte", label="Recorded from")
    until = DateFilter("recorded_at", "date__lte", label="Recorded to")
