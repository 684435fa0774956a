import django_filters
from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema_field

from audits.cases.filters import CaseFilter
from audits.cases.models import Case
from audits.desk.selectors.lookups import audit_staff, staff_to_move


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
    move = extend_schema_field(str)(
        django_filters.ChoiceFilter(
            label="Whose move",
            choices=[("staff", "Audit staff"), ("others", "Waiting on others")],
            empty_label="Anyone's",
            method="by_move",
        )
    )

    def by_move(self, queryset: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        ours = staff_to_move(timezone.now())
        return queryset.filter(ours if value == "staff" else ~ours)
