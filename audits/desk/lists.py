from django.db.models import QuerySet
from django.utils import timezone

from audits.cases import selectors
from audits.cases.filters import CaseFilter
from audits.cases.models import Case
from compliance.web.views import FilteredList


class CaseList(FilteredList[Case]):
    template_name = "desk/cases.html"
    filterset_class = CaseFilter

    def visible(self) -> QuerySet[Case]:
        return selectors.cases_for(self.user, timezone.now()).prefetch_related("deadlines")
