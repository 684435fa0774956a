from collections import Counter
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode

from audits.administration import forms
from audits.administration.filters import CoordinatorFilter
from audits.administration.selectors import people
from audits.administration.views.base import AdministratorForm
from compliance.accounts.models import Role
from compliance.registry import services as registry
from compliance.registry.models import Coordinator
from compliance.registry.selectors import assignments_on, coordinator_for
from compliance.web.views import FilteredList


class CoordinatorList(FilteredList[Coordinator]):
    template_name = "administration/coordinators.html"
    filterset_class = CoordinatorFilter

    def visible(self) -> QuerySet[Coordinator]:
        return people.coordinators_with_users(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        assigned = assignments_on(timezone.localdate()).filter(coordinator__in=list(context["object_list"]))
        resources = Counter(assigned.values_list("coordinator", flat=True))
        invited = Counter(people.invitations_for(self.user, timezone.now()).values_list("coordinator", flat=True))
        return context | {"rows": [(each, invited[each.pk], resources[each.pk]) for each in context["object_list"]]}


class _CoordinatorForm(AdministratorForm):
    above = ("people-coordinators", "Scheduling Coordinators")


class Add(_CoordinatorForm):
    form_class = forms.NewCoordinatorForm
    title = "Add a Scheduling Coordinator"
    submit = "Add the coordinator"
    success = "The coordinator is added. Now invite its first user, who then invites colleagues."

    def perform(self, data: dict[str, Any]) -> str:
        added = registry.add_coordinator(**data, by=self.user)
        return f"{reverse('people-invite')}?{urlencode({'role': Role.COORDINATOR, 'coordinator': str(added.pk)})}"


class Change(_CoordinatorForm):
    form_class = forms.CoordinatorDetailsForm
    intro = "Its ID cannot change, because stored decisions and bidding systems know it by that."
    success = "The coordinator is saved."

    def prepare(self) -> None:
        super().prepare()
        self.coordinator = coordinator_for(self.user, self.kwargs["code"])
        self.title = f"Change {self.coordinator}"

    def get_initial(self) -> dict[str, Any]:
        return {"name": self.coordinator.name, "email": self.coordinator.email}

    def perform(self, data: dict[str, Any]) -> str:
        registry.change_coordinator(self.coordinator, **data, by=self.user)
        return self.back
