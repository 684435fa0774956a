"""Choosing a check, running it, and reviewing what it found."""

import re
from http import HTTPStatus
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.generic import View
from rest_framework.request import Request

from audits.cases.views.opening import OpenCase
from audits.market_checks import presentation, selectors
from audits.market_checks.descriptions import describe
from audits.market_checks.filters import FindingFilter, RunFilter
from audits.market_checks.forms import DismissalForm, RunForm
from audits.market_checks.models import VERDICTS, Finding, Run
from audits.market_checks.services import reviewing, running
from audits.market_checks.services.spool import COMPLIANT_KEPT
from audits.market_checks.services.tables import check_headings
from compliance.accounts.models import Role
from compliance.evidence.services import serving
from compliance.imports.tables import limits
from compliance.imports.tables.options import Options
from compliance.imports.views import TableUpload
from compliance.rulebook.selectors import kinds_in_force
from compliance.web.api.fields import ID
from compliance.web.views import FilteredList, ServiceForm, SignedIn, user_of
from rules import words
from rules.engine.standard import OPENED
from rules.errors import InputError

_TOTALS_SHOWN = 500
_ASKED_BYTES = 16 * limits.MB  # opening a larger workbook would hold up the page


def checks_page(request: HttpRequest) -> HttpResponse:
    checks = selectors.checks_for(user_of(request))
    topics = [(topic, list(map(describe, group))) for topic, group in groupby(checks, lambda check: check.topic)]
    return render(request, "market_checks/checks.html", {"topics": topics})


def sample(request: HttpRequest | Request, name: str) -> FileResponse:
    """Send a check's sample table as a CSV file."""
    path = selectors.check_at(user_of(request), name).sample()
    return FileResponse(path.open("rb"), as_attachment=True, filename=f"{name}.csv", content_type="text/csv")


def run_file(request: HttpRequest | Request, pk: int | str) -> FileResponse:
    """Send the file that a run screened."""
    run = get_object_or_404(selectors.runs_for(user_of(request)), pk=pk)
    if run.coordinator is None:
        return serving.download(run, of=run, by=user_of(request))
    serving.require_released(run)
    # Not logged, since staff read the log.
    said: dict[str, Any] = {"content_type": "application/octet-stream", "headers": serving.INERT}
    return FileResponse(serving.open_stored(run), as_attachment=True, filename=run.filename, **said)


class StartRun(TableUpload):
    template_name = "market_checks/start.html"
    form_class = RunForm
    max_file_bytes = limits.FILE_BYTES

    def prepare(self) -> None:
        self.check = selectors.check_at(self.user, self.kwargs["name"])
        self.title = self.check.title

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"check": self.check, "user": self.user}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(check=describe(self.check), **kwargs)

    def data_of(self, form: RunForm) -> RunForm:
        return form

    def perform(self, data: RunForm) -> str:
        said = data.cleaned_data
        code = said["coordinator"].code if "coordinator" in said else None
        if running.AT_ONCE_BYTES < said["file"].size <= _ASKED_BYTES:  # the worker could not ask
            check_headings(self.check, said["file"], said["file"].name, Options.chosen(said))
        run = running.start(
            self.check.name, said["file"], by=self.user, settings=data.settings(), options=said, coordinator=code
        )
        return run.get_absolute_url()


class RunList(FilteredList[Run]):
    template_name = "market_checks/runs.html"
    filterset_class = RunFilter

    def visible(self) -> QuerySet[Run]:
        return selectors.runs_for(self.user).defer("outcome__totals", "outcome__remarks", "outcome__packs")


class RunPage(FilteredList[Finding]):
    template_name = "market_checks/run.html"
    filterset_class = FindingFilter

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.run = get_object_or_404(selectors.runs_for(self.user), pk=kwargs["pk"])
        if self.run.status != Run.Status.FINISHED:
            status = HTTPStatus.CONFLICT if "export" in request.GET else HTTPStatus.OK
            return render(request, "market_checks/unfinished.html", self._about(), status=status)
        self.columns = presentation.export_columns(self.run)
        return super().get(request, *args, **kwargs)

    def visible(self) -> QuerySet[Finding]:
        return selectors.findings_for(self.user).filter(run=self.run)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context, about, outcome = super().get_context_data(**kwargs), self.run.description, self.run.outcome
        if self.user.is_coordinator:
            del self.filterset.form.fields["state"]
        findings = list(context["object_list"])
        outputs = [each for each in about["outputs"] if any(f.result[each["name"]] is not None for f in findings)]
        rows = [
            {
                "finding": finding,
                "badge": presentation.verdict_badge(finding.verdict),
                "cells": [presentation.shown(field, finding.result) for field in outputs],
                "state": presentation.state_label(finding),
            }
            for finding in findings
        ]
        totals = [[presentation.shown(f, line) for f in about["totals"]] for line in outcome.totals[:_TOTALS_SHOWN]]
        counts = [(verdict, text, count) for verdict, text in VERDICTS if (count := outcome.counts[verdict])]
        kept = COMPLIANT_KEPT if outcome.kept < sum(outcome.counts.values()) else None
        return context | self._about() | {"rows": rows, "totals": totals, "counts": counts, "compliant_kept": kept}

    def _about(self) -> dict[str, Any]:
        run = self.run
        settings = [(presentation.label({"name": name}), value) for name, value in run.settings.items()]
        for name, heading in Options.chosen(run.options).headings.items():
            settings.append((f"Column for {words.name(name)}", heading or "None"))
        faults = None if run.waiting else {"listed": run.outcome.errors, "count": run.outcome.error_count}
        if faults:
            faults["unlisted"] = faults["count"] - len(faults["listed"])
        return {"run": run, "settings": settings, "faults": faults}


def finding_page(request: HttpRequest, pk: int) -> HttpResponse:
    finding = get_object_or_404(selectors.findings_for(user_of(request)), pk=pk)
    about = finding.run.description
    context = {
        "finding": finding,
        "run": finding.run,
        "verdict": presentation.verdict_badge(finding.verdict),
        "outputs": presentation.facts(about["outputs"], finding.result),
        "inputs": presentation.facts((each for each in about["columns"] if each["name"] != "id"), finding.inputs),
    }
    return render(request, "market_checks/finding.html", context)


class AboutFindings(SignedIn, View):
    """A page about the findings that its address names, as `finding`."""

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
