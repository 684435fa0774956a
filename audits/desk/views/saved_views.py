from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from audits.desk import services
from audits.desk.models import LONGEST_NAME, SavedView
from compliance.web.buttons import pressed
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, user_of


class ViewForm(Form):
    name = forms.CharField(label="Name of the view", max_length=LONGEST_NAME)
    address = forms.CharField(widget=forms.HiddenInput, required=False)


class SaveView(ServiceForm):
    """A list holds this form itself. The page is seen only when what was sent is refused."""

    http_method_names = ["post"]
    form_class = ViewForm
    title, submit = "Save this view", "Save"

    def perform(self, data: dict[str, Any]) -> str:
        view = services.save_view(**data, by=self.user)
        self.success = f"Saved. “{view}” is in your menu."
        return view.address


@require_POST
def remove_view(request: HttpRequest) -> HttpResponse:
    view = get_object_or_404(SavedView, user=user_of(request), pk=pressed(request, "view")[1])
    services.remove_view(view)
    messages.success(request, f"“{view}” is no longer saved.")
    return redirect(view)
