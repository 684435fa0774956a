from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from audits.uplift import services
from audits.uplift.reading import days_in
from audits.uplift.selectors import studies
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role
from compliance.imports.forms import ImportForm
from compliance.imports.tables.report import TableError
from compliance.rulebook.selectors import pack_in_force
from compliance.web.views import ServiceForm, user_of
from rules.errors import InputError
from rules.uplift import other_bids
from rules.uplift.inputs import UpliftFile
from rules.uplift.recovery import PACK
from rules.uplift.timeline import day_of


class IntervalsForm(ImportForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].label = "File of intervals"
        self.fields[
            "file"
        ].help_text = "A table, as CSV or a workbook, or a JSON or YAML file as for the uplift command."


class IntervalsPage(ServiceForm):
    form_class = IntervalsForm

    def data_of(self, form: IntervalsForm) -> list[UpliftFile]:
        file = form.cleaned_data["file"]
        try:
            return days_in(file, file.name, form.options())
        except TableError as error:
            form.ask(each.question for each in error.errors.listed if each.question)
            raise


class Calculator(IntervalsPage):
    template_name = "uplift/calculator.html"
    title = "Uplift calculator"
    submit = "Work it out"

    def prepare(self) -> None:
        require_role(self.user, *AUDIT_STAFF, Role.COORDINATOR, to="work out uplift")

    def wants_preview(self) -> bool:
        return True

    def preview_context(self, data: Any) -> dict[str, Any]:
        file, *others = data
        if others:
            advice = "Give one at a time. Audit staff can run the Bid Cost Recovery check on a whole table."
            raise InputError(f"The table has several resources or days. {advice}")
        return {"study": other_bids.study(file, pack_in_force(PACK, day_of(file))), "resource": file.resource}


class CaseUplift(IntervalsPage):
    template_name = "uplift/case.html"
    title = "Bid Cost Recovery"
    submit = "Work it out and keep it"
    success = "The uplift is worked out, and sealed with the case."

    def prepare(self) -> None:
        self.case = studies.case_to_study(self.user, self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(back=self.case, standing=studies.standing_of(self.case), **kwargs)

    def perform(self, data: Any) -> str:
        made = services.record_studies(self.case, data, by=self.user)
        return made[0].get_absolute_url() if len(made) == 1 else reverse("uplift-case", args=[self.case.pk])


def study(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    case = studies.case_to_study(user_of(request), pk)
    stored, worked = studies.study_in(case, number)
    context = {"case": case, "stored": stored, "study": worked, "counts": stored in studies.standing_of(case).current}
    return render(request, "uplift/study.html", context)
