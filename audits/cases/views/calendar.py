from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from audits.cases.services import calendar_changes
from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.rulebook.models import CalendarChange
from compliance.rulebook.selectors import current_calendar
from compliance.web.forms import DateField, Form
from compliance.web.views import ServiceForm

_MOST_SHOWN = 500


def calendar(request: HttpRequest) -> HttpResponse:
    year = timezone.localdate().year
    holidays = sorted(item for item in current_calendar().holidays.items() if year <= item[0].year <= year + 1)
    return render(request, "cases/calendar.html", {"holidays": holidays, "changes": CalendarChange.objects.all()})


class CalendarForm(Form):
    day = DateField()
    is_holiday = forms.TypedChoiceField(
        label="Make it",
        choices=[("yes", "A holiday"), ("no", "A Business Day")],
        coerce=lambda choice: choice == "yes",
        widget=forms.RadioSelect,
    )
    reason = forms.CharField(max_length=200, help_text="For a holiday, this is the name that deadlines will show.")


class ChangeCalendar(ServiceForm):
    form_class = CalendarForm
    template_name = "cases/calendar_change.html"
    title = "Change the calendar"
    intro = "A new holiday extends the deadlines that run over it. Removing one never shortens a running deadline."
    submit = "Change the calendar"
    success = "The calendar is changed."

    def prepare(self) -> None:
        require_role(self.user, Role.ADMINISTRATOR, to="change the calendar")

    def preview_context(self, data: dict[str, Any]) -> dict[str, Any]:
        moved = calendar_changes.preview(**data, by=self.user)
        return {"moved": moved[:_MOST_SHOWN], "count": len(moved)}

    def perform(self, data: dict[str, Any]) -> str:
        calendar_changes.change_calendar(**data, by=self.user)
        return reverse("calendar")
