"""The pages that describe a document again, replace it, withdraw it or take it back."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict
from django.utils.datastructures import MultiValueDict

from audits.cases.proceedings import proceeding_of
from audits.cases.selectors import documents
from audits.cases.selectors.documents import TAKEN_BACK
from audits.cases.selectors.support import support_in
from audits.cases.services import document_mending
from audits.cases.views.case import StepForm
from audits.cases.views.upload import TableStep
from compliance.evidence.descriptions import Description
from compliance.evidence.forms import DocumentFormSet, KeptFileField, LineForm, OriginForm, RequestsField
from compliance.evidence.lines import MAX_LINES
from compliance.evidence.services.intake import Upload
from compliance.evidence.services.locks import warn_of_locked
from compliance.web.forms import Form, TextField
from rules.engine.standard import DOCUMENT_DESCRIBED, DOCUMENT_TAKEN_BACK, DOCUMENT_WITHDRAWN

_Lines = forms.formset_factory(LineForm, extra=3, max_num=MAX_LINES, absolute_max=MAX_LINES, validate_max=True)


class ReasonForm(Form):
    reason = TextField(help_text="Audit staff read this.", widget=forms.Textarea({"rows": 2}))

    # A table of lines goes between these two.
    @property
    def first_fields(self) -> list[tuple[forms.BoundField, Any]]:
        return [(field, field.errors) for field in self if field.name != "reason"]

    @property
    def last_fields(self) -> list[tuple[forms.BoundField, Any]]:
        return [(self["reason"], self["reason"].errors)]


class DescribeForm(OriginForm, ReasonForm):
    requests = RequestsField(
        label="Requests that it supports",
        required=False,
        help_text="Their numbers, such as 12, 13. Leave this blank to let its gas days decide.",
    )
    field_order = [*OriginForm.base_fields, "requests"]

    def __init__(self, *, old: Description, fuel: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.old, self.lines = old, None
        if fuel:
            self.lines = _Lines(kwargs.get("data"), prefix="line", initial=[line.as_typed() for line in old.lines])
        else:
            for name in ("kind", "time_of_day", "requests"):
                del self.fields[name]

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.lines is None or self.lines.is_valid()])

    @property
    def description(self) -> Description:
        said = {name: self.cleaned_data.get(name, getattr(self.old, name)) for name in OriginForm.base_fields}
        return Description(**said, lines=self.old.lines if self.lines is None else tuple(f.line for f in self.lines))


class ReplaceForm(DescribeForm):
    file = KeptFileField(label="New file", max_length=255, error_messages={"required": "Choose the file."})
    field_order = ["file", *DescribeForm.field_order]


class ReplacementTable(DocumentFormSet):  # type: ignore[misc, valid-type]
    """The upload table for one file, with the reason why it replaces another."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.why = ReasonForm(initial={"reason": self.data.get("reason")}) if self.unfinished else ReasonForm(self.data)

    def clean(self) -> None:
        super().clean()
        if len(self._wanted()) > 1:
            raise forms.ValidationError("One file replaces a document. Leave the others out, and upload them later.")

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.why.is_valid()])


class _Mend(StepForm):
    form_class: Any = ReasonForm
    template_name = "cases/mend_document.html"
    verb = ""

    def prepare(self) -> None:
        super().prepare()
        self.produced = documents.find(self.case, self.kwargs["document_id"])
        self.title = f"{self.verb} {self.produced.document}"
        if self.request.method == "GET" and (why := document_mending.obstacle(self.case, self.produced, self.event)):
            raise document_mending.NotMendable(why)

    def data_of(self, form: Any) -> dict[str, Any]:
        return {"document": self.produced.document.pk, "reason": form.cleaned_data["reason"]}


class Withdraw(_Mend):
    event = DOCUMENT_WITHDRAWN
    service = document_mending.withdraw_document
    verb = "Withdraw"
    intro = "It will count for nothing in this case. It stays on the record, and audit staff can still open it."
    submit = "Withdraw it"
    success = "The document is withdrawn."


