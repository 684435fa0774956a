import re
from contextlib import suppress
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from audits.request_audits.services import auditing, bulk
from compliance.web.api.fields import ID
from compliance.web.forms import Form, TextField
from compliance.web.statuses import status_of
from compliance.web.views import ServiceForm
from rules.errors import InputError

_MOST_TICKED = 50_000


class BulkForm(Form):
    message = TextField(label="Message to each coordinator", required=False)


class OpenAudits(ServiceForm):
    """A list posts what was ticked. This shows the cases that it would make, and opens them once confirmed."""

    form_class = BulkForm
    template_name = "request_audits/bulk.html"
    title = "Open audits"
    intro = "Each audit notifies its coordinator and starts its time to respond. The cases are assigned to you."
    submit = "Open the audits"

    def prepare(self) -> None:
        auditing.check_may_open(self.user)
        # One tick stands for all of a candidate's requests.
        ticks = self.request.POST.getlist("all") or self.request.POST.getlist("requests")
        if sum(tick.count(",") + 1 for tick in ticks) > _MOST_TICKED:
            raise InputError(f"Choose at most {_MOST_TICKED:,} requests at a time.")
        self.ids = {int(pk) for tick in ticks for pk in tick.split(",") if re.fullmatch(ID, pk)}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("audit-candidates")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        with suppress(InputError):  # `form_valid` reports it
            kwargs["groups"] = bulk.grouped(self.ids)
        return super().get_context_data(**kwargs)

    def form_valid(self, form: BulkForm) -> HttpResponse:
        try:
            if "confirm" not in self.request.POST:
                bulk.grouped(self.ids)
                return self.render_to_response(self.get_context_data(form=form))
            outcome = bulk.open_audits(self.ids, by=self.user, **form.cleaned_data)
        except InputError as error:
            return self.render_to_response(self.get_context_data(form=form, problem=error), status=status_of(error))
        return render(self.request, "request_audits/bulk_outcome.html", {"outcome": outcome})
