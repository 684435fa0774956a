from typing import Any

from django.http import HttpResponse

from audits.cases import services
from audits.cases.proceedings import proceeding_of
from audits.cases.views import StepForm
from compliance.evidence.forms import DocumentFormSet, PlainDocumentFormSet


class Upload(StepForm):
    event = "document_added"
    service = services.add_documents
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
                "Uploading does not submit your response. Give each quote, invoice or bid its date, gas day and price."
            )

    def get_initial(self) -> Any:
        return []

    def form_invalid(self, form: Any) -> HttpResponse:
        if form.not_kept:
            context = self.get_context_data(form=form, invalid=True)
            return self.render_to_response(context, status=form.not_kept[0].status)
        if form.just_chosen:  # not a mistake: there was nowhere to describe them yet
            return self.render_to_response(self.get_context_data(form=form))
        return super().form_invalid(form)

    def data_of(self, form: Any) -> dict[str, Any]:
        return {"uploads": form.uploads()}
