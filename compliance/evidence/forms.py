from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.core.files import File
from django.forms.formsets import DELETION_FIELD_NAME
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict

from compliance.accounts.models import User
from compliance.evidence import content, description_tables
from compliance.evidence.lines import BASES, COMMODITY, MAX_HUB, PriceLine
from compliance.evidence.models import DocumentKind
from compliance.evidence.services import staging, unpacking
from compliance.evidence.services.intake import Upload
from compliance.evidence.views.suggested_rows import SUGGESTED, TICKET, entries_in
from compliance.evidence.views.upload_table import MAX_ROWS, OF_A_LINE, UploadTable
from compliance.extraction.offers import Offer
from compliance.web.forms import DateField, Form, PriceField, TimeField
from compliance.web.limits import MAX_DOCUMENTS, megabytes
from compliance.web.statuses import Declined
from rules.errors import InputError

CONFIRMATION = "I have checked the suggested values against the documents"
UNCONFIRMED = "Some values were suggested by the service. Check them, and tick the box that says that you have."


class Suggestible(Form):
    """A form whose entries may have been suggested. Those are marked until they are changed."""

    @property
    def suggested(self) -> str:
        return str(self.data.get(self.add_prefix(SUGGESTED), ""))

    @property
    def marked(self) -> list[str]:
        entries = entries_in(self.suggested).items()
        return [
            name for name, value in entries if name in self.fields and self.data.get(self.add_prefix(name)) == value
        ]

    def mark(self) -> None:
        for name in self.marked:
            attrs = self.fields[name].widget.attrs
            attrs.update({"class": f"{attrs.get('class', '')} suggested".strip(), "title": "Suggested"})


class KeptFileInput(forms.FileInput):
    """A browser empties a file input when a form comes back, so the file is kept and a ticket is shown instead."""

    template_name = "evidence/kept_file_input.html"

    def value_from_datadict(self, data: Mapping[str, Any], files: MultiValueDict[str, Any], name: str) -> Any:
        return files.get(name) or staging.collect(data.get(f"{name}-kept", ""))

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if isinstance(value, File) and value.size:
            try:
                context["kept"] = {"name": value.name, "ticket": staging.stage(value)}
                context["widget"]["attrs"].pop("required", None)
            except Declined:
                context["not_kept"] = value.name
        return context


class KeptFileField(forms.FileField):
    widget = KeptFileInput

    def bound_data(self, data: Any, initial: Any) -> Any:
        return data


class _FileInRow(KeptFileInput):
    template_name = "evidence/file_in_row.html"


class RequestsField(forms.CharField):
    """Request numbers, such as "12, 13"."""

    def clean(self, value: Any) -> list[int]:
        try:
            return description_tables.request_ids(super().clean(value))
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class OriginForm(Form):
    """What a document is, and when it was made."""

    kind = forms.ChoiceField(
        choices=[("", "Choose a kind"), *DocumentKind.choices],
        error_messages={"required": "Say what kind of document this is."},
    )
    dated = DateField(label="Date made", required=False)
    time_of_day = TimeField(label="Time made (Pacific)", required=False)


class DescriptionForm(OriginForm):
    """What a coordinator says of a document with one line."""

    gas_day = DateField(required=False)
    last_gas_day = DateField(label="Last day, if it prices a run of days", required=False)
    price = PriceField(label="Price ($/MMBtu)", required=False)
    excludes_transport = forms.TypedChoiceField(
        label="The price is",
        choices=[("", "Delivered, with transport"), ("yes", "For the commodity alone")],
        coerce=bool,
        empty_value=False,  # type: ignore[arg-type]
        required=False,
    )


class LineFields(Form):
    gas_day = DateField(required=False)
    last_gas_day = DateField(label="Last day", required=False)
    price = PriceField(label="Price ($/MMBtu)", required=False)
    basis = forms.ChoiceField(choices=[("", "Not stated"), *BASES], required=False)
    hub = forms.CharField(max_length=MAX_HUB, required=False)
    volume = PriceField(label="Volume (MMBtu)", min_value=Decimal(0), required=False)

    @property
    def line(self) -> PriceLine:
        return PriceLine(**{name: self.cleaned_data[name] for name in OF_A_LINE if name in self.cleaned_data})

    def clean(self) -> None:
        try:
            if not self.has_error("gas_day"):
                self.line.check()
        except InputError as error:
            self.add_error("last_gas_day", str(error))


