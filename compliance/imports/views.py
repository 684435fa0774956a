from datetime import date, datetime
from decimal import Decimal
from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.generic import ListView

from compliance.evidence.services import staging
from compliance.imports import needs, selectors, services
from compliance.imports.forms import ImportForm
from compliance.imports.kinds import Kind, all_kinds
from compliance.imports.models import Import
from compliance.imports.tables import columns, limits
from compliance.imports.tables.options import COLUMN
from compliance.imports.tables.report import TableError
from compliance.web.exports import text_download
from compliance.web.statuses import status_of
from compliance.web.views import ServiceForm, SignedIn, user_of
from rules import words
from rules.errors import InputError, Refusal


class ImportList(SignedIn, ListView[Import]):
    template_name = "imports/imports.html"
    paginate_by = 50

    def get_queryset(self) -> QuerySet[Import]:
        return selectors.imports_for(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        groups = needs.by_need(selectors.kinds_for(self.user))
        context = super().get_context_data(groups=groups, first=needs.FIRST, **kwargs)
        labels = {kind.name: kind.label for kind in all_kinds()}
        return context | {"history": [(labels.get(each.kind, each.kind), each) for each in context["object_list"]]}


class ImportFile(ServiceForm):
    """Previews a file, and imports it when the preview is confirmed."""

    max_file_bytes = limits.FILE_BYTES
    template_name = "imports/upload.html"
    form_class = ImportForm

    def prepare(self) -> None:
        self.kind = selectors.kind_for(self.user, self.kwargs["name"])
        self.title = f"Import: {self.kind.label}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"columns": self.kind.columns}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(kind=self.kind, **kwargs)

    def form_valid(self, form: ImportForm) -> HttpResponse:
        file = form.cleaned_data["file"]
        self.request.FILES.setdefault("file", file)  # so that a kept file is closed with the request
        try:
            if "change" in self.request.POST:
                self._offer_headings(form)
                return self.render_to_response(self.get_context_data(form=form, changing=True))
            if "confirm" not in self.request.POST:
                return self._preview(form)
            counts = services.import_file(self.kind, file, file.name, by=self.user, options=form.options()).counts
        except TableError as error:
            self._offer_headings(form)
            form.ask(remark.question for remark in error.errors.listed if remark.question)
            if file.size > limits.FILE_BYTES:  # showing the form again would keep a copy
                form = ImportForm(columns=self.kind.columns)
            context = self.get_context_data(form=form, faults=error.errors)
            return self.render_to_response(context, status=HTTPStatus.BAD_REQUEST)
        except (InputError, Refusal) as error:
            return self.render_to_response(self.get_context_data(form=form, problem=error), status=status_of(error))
        services.remember_headings(self.kind, file, file.name, form.options(), by=self.user)
        messages.success(self.request, f"{file.name} is imported: {counts}.")
        return redirect("imports")

    def _offer_headings(self, form: ImportForm) -> None:
        file = form.cleaned_data["file"]
        if layout := self.kind.layout_of(file, file.name, form.options()):
            form.offer(layout)

    def _preview(self, form: ImportForm) -> HttpResponse:
        file, remembered = form.cleaned_data["file"], {}
        if not form.says_headings:
            remembered = selectors.remembered_headings(self.user, self.kind, file, file.name, form.options())
            form.choose(remembered)
        result = services.rehearse_import(self.kind, file, file.name, by=self.user, options=form.options())
        names = result.sample.names
        context = {
            "kind": self.kind,
            "file": file,
            "result": result,
            "headings": form.options().headings.items(),
            "remembered": bool(remembered),
            "rows": [[_shown(values.get(name)) for name in names] for values in result.sample.first],
            "kept": form.cleaned_data | {"file": "", COLUMN: "", "file-kept": staging.stage(file)},
        }
        return render(self.request, "imports/preview.html", context)


def download_template(request: HttpRequest, name: str) -> HttpResponse:
    return template_response(selectors.kind_for(user_of(request), name))


def template_response(kind: Kind) -> HttpResponse:
    """Answer with a kind's CSV file to fill in."""
    return text_download(columns.template(kind.columns), f"{kind.name}.csv")


def _shown(value: object) -> str:
    """In full and in words, so that a misread date or number stands out."""
    match value:
        case None:
            return ""
        case bool():
            return "Yes" if value else "No"
        case datetime():
            return words.instant(value)
        case date():
            return words.day(value)
        case Decimal():
            return f"{value.normalize():,f}"
    return str(value)


class TableUpload(ServiceForm):
    """A form whose service reads a table. The table's faults come back on the form, with what would settle them."""

    def form_valid(self, form: ImportForm) -> HttpResponse:
        self.request.FILES.setdefault("file", form.cleaned_data["file"])  # so that a kept file is closed
        return super().form_valid(form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if isinstance(error := kwargs.get("problem"), TableError):
            kwargs["form"].ask(remark.question for remark in error.errors.listed if remark.question)
            kwargs |= {"problem": None, "faults": error.errors}
        return super().get_context_data(**kwargs)
