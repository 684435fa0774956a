from collections.abc import Callable
from datetime import datetime
from typing import Any

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from audits.cases import selectors, services
from audits.cases.histories import assessment_of, pack_of
from audits.cases.models import Event
from audits.cases.proceedings import PROCEEDINGS
from compliance.evidence.api import download
from compliance.web.forms import Form, TextField
from compliance.web.views import ServiceForm, user_of
from rules.engine.pack import Pack
from rules.procedure.standing import check_role, order_refusals


def case_page(request: HttpRequest, pk: int) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    case = get_object_or_404(selectors.cases_for(user, now), pk=pk)
    assessment, proceeding = assessment_of(case, now), PROCEEDINGS[case.kind]
    pack = assessment.history.pack
    context = {
        "case": case,
        "pack": pack,
        "assessment": assessment,
        "barred": assessment.suspension and assessment.suspension.active_at(now),
        "steps": [step for step in proceeding.steps if step.is_open_to(user, assessment)],
        "documents": selectors.documents_of(case),
        "events": [_described(event, pack) for event in selectors.events_for(user, case).reverse()],
        "panel": proceeding.panel,
        **proceeding.panel_context(case, user),
    }
    return render(request, "cases/case.html", context)


def _described(event: Event, pack: Pack) -> dict[str, Any]:
    spec = pack.procedure.events[event.type]
    said = {name: kind.say(kind.read(event.data[name])) for name, kind in spec.fields.items() if name in event.data}
    return {"event": event, "label": spec.label, "said": said}


def document(request: HttpRequest, pk: int, document_id: int) -> FileResponse:
    case = get_object_or_404(selectors.cases_for(user_of(request), timezone.now()), pk=pk)
    return download(get_object_or_404(selectors.documents_of(case), pk=document_id))


class StepForm(ServiceForm):
    """A form that records one event in a case."""

    event: str
    service: Callable[..., object]

    def prepare(self) -> None:
        self.case = selectors.case_to_act_on(self.user, self.kwargs["pk"])
        check_role(pack_of(self.case), self.event, self.user.role)
        if self.request.method == "GET":  # a refusal of a POST comes back on the form, with what was typed
            self.check_open(timezone.now())

    def check_open(self, now: datetime) -> None:
        assessment = assessment_of(self.case, now)
        for step in order_refusals(assessment.history.pack, self.event, assessment.standing.facts):
            raise step.refusal()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(case=self.case, back=self.case, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        type(self).service(self.case, by=self.user, **data)
        return self.case.get_absolute_url()


class NoteForm(Form):
    text: forms.Field = TextField(label="Note")


class AddNote(StepForm):
    event = "note_added"
    service = services.add_note
    form_class = NoteForm
    title = "Add an internal note"
    intro = "Only audit staff can read it."
    submit = "Add note"
    success = "The note is added."
