"""The case page, and the forms that record its steps."""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from itertools import groupby
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from audits.cases import step_fields
from audits.cases.models import Event
from audits.cases.proceedings import Offer, Proceeding, offers, proceeding_of
from audits.cases.selectors import lookups
from audits.cases.selectors.documents import produced_in
from audits.cases.selectors.histories import assessment_of, pack_of
from audits.cases.selectors.next_actions import next_actions_of
from audits.cases.services import consequences, recording
from audits.cases.services.pack_changes import newer_pack
from audits.cases.views.timeline import timeline
from compliance.accounts.models import User
from compliance.rulebook.selectors import citation
from compliance.web.forms import DateField, Form
from compliance.web.views import ServiceForm, user_of
from rules.dates import pacific
from rules.engine.pack import Pack
from rules.engine.standard import CLOSED, LATEST_STEP, MESSAGES, NOTE
from rules.engine.trace import FiredRule
from rules.errors import InputError
from rules.procedure.standing import check_role, order_refusals

# The history shows this many entries unfolded, and folds this many of a kind in a row.
_RECENT, _FOLDED = 10, 3


class AsOfForm(Form):
    as_of = DateField(label="As it stood at the end of", required=False)


def case_page(request: HttpRequest, pk: int) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    case = lookups.case_for(user, pk)
    form, as_of = AsOfForm(request.GET), None
    if form.is_valid() and (day := form.cleaned_data["as_of"]):
        if day < pacific.day_of(case.opened_at):
            form.add_error("as_of", "The case had not been opened by then.")
        elif day < pacific.day_of(now):
            as_of = pacific.end_of(day) - timedelta(seconds=1)
    moment = as_of or now
    assessment, proceeding = assessment_of(case, moment), proceeding_of(case)
    pack = assessment.history.pack
    events = lookups.events_for(user, case).filter(at__lte=moment).select_related("letter", "exhibit__document")
    counted = {event.sequence for event in assessment.history.events}
    entries = [
        {**_described(event, pack, proceeding), "struck": event.pk not in counted}
        for event in events.defer("assessment", "details").reverse()
    ]
    runs = _runs([entry for entry in entries if entry["event"].type not in (NOTE, *MESSAGES)])
    context = {
        "case": case,
        "pack": pack,
        "citation": citation(pack),
        "as_of": as_of,
        "as_of_form": form,
        "assessment": assessment,
        "status_label": pack.procedure.statuses[assessment.standing.status],
        "timeline": timeline(assessment),
        "suspended": assessment.suspension and assessment.suspension.active_at(moment),
        "fuel_documents": proceeding.fuel_documents,
        "documents": produced_in(case, as_of),
        "history": runs[:_RECENT],
        "earlier_history": runs[_RECENT:],
        "notes": [entry for entry in entries if entry["event"].type == NOTE],
        "exchange": [entry for entry in entries if entry["event"].type in MESSAGES],
        **proceeding.context(case, user, as_of),
    }
    if not as_of:
        context |= _steps(offers(case, user, assessment, context), user, proceeding, context)
        context["move"] = move = next_actions_of([case], now, first=user.role if user.is_coordinator else "")[0]
        context["is_your_move"] = move.falls_to(user)
        context["has_newer_rules"] = user.is_audit_staff and assessment.standing.status != CLOSED and newer_pack(case)
    return render(request, proceeding.template, context)


def _steps(offered: list[Offer], user: User, proceeding: Proceeding, page: Mapping[str, Any]) -> dict[str, Any]:
    formal = [step for step in offered if step.event not in (NOTE, *MESSAGES)]
    next_step = proceeding.next_step(user, page, formal)
    others = [step for step in formal if step != next_step]
    return {
        "next_step": next_step,
        "steps": [step for step in others if not (step.aside or step.by_letter)],
        "asides": [step for step in others if step.aside and not step.by_letter],
        "by_letter": [step for step in others if step.by_letter],
        "add_note": next((step for step in offered if step.event == NOTE), None),
        "write": next((step for step in offered if step.event in MESSAGES), None),
    }


