from typing import Any

from django.http import HttpResponse

from audits.cases import services
from audits.cases.views import StepForm
from compliance.evidence.forms import DocumentFormSet


class Upload(StepForm):
    event = "document_added"
    service = services.add_documents
    template_name = "cases/upload.html"
    form_class: Any = DocumentFormSet
    title = "Upload documents"
    intro = "Uploading does not submit your response. Give each quote, invoice or bid its date, gas day and price."
    submit = "Upload"
    success = "The documents are stored."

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
