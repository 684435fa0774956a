from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from audits.cases.selectors.lookups import case_for
from audits.cases.views.case import StepForm
from audits.conduct import columns, forms
from audits.conduct.filters import ChargeFilter
from audits.conduct.models import Charge
from audits.conduct.selectors import lookups
from audits.conduct.selectors.sanctions import DETERMINED
from audits.conduct.services import determining, distributing, meter_data, opening, returning
from compliance.accounts.models import Role
from compliance.imports.views import TableUpload
from compliance.web import exports
from compliance.web.views import FilteredList, ServiceForm, paging, user_of


def take_up(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(opening.taking_up_url(case_for(user_of(request), pk), by=user_of(request)))


class Determine(StepForm):
    kind = opening.KIND
    event = DETERMINED
    service = determining.determine
    form_class = forms.DeterminationForm
    template_name = "conduct/determine.html"
    title = "Determine the sanction"
    submit = "Issue the determination"
    success = "The determination is issued."

    def get_initial(self) -> dict[str, Any]:
        said = self.case.events.filter(type__in=["results_notified", DETERMINED]).values_list("data", flat=True).last()
        return {name: (said or {}).get(name) for name in ("findings", "officer")}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        found = lookups.sanction_of(self.case, self.user)
        others = lookups.undetermined_beside(self.case, self.user)
        return super().get_context_data(sanction=found, others=others, **kwargs)


class _Upload(TableUpload):
    template_name = "conduct/upload.html"

    def data_of(self, form: forms.TableForm) -> dict[str, Any]:
        return form.arguments()


class EnterMeterData(_Upload, StepForm):
    event = meter_data.EVENT
    service = meter_data.enter
    form_class = forms.MeterDataForm
    title = submit = "Enter the meter data"
    intro = "Give each hour that was wrong. It is priced on the imported LMPs. A new table replaces the last."
    success = "The meter data is entered."


def meter_hours(request: HttpRequest, pk: int) -> FileResponse:
    case = lookups.conduct_case(user_of(request), pk)
    hours = lookups.priced_hours(case, user_of(request))
    return exports.download(f"{case}-hours", request.GET.get("export", "csv"), columns.HOURS, hours)


class ReturnAdjustment(_Upload):
    form_class = forms.SharesForm
    template_name = "conduct/give_back.html"
    title = submit = "Return the market adjustment"
    intro = (
        "List everyone who was charged Unaccounted for Energy in the Service Area while the meter data was wrong. Each "
        "share goes to settlement at once. A new table replaces the last, and only the differences are settled."
    )
    success = "The shares are among the lines for settlement."

    def prepare(self) -> None:
        self.case = lookups.conduct_case(self.user, self.kwargs["pk"])
        returning.require_returner(self.user)
        if self.request.method == "GET":
            returning.collected(self.case, timezone.now())

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(back=self.case, **kwargs)

    def preview_context(self, data: dict[str, Any]) -> dict[str, Any]:
        return {"lines": returning.rehearse(self.case, **data, by=self.user)}

    def perform(self, data: dict[str, Any]) -> str:
        returning.give_back(self.case, **data, by=self.user)
        return self.case.get_absolute_url()


class Charges(FilteredList[Charge]):
    template_name = "conduct/charges.html"
    filterset_class = ChargeFilter
    columns = columns.CHARGES

    def visible(self) -> QuerySet[Charge]:
        return lookups.charges_for(self.user)


def distributions(request: HttpRequest) -> HttpResponse:
    found = lookups.distributions_for(user_of(request)).defer("inputs")
    return render(request, "conduct/distributions.html", paging(request, found))


def distribution(request: HttpRequest, pk: int) -> HttpResponse:
    visible = lookups.distributions_for(user_of(request))
    found = get_object_or_404(visible, pk=pk)
    approved = visible.filter(approval__year=found.year).first()
    context = {"distribution": found, "approved": approved, "may_approve": user_of(request).role == Role.AUDIT_LEAD}
    return render(request, "conduct/distribution.html", context)


class Prepare(_Upload):
    form_class = forms.DistributionForm
    title = "Prepare a distribution"
    intro = "The table gives the Grid Management Charge (GMC) paid in the year. Nothing is paid until FERC approves."
    submit = "Work out the shares"

    def prepare(self) -> None:
        distributing.require_preparer(self.user)

    def get_initial(self) -> dict[str, Any]:
        return {"year": timezone.localdate().year - 1}

    def perform(self, data: dict[str, Any]) -> str:
        return distributing.prepare(**data, by=self.user).get_absolute_url()


class Approve(ServiceForm):
    form_class = forms.ApprovalForm
    template_name = "conduct/approve.html"
    title = submit = "Record FERC's approval"
    intro = "This sends each share to settlement. A year is distributed once."
    success = "The shares are among the charges for settlement."

    def prepare(self) -> None:
        self.distribution = get_object_or_404(lookups.distributions_for(self.user), pk=self.kwargs["pk"])
        distributing.require_approver(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(back=self.distribution, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        return distributing.approve(self.distribution, **data, by=self.user).get_absolute_url()