def _runs(entries: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    """The entries one by one, except that many of a kind in a row stay together, to be folded."""
    runs = []
    for _, alike in groupby(entries, lambda entry: entry["event"].type):
        run = list(alike)
        runs += [run] if len(run) >= _FOLDED else [[entry] for entry in run]
    return runs


def _described(event: Event, pack: Pack, proceeding: Proceeding) -> dict[str, Any]:
    spec = pack.procedure.events[event.type]
    said = {
        step_fields.label_of(name, kind): kind.say(kind.read(event.data[name]))
        for name, kind in spec.fields.items()
        if name in event.data
    }
    named = {**proceeding.named(event.particulars), **said}
    return {"event": event, "label": spec.label, "said": named, "filename": event.particulars.get("filename")}


class StepForm(ServiceForm):
    """A form that records one event in a case."""

    kind = ""  # the only kind of case that the form serves, if it has one
    event: str
    service: Callable[..., object]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.case = lookups.case_for(self.user, kwargs["pk"], self.kind)
        return super().dispatch(request, *args, **kwargs)

    def prepare(self) -> None:
        lookups.require_step(self.case, self.event)
        check_role(pack_of(self.case), self.event, self.user.role)
        if self.request.method == "GET":  # a refusal of a POST comes back on the form, with what was typed
            self.check_open(timezone.now())

    def check_open(self, now: datetime) -> None:
        if fired := self.refusals(now):
            raise fired[0].refusal()

    def refusals(self, now: datetime) -> list[FiredRule]:
        assessment = assessment_of(self.case, now)
        return order_refusals(assessment.history.pack, self.event, assessment.standing.facts)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(case=self.case, back=self.case, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        type(self).service(self.case, by=self.user, **data)
        return self.case.get_absolute_url()


class PlainStep(StepForm):
    """Any step that its pack describes in full. Staff can preview it, and must if it mends an entry."""

    form_class = Form
    template_name = "cases/step.html"

    def prepare(self) -> None:
        self.event = self.kwargs["event"]
        self.spec = recording.plain_step(self.case, self.event)
        self.title = self.submit = self.spec.action or ""
        self.intro, self.success = self.spec.intro or "", f"Recorded: {self.spec.label}."
        super().prepare()

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields = step_fields.form_fields(self.spec, self.user)
        return form

    def get_initial(self) -> dict[str, Any]:
        return dict(proceeding_of(self.case).initial(self.case, self.event))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        pack, proceeding = pack_of(self.case), proceeding_of(self.case)
        struck = recording.mended_entry(self.case, self.event) if self.spec.voids == LATEST_STEP else None
        proposal = self.spec.seconds and lookups.events_for(self.user, self.case).filter(type=self.spec.seconds).last()
        answered = [proposal] if proposal else proceeding.answers(self.case, self.event)
        return super().get_context_data(
            spec=self.spec,
            decides=not self.user.is_coordinator and self.event not in (NOTE, *MESSAGES),
            struck=struck and _described(struck, pack, proceeding),
            answered=[_described(event, pack, proceeding) for event in answered],
            **kwargs,
        )

    def wants_preview(self) -> bool:
        must = self.spec.mends and self.spec.voids != LATEST_STEP and "confirm" not in self.request.POST
        return bool(must) or super().wants_preview()

    def preview_context(self, data: dict[str, Any]) -> dict[str, Any]:
        shown: dict[str, Any] = {}
        if not self.user.is_coordinator:
            shown["consequence"] = consequences.of_step(self.case, self.event, data, by=self.user)
        if self.spec.mends:
            shown["effects"] = recording.preview(self.case, self.event, by=self.user, data=data)
        return shown

    @transaction.atomic
    def perform(self, data: dict[str, Any]) -> str:
        if self.spec.voids == LATEST_STEP:
            recording.begin(self.case, self.event, by=self.user, now=None)
            latest = recording.mended_entry(self.case, self.event)
            if latest and self.request.POST.get("entry") != str(latest.pk):
                raise InputError("The case has changed since you opened this page. Check the step shown below.")
        recording.take_step(self.case, self.event, data, by=self.user, at=data.get("at"))
        return self.case.get_absolute_url()
