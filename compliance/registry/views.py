import re
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.registry import assigning, selectors, services
from compliance.registry.filters import ResourceFilter
from compliance.registry.forms import CoordinatorField
from compliance.registry.importing import NOBODY
from compliance.registry.models import Coordinator, Resource
from compliance.web.forms import DateField, Form
from compliance.web.views import FilteredList, ServiceForm
from rules.files.source import PlacedError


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


class ManyAssignmentsForm(Form):
    resources = forms.CharField(
        label="Resource IDs",
        widget=forms.Textarea({"rows": 8, "spellcheck": "false"}),
        help_text="One on each line, or with commas between them. You can paste a column from a spreadsheet.",
    )
    coordinator = forms.ChoiceField(label="Scheduling Coordinator")
    starts = DateField(
        label="From",
        initial=timezone.localdate,
        help_text="To audit past requests, choose a day before the earliest of them.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        known = ((each.code, str(each)) for each in Coordinator.objects.all())
        choices = [("", "Choose one"), *known, (NOBODY, "None: end their assignments")]
        cast(forms.ChoiceField, self.fields["coordinator"]).choices = choices

    def clean_coordinator(self) -> Coordinator | None:
        return Coordinator.objects.filter(code=self.cleaned_data["coordinator"]).first()

    def clean_resources(self) -> list[str]:
        return re.split(r"[\r\n\t,;]", self.cleaned_data["resources"])


class AssignMany(ServiceForm):
    """Previews the assignment of a list of resources, and records it when the preview is confirmed."""

    template_name = "registry/assign_many.html"
    form_class = ManyAssignmentsForm
    title = "Assign resources"
    submit = "Preview"

    def prepare(self) -> None:
        require_role(self.user, Role.ADMINISTRATOR, to="assign a resource")

    def get_initial(self) -> dict[str, Any]:
        """The list of resources sends those that were ticked, or its filters."""
        asked = self.request.GET
        names = asked.getlist("resource")
        if "found" in asked:
            found = ResourceFilter(asked, selectors.resources_for(self.user, timezone.localdate()))
            names = list(found.qs.values_list("resource_id", flat=True)) if found.is_valid() else []
        return {"resources": "\n".join(names), "coordinator": asked.get("to")}

    def form_valid(self, form: ManyAssignmentsForm) -> HttpResponse:
        if "change" in self.request.POST:
            return self.render_to_response(self.get_context_data(form=form))
        data = form.cleaned_data
        try:
            wanted = assigning.listed(data["resources"], data["coordinator"], data["starts"])
        except PlacedError as error:
            form.add_error("resources", error.problem)
            return self.form_invalid(form)
        confirmed = "confirm" in self.request.POST
        changes = services.assign_all(wanted, by=self.user) if confirmed else assigning.plan(wanted)
        needed = [change for change in changes if change.is_needed]
        counts = {"needed": len(needed), "unchanged": len(changes) - len(needed)}
        if confirmed:
            messages.success(
                self.request, "Assignments: {needed:,} recorded, {unchanged:,} unchanged.".format(**counts)
            )
            return redirect("resources")
        taken = sum(change.before is not None for change in needed)
        context = {**data, **counts, "form": form, "changes": changes, "taken": taken}
        return render(self.request, "registry/assign_preview.html", context)


class CoordinatorForm(ServiceForm):
    """A form for coordinators alone. Its `coordinator` field offers only those that the user acts for."""

    to: str  # what anyone else is told that they may not do

    def prepare(self) -> None:
        require_role(self.user, Role.COORDINATOR, to=self.to)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["coordinator"].limit_to(self.user)
        return form