class LineForm(LineFields):
    """One row of a table of lines."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():  # a cell has no room for a label
            field.widget.attrs["aria-label"] = field.label or name.replace("_", " ").capitalize()


class DocumentForm(OriginForm, LineForm, Suggestible):
    """A row of the upload table. One that `continues` is a further line of the file above."""

    file = KeptFileField(max_length=255, widget=_FileInRow, error_messages={"required": "Choose the file."})
    requests = RequestsField(required=False, max_length=2000)
    field_order = ["file", *OriginForm.base_fields, *OF_A_LINE]

    def __init__(self, *args: Any, continues: bool = False, linked: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.continues = continues
        self.columns = [name for name in self.fields if name != "file" and (linked or name != "requests")]
        wanted = {"file", *(OF_A_LINE if continues else self.columns)}
        self.fields = {name: field for name, field in self.fields.items() if name in wanted}
        if self.data.get(self.add_prefix("excludes_transport")):  # the older name for this basis
            self.data = {**dict(self.data.items()), self.add_prefix("basis"): COMMODITY}
        self.mark()

    @property
    def ticket(self) -> str:
        return str(self.data.get(self.add_prefix(TICKET), ""))

    @property
    def cells(self) -> list[tuple[str, forms.BoundField | None]]:
        return [(name, self[name] if name in self.fields else None) for name in self.columns]

    @property
    def is_left_out(self) -> bool:
        return bool(self.data.get(self.add_prefix(DELETION_FIELD_NAME)))


class PlainDocumentForm(DocumentForm):
    """For a case that is not about fuel."""

    kind = time_of_day = gas_day = last_gas_day = price = basis = hub = volume = requests = None  # type: ignore[assignment]


class _Documents(forms.BaseFormSet[DocumentForm]):
    """The upload table. Files chosen together, in the field `several`, are given a row each.

    With `tools` it has the buttons that change the table without uploading it, and links to requests. With a
    `user`, it suggests what each file says.
    """

    template_name = "evidence/documents_form.html"
    default_error_messages = {"too_many_forms": "Send at most %(num)d rows at a time."}
    form: type[DocumentForm]

    def __init__(
        self, data: Any = None, files: Any = None, *, tools: bool = False, user: User | None = None, **kwargs: Any
    ) -> None:
        super().__init__(data, files, **kwargs)
        self.tools, self.table = tools, None
        self.user = user if "price" in self.form.base_fields else None
        if isinstance(data, QueryDict) and files is not None:
            self.table = UploadTable(data, files, str(self.prefix), self.form(linked=tools).columns, self.user)
            self.data, self.files = self.table.data, self.table.files

    @property
    def problems(self) -> list[InputError]:
        return self.table.problems if self.table else []

    @property
    def unfinished(self) -> bool:
        """The user has not yet had the chance to describe every file, so a blank is no mistake."""
        return bool(self.table and (self.table.asked or (self.tools and self.table.just_chosen)))

    @property
    def needs_confirming(self) -> bool:
        return self.is_bound and any(row.marked for rows in self._wanted() for row in rows)

    @property
    def is_confirmed(self) -> bool:
        return bool(self.data.get(self.add_prefix("confirmed")))

    def _offer(self, row: DocumentForm) -> Offer | None:
        return self.table.offers.get(row.ticket) if self.table and row.ticket else None

    def _shown(self) -> list[dict[str, Any]]:
        """Each row. The last of a file's rows also has what was read of the file, and whether that has been shown."""
        shown: list[dict[str, Any]] = []
        for row in self:
            if row.continues:
                shown.append({"row": row, "read": shown[-1].pop("read")})
            else:
                ticket, offer = staging.read_ticket(row.ticket), self._offer(row)
                is_shown = offer and row.suggested and offer.extraction.is_read
                shown.append(
                    {"row": row, "read": ticket and offer and {"key": ticket.key, "offer": is_shown and offer}}
                )
        return shown

    @cached_property
    def for_all(self) -> DocumentForm:
        """Its entries are copied to the rows, and judged there."""
        prefix = self.add_prefix("all")
        typed = {name: self.data.get(f"{prefix}-{name}") for name in self.form.base_fields if name != "file"}
        form = self.form(prefix=prefix, initial=typed, linked=self.tools, use_required_attribute=False)
        for field in form.fields.values():
            field.widget.attrs["aria-label"] += " for all"
        return form

    def get_context(self) -> dict[str, Any]:
        limit = settings.MAX_UPLOAD_BYTES
        return {
            **super().get_context(),
            "shown": self._shown(),
            "confirmation": CONFIRMATION,
            "most_rows": MAX_ROWS,
            "of_a_line": " ".join(OF_A_LINE),
            "accepted": content.ACCEPTED,
            "most_bytes": limit,
            "most_documents": MAX_DOCUMENTS,
            "limit": megabytes(limit),
            "unpacked_limit": megabytes(unpacking.MAX_UNPACKED_BYTES),
            "differing": [
                (self.for_all[name].label, count)
                for name, count in (self.table.differing if self.table else {}).items()
            ],
            "kept_sheet": self.table and staging.name_of(self.table.sheet_ticket),
        }

    def get_form_kwargs(self, index: int | None) -> dict[str, Any]:
        ticket, above = (self.data.get(f"{self.prefix}-{(index or 0) - back}-{TICKET}") for back in (0, 1))
        return {"linked": self.tools, "continues": bool(index and ticket and ticket == above)}

    def add_fields(self, form: DocumentForm, index: int | None) -> None:
        super().add_fields(form, index)
        leave_out = "Leave this line out" if form.continues else "Leave this document out"
        form.fields[DELETION_FIELD_NAME].widget.attrs["aria-label"] = leave_out
        if not (form.is_bound and form.has_changed()):
            del form.fields[DELETION_FIELD_NAME]
        if self.table and index is not None and index == self.table.focus and "gas_day" in form.fields:
            form.fields["gas_day"].widget.attrs["autofocus"] = True

    def _wanted(self) -> list[list[DocumentForm]]:
        """The rows of each file."""
        groups: list[list[DocumentForm]] = []
        for form in self:
            if not form.continues:
                groups.append([form])
            elif not form.is_left_out:
                groups[-1].append(form)
        return [rows for rows in groups if rows[0].has_changed() and not rows[0].is_left_out]

    def clean(self) -> None:
        if self.problems:
            raise forms.ValidationError(list(dict.fromkeys(map(str, self.problems))))
        if not (count := len(self._wanted())):
            raise forms.ValidationError("Choose at least one file.")
        if count > MAX_DOCUMENTS:
            raise forms.ValidationError(f"Send at most {MAX_DOCUMENTS} documents at a time. Leave some out for now.")
        if self.needs_confirming and not self.is_confirmed:
            raise forms.ValidationError(UNCONFIRMED)

    def is_valid(self) -> bool:
        return super().is_valid() and not (self.table and self.table.asked)

    def uploads(self) -> list[Upload]:
        """The files whose rows have no mistake."""
        uploads = []
        for rows in self._wanted():
            if all(row.is_valid() for row in rows):
                whole = ("file", *OriginForm.base_fields, "requests")
                said = {name: value for name, value in rows[0].cleaned_data.items() if name in whole}
                if rows[0].suggested and (offer := self._offer(rows[0])):
                    said["suggested"] = offer.record
                uploads.append(Upload(**{"kind": DocumentKind.OTHER, **said}, lines=[row.line for row in rows]))
        return uploads


DocumentFormSet, PlainDocumentFormSet = (
    forms.formset_factory(
        form, _Documents, extra=3, max_num=MAX_ROWS, absolute_max=2 * MAX_ROWS, validate_max=True, can_delete=True
    )
    for form in (DocumentForm, PlainDocumentForm)
)