class TakeBack(_Mend):
    event = DOCUMENT_TAKEN_BACK
    service = document_mending.take_back_document
    verb = "Take back"
    intro = (
        "Nobody will be able to open the file in this case, and dossiers will leave it out. Its name and what you "
        "said of it stay on the record. Staff may already have read it."
    )
    submit = "Take it back"
    success = "The file is taken back."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        sha256, elsewhere = self.produced.document.sha256, documents.produced_elsewhere(self.case)
        also_in = (case for case, each in elsewhere if each.document.sha256 == sha256 and each.state != TAKEN_BACK)
        return super().get_context_data(also_in=list(dict.fromkeys(also_in)), **kwargs)


class Describe(_Mend):
    event = DOCUMENT_DESCRIBED
    service = document_mending.describe_document
    form_class: Any = DescribeForm
    verb = "Correct the description of"
    intro = "What you said before stays in the document's history."
    submit = "Save the description"
    success = "The description is changed."

    def get_initial(self) -> dict[str, Any]:
        return {**asdict(self.produced.description), "requests": ", ".join(map(str, sorted(self.produced.requests)))}

    def get_form_kwargs(self) -> dict[str, Any]:
        fuel = proceeding_of(self.case).fuel_documents
        return {**super().get_form_kwargs(), "old": self.produced.description, "fuel": fuel}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        support = support_in(self.case)
        return super().get_context_data(support=support, lacking=[each for each in support if each.lack], **kwargs)

    def data_of(self, form: Any) -> dict[str, Any]:
        requests = form.cleaned_data.get("requests", ())
        return {**super().data_of(form), "description": form.description, "requests": requests}


class _Replace(_Mend):
    event = DOCUMENT_WITHDRAWN
    verb = "Replace"
    submit = "Replace it"
    success = "The document is replaced."

    def perform(self, data: dict[str, Any]) -> str:
        warn_of_locked(self.request, [document_mending.replace_document(self.case, by=self.user, **data)])
        return self.case.get_absolute_url()


class _ReplaceFromTable(_Replace, TableStep):
    """Describes the new file from its own text, and not as the old one was described."""

    form_class = ReplacementTable
    template_name = "cases/replace_from_table.html"
    intro = (
        "The old file is withdrawn, and stays on the record. The service reads the new one and suggests its details."
    )

    def get_form_kwargs(self) -> dict[str, Any]:
        kwargs, sent = {**super().get_form_kwargs(), "tools": True, "user": self.user}, self.request.POST
        if "suggest" in sent:
            data = QueryDict("form-TOTAL_FORMS=1&form-INITIAL_FORMS=0&form-do=check", mutable=True)
            data["reason"] = sent.get("reason", "")
            data.update({f"form-0-{name}": sent.get(name, "") for name in ("file-kept", "requests")})
            kwargs |= {"data": data, "files": MultiValueDict({"form-0-file": self.request.FILES.getlist("file")})}
        return kwargs

    def data_of(self, form: Any) -> dict[str, Any]:
        return {**super().data_of(form.why), "upload": form.uploads()[0]}


class Replace(_Replace, Describe):
    form_class = ReplaceForm
    intro = "The old file is withdrawn, and stays on the record. Check that the description fits the new one."

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if proceeding_of(self.case).fuel_documents and {"suggest", "form-TOTAL_FORMS"} & request.POST.keys():
            return _ReplaceFromTable.as_view()(request, *args, **kwargs)
        return super().post(request, *args, **kwargs)

    def data_of(self, form: Any) -> dict[str, Any]:
        data = super().data_of(form)
        said, requests = data.pop("description"), data.pop("requests")
        origin = {name: getattr(said, name) for name in OriginForm.base_fields}
        upload = Upload(form.cleaned_data["file"], **origin, lines=said.lines, requests=requests)
        return {**data, "upload": upload}
