"""Dismissing findings, and opening a case from them. The findings are named in the address, as `finding`."""

import re
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.generic import View

from audits.cases.views.opening import OpenCase
from audits.market_checks import selectors
from audits.market_checks.forms import DismissalForm
from audits.market_checks.services import reviewing
from compliance.accounts.models import Role
from compliance.rulebook.selectors import kinds_in_force
from compliance.web.api.fields import ID
from compliance.web.views import ServiceForm, SignedIn
from rules.engine.standard import OPENED
from rules.errors import InputError


class AboutFindings(SignedIn, View):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        selectors.require_reviewer(self.user)
        self.run = get_object_or_404(selectors.runs_for(self.user), pk=kwargs["pk"])
        self.ids = {int(each) for each in request.GET.getlist("finding") if re.fullmatch(ID, each)}
        try:
            self.findings = selectors.findings_to_review(self.user, self.ids)
        except InputError as error:
            messages.error(request, str(error))
            return redirect(self.run)
        self.extra_context: Any = {"back": self.run, "findings": self.findings}
        return super().dispatch(request, *args, **kwargs)


class Dismiss(AboutFindings, ServiceForm):
    template_name = "market_checks/review.html"
    form_class = DismissalForm
    title = submit = "Dismiss findings"
    success = "Dismissed."

    def perform(self, data: dict[str, Any]) -> str:
        reviewing.dismiss(self.ids, by=self.user, reason=data["reason"])
        return self.run.get_absolute_url()


class ChooseKind(AboutFindings):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        openings = ((pack, pack.procedure.events[OPENED]) for pack in kinds_in_force(timezone.localdate()))
        kinds = [(pack, spec) for pack, spec in openings if spec.action and self.user.role in spec.by]
        # What a coordinator may open too is an application, and seldom follows from a finding.
        kinds.sort(key=lambda kind: (kind[0].name != reviewing.INQUIRY, Role.COORDINATOR in kind[1].by))
        return render(request, "market_checks/kinds.html", {"kinds": kinds, **self.extra_context})


class OpenFromFindings(AboutFindings, OpenCase):
    template_name = "market_checks/review.html"

    def get_initial(self) -> dict[str, Any]:
        """Another kind's opening may be shown to the coordinator, so no working is put in it."""
        grounds = {"grounds": reviewing.summary(self.findings)} if self.pack.name == reviewing.INQUIRY else {}
        said = self.findings[0].inputs if len(self.findings) == 1 else {}
        return said | reviewing.parties(self.findings) | grounds

    def perform(self, data: dict[str, Any]) -> str:
        parties, at = (data.pop("coordinator"), data.pop("resource", None)), data.pop("at", None)
        return reviewing.open_case(self.ids, self.pack, *parties, by=self.user, data=data, at=at).get_absolute_url()
