from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from audits.amendments import forms, selectors
from audits.cases.services import pack_changes
from audits.cases.views.case import StepForm
from compliance.web.views import paging, user_of
from rules.engine.standard import PACK_CHANGED
from rules.errors import InputError


def cases(request: HttpRequest) -> HttpResponse:
    found = selectors.cases_on_earlier_rules(user_of(request), timezone.now())
    return render(request, "amendments/cases.html", paging(request, found))


class ChangePack(StepForm):
    event = PACK_CHANGED
    form_class = forms.PackChangeForm
    template_name = "amendments/change_pack.html"
    title = submit = "Move to the current rules"
    success = "The case now follows the current rules."
    service = pack_changes.change_pack

    def data_of(self, form: Any) -> Any:
        """The digest is no field of the form, so that a page shown again names the rules that it now shows."""
        return {**form.cleaned_data, "pack": self.request.POST.get("pack", "")}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        try:
            kwargs["preview"] = pack_changes.preview(self.case, timezone.now())
        except InputError as error:
            kwargs["obstacle"] = error
        return super().get_context_data(**kwargs)
