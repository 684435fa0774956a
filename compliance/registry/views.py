from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.registry import selectors, services
from compliance.registry.filters import ResourceFilter
from compliance.registry.forms import CoordinatorField
from compliance.registry.models import Resource
from compliance.web.forms import DateField, Form
from compliance.web.views import FilteredList, ServiceForm


class ResourceList(FilteredList[Resource]):
    template_name = "registry/resources.html"
    filterset_class = ResourceFilter

    def visible(self) -> QuerySet[Resource]:
        return selectors.resources_for(self.user, timezone.localdate())


class AssignmentForm(Form):
    coordinator = CoordinatorField(required=False, empty_label="None")
    starts = DateField(
        label="From",
        initial=timezone.localdate,
        help_text="Earlier requests, cases and suspensions stay with the coordinator that acted.",
    )


class Assign(ServiceForm):
    form_class = AssignmentForm
    submit = "Assign"
    success = "The assignment is recorded."

    def prepare(self) -> None:
        require_role(self.user, Role.ADMINISTRATOR, to="assign a resource")
        self.resource = get_object_or_404(Resource, pk=self.kwargs["pk"])
        self.title = f"Assign a coordinator to {self.resource}"

    def perform(self, data: dict[str, Any]) -> str:
        services.assign(self.resource, **data, by=self.user)
        return self.resource.get_absolute_url()


class CoordinatorForm(ServiceForm):
    """A form for coordinators alone. Its `coordinator` field offers only those that the user acts for."""

    to: str  # what anyone else is told that they may not do

    def prepare(self) -> None:
        require_role(self.user, Role.COORDINATOR, to=self.to)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["coordinator"].limit_to(self.user)
        return form
