"""The pages that put documents into a case."""

from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import messages
from django.core.files import File
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.datastructures import MultiValueDict

from audits.cases.models import Case
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors import documents
from audits.cases.selectors.support import support_in
from audits.cases.services import document_mending, recording
from audits.cases.views.case import StepForm
from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.evidence.forms import DocumentFormSet, PlainDocumentFormSet
from compliance.evidence.services import staging
from compliance.evidence.services.locks import warn_of_locked
from compliance.web.forms import Form
from compliance.web.statuses import Declined, status_of
from compliance.web.views import paging
from rules.engine.standard import DOCUMENT_ADDED


def start_with(file: "File[Any]", case: Case, request: HttpRequest) -> HttpResponse:
    """Send the user to the case's upload table, with this file in it."""
    request.session[_handed(case)] = staging.stage(file)
    return redirect("case-upload", case.pk)


def _handed(case: Case) -> str:
    return f"file-for-case-{case.pk}"


class TableStep(StepForm):
    """A step whose form is the upload table, which comes back with no error while it is being filled in."""

    def get_initial(self) -> Any:
        return []

    def form_invalid(self, form: Any) -> HttpResponse:
        if form.problems:
            context = self.get_context_data(form=form, invalid=True)
            return self.render_to_response(context, status=status_of(form.problems[0]))
        if form.unfinished:
            return self.render_to_response(self.get_context_data(form=form))
        return super().form_invalid(form)


class Upload(TableStep):
    event = DOCUMENT_ADDED
    template_name = "cases/upload.html"
    title = "Upload documents"
    intro = "Uploading is not a formal step, and meets no deadline."
    submit = "Upload"
    success = "The documents are stored."

    def prepare(self) -> None:
        super().prepare()
        self.form_class: Any = PlainDocumentFormSet
        if proceeding_of(self.case).fuel_documents:
            self.form_class = DocumentFormSet
            self.intro = (
                "Uploading does not submit your response. Each quote, invoice or bid needs its date, gas days and "
                "price. The service reads your files and suggests them."
            )

    def get_form_kwargs(self) -> dict[str, Any]:
        kwargs = {**super().get_form_kwargs(), "tools": True, "user": self.user}
        if self.request.method == "GET" and (ticket := self.request.session.pop(_handed(self.case), None)):
            data = QueryDict("form-TOTAL_FORMS=0&form-INITIAL_FORMS=0&form-do=check", mutable=True)
            data["form-several-kept"] = ticket
            kwargs |= {"data": data, "files": MultiValueDict()}
        return kwargs

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        with suppress(Declined):  # a file cannot be read, and the form says so
            uploads = context["form"].uploads() if context["form"].is_bound else ()
            context["support"] = support_in(self.case, uploads)
            context["lacking"] = [each for each in context["support"] if each.lack]
            context["repeats"] = recording.repeats_in(self.case, uploads, by=self.user) if uploads else []
        return context

    def data_of(self, form: Any) -> dict[str, Any]:
        self.notes = form.table.notes
        return {"uploads": form.uploads()}

    def perform(self, data: dict[str, Any]) -> str:
        repeats = recording.repeats_in(self.case, by=self.user, **data)
        warn_of_locked(self.request, recording.add_documents(self.case, by=self.user, **data))
        for repeat in repeats:
            messages.warning(self.request, repeat)
        self.success = " ".join([self.success, *self.notes])
        support = support_in(self.case)
        if lacking := sum(bool(each.lack) for each in support):
            said = f"Requests that still lack support: {lacking} of {len(support)}. The upload page lists them."
            messages.warning(self.request, said)
        return self.case.get_absolute_url()


class ReuseForm(Form):
    documents = forms.TypedMultipleChoiceField(coerce=int, error_messages={"required": "Choose at least one document."})


class Reuse(StepForm):
    event = DOCUMENT_ADDED
    service = document_mending.reuse_documents
    form_class = ReuseForm
    template_name = "cases/reuse.html"
    title = "Use documents from your other cases"
    intro = "Each comes with its description. Whatever you then do with it here changes no other case."
    submit = "Use them in this case"
    success = "The documents are in this case too."

    def prepare(self) -> None:
        super().prepare()
        require_role(self.user, Role.COORDINATOR, to="use a document from another case")
        self.offered = documents.reusable_in(self.case)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["documents"].choices = [(each.document.pk, each.document) for _, each in self.offered]
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        sought = self.request.GET.get("find", "").strip()
        found = [pair for pair in self.offered if sought.casefold() in f"{pair[0]} {pair[1].document}".casefold()]
        return super().get_context_data(find=sought, **paging(self.request, found), **kwargs)

    def data_of(self, form: Any) -> dict[str, Any]:
        return {"chosen": form.cleaned_data["documents"]}
