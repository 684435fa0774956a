from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet, prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.utils import timezone

from audits.cases.filters import CaseFilter, SuspensionFilter
from audits.cases.models import Case, Suspension
from audits.cases.selectors.lookups import suspensions_for
from audits.cases.selectors.next_actions import next_actions_of
from audits.desk import columns, services
from audits.desk.columns import CaseRow
from audits.desk.filters import QueueFilter
from audits.desk.selectors import lookups, outcomes
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.web.forms import Form
from compliance.web.views import FilteredList


class CaseList(FilteredList[Case]):
    template_name = "desk/cases.html"
    filterset_class = CaseFilter
    columns = columns.CASES

    def visible(self) -> QuerySet[Case]:
        return lookups.listed_cases(self.user, timezone.now())

    def rows(self, found: list[Case]) -> list[CaseRow]:
        prefetch_related_objects(found, "suspension")
        steps = outcomes.milestones(found)
        return [CaseRow(**vars(row), steps=steps[row.case.pk]) for row in next_actions_of(found, timezone.now())]


class AssignForm(Form):
    cases = forms.ModelMultipleChoiceField(
        Case.objects.all(), error_messages={"required": "Tick the cases to assign."}, widget=forms.MultipleHiddenInput
    )
    to = forms.ModelChoiceField(
        lookups.audit_staff().filter(is_active=True),
        to_field_name="username",
        label="Assign those ticked to",
        empty_label=None,
        error_messages={"invalid_choice": "Choose an active member of the audit staff."},
    )


class Queue(CaseList):
    template_name = "desk/queue.html"
    filterset_class = QueueFilter
    default_sort = "due"

    def visible(self) -> QuerySet[Case]:
        require_role(self.user, *AUDIT_STAFF, to="see the team's queue")
        return lookups.queue(self.user, timezone.now())

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(form=AssignForm(initial={"to": self.user.username}), **kwargs)

    def post(self, request: HttpRequest) -> HttpResponse:
        require_role(self.user, *AUDIT_STAFF, to="assign a case")
        form = AssignForm(request.POST)
        if form.is_valid():
            cases, assignee = form.cleaned_data["cases"], form.cleaned_data["to"]
            services.assign_cases(cases, assignee, by=self.user)
            messages.success(request, f"{len(cases)} case{pluralize(cases)} assigned to {assignee}.")
        for problems in form.errors.values():
            messages.error(request, f"Nothing was changed. {problems[0]}")
        return redirect(request.get_full_path())


class SuspensionList(FilteredList[Suspension]):
    template_name = "desk/suspensions.html"
    filterset_class = SuspensionFilter
    columns = columns.SUSPENSIONS
    default_sort = "-starts"

    def visible(self) -> QuerySet[Suspension]:
        return suspensions_for(self.user)
