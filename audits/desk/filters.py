import django_filters
from drf_spectacular.utils import extend_schema_field

from audits.cases.filters import CaseFilter
from audits.desk.selectors.lookups import audit_staff


class QueueFilter(CaseFilter):
    since = until = resource = None  # type: ignore[assignment]
    assignee = extend_schema_field(str)(
        django_filters.ModelChoiceFilter(
            queryset=audit_staff(),
            to_field_name="username",
            label="Assigned to",
            empty_label="Anyone",
            null_label="Nobody",
        )
    )
