"""The task list, and the tasks that have no page elsewhere."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from audits.administration import forms
from audits.administration.models import CalendarCheck
from audits.administration.selectors import setup
from audits.administration.services import setup as services
from audits.administration.views.base import AdministratorForm
from compliance.registry import services as registry
from compliance.registry.models import Organisation
from compliance.rulebook.selectors import current_calendar
from compliance.web.views import user_of


def task_list(request: HttpRequest) -> HttpResponse:
    tasks = services.review_tasks(by=user_of(request), now=timezone.now())
    context = {"progress": setup.Progress(tasks), "finished_at": setup.finished_at()}
    return render(request, "administration/setup.html", context)


class _Step(AdministratorForm):
    above = ("setup", "Set-up")


class Letterhead(_Step):
    form_class = forms.OrganisationForm
    title = "Organisation and letterhead"
    intro = "These head each letter and dossier from now on. Those already issued stay as they are."
    success = "The letterhead is saved."

    def get_initial(self) -> dict[str, Any]:
        return dict(Organisation.objects.values("name", "office", "address").first() or {})

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["office"].help_text = format_html("If this is empty, letters say “{}”.", settings.ISSUING_OFFICE)
        return form

    def perform(self, data: dict[str, Any]) -> str:
        registry.set_organisation(**data, by=self.user)
        return self.back


class MailTest(_Step):
    template_name = "administration/mail.html"
    title = submit = "Send a test mail"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        facts = {"sender": settings.DEFAULT_FROM_EMAIL, "base_url": settings.BASE_URL, "folder": setup.mail_folder()}
        return super().get_context_data(latest=setup.test_mails().first(), **facts, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        services.send_test_mail(by=self.user, now=timezone.now())
        return reverse("setup-mail")


class ConfirmCalendar(_Step):
    template_name = "administration/calendar.html"
    title = "Check the calendar"
    submit = "These holidays are right"
    success = "The calendar is confirmed."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        year = timezone.localdate().year
        holidays = sorted(item for item in current_calendar().holidays.items() if year <= item[0].year <= year + 1)
        return super().get_context_data(holidays=holidays, latest=CalendarCheck.objects.first(), **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        services.confirm_calendar(by=self.user, now=timezone.now())
        return self.back
