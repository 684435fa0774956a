from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from audits.administration.selectors.people import require_administrator
from compliance.web.forms import Form
from compliance.web.views import ServiceForm


class AdministratorForm(ServiceForm):
    """A form for administrators alone, which leads back to the page above it."""

    form_class: Any = Form
    template_name = "administration/form.html"
    above = ("people", "Users")  # a URL's name, and its label

    def prepare(self) -> None:
        require_administrator(self.user)
        self.back, self.back_label = reverse(self.above[0]), self.above[1]


class LinkMaker(AdministratorForm):
    """A form whose service mails a link, or else returns it. No page can show that link again, so nothing redirects."""

    passed_on: dict[str, Any] | None = None

    def pass_on(self, path: str | None, **context: Any) -> None:
        if path:
            self.passed_on, self.success = {"link": f"{settings.BASE_URL}{path}", **context}, ""

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        if self.passed_on:
            return render(self.request, "administration/link.html", {"view": self, **self.passed_on})
        return response
