"""Choosing a kind of case, and opening one that its pack describes."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from audits.cases import step_fields
from audits.cases.proceedings import openings
from audits.cases.services import opening
from compliance.registry.forms import CoordinatorField, ResourceField
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, user_of
from rules.engine.standard import OPENED
from rules.procedure.standing import check_role


def kinds_page(request: HttpRequest) -> HttpResponse:
    return render(request, "cases/kinds.html", {"openings": openings(user_of(request), timezone.localdate())})


class OpenCase(ServiceForm):
    form_class = Form
    template_name = "cases/open.html"

    def prepare(self) -> None:
        self.pack = opening.plain_kind(self.kwargs["kind"], timezone.localdate())
        check_role(self.pack, OPENED, self.user.role)
        self.spec = self.pack.procedure.events[OPENED]
        self.title = self.submit = self.spec.action or ""
        self.intro, self.success = self.spec.intro or "", f"Recorded: {self.spec.label}."

    def get_initial(self) -> dict[str, Any]:
        """Another page may link here with what it already knows."""
        return self.request.GET.dict()

    def get_form(self, form_class: Any = None) -> Any:
        form, needs = super().get_form(), self.pack.procedure.resource
        coordinator = CoordinatorField(to_field_name="code", required=self.user.is_coordinator or needs == "none")
        if self.user.is_coordinator:
            coordinator.limit_to(self.user)
        else:
            coordinator.empty_label = "Choose one" if needs == "none" else "That of the resource"
        form.fields = {"coordinator": coordinator}
        if needs != "none":
            label = "Resource ID" + " (optional)" * (needs == "optional")
            form.fields["resource"] = ResourceField(label=label, required=needs == "required")
        form.fields |= step_fields.form_fields(self.spec, self.user)
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(pack=self.pack, spec=self.spec, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        parties, at = (data.pop("coordinator"), data.pop("resource", None)), data.pop("at", None)
        case = opening.open_plain(self.pack, *parties, by=self.user, data=data, at=at)
        return case.get_absolute_url()
