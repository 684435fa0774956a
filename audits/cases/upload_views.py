from typing import Any

from audits.cases import services
from audits.cases.views import StepForm
from compliance.evidence.forms import DocumentFormSet


class Upload(StepForm):
    event = "document_added"
    service = services.add_documents
    template_name = "cases/upload.html"
    form_class: Any = DocumentFormSet
    title = "Upload documents"
    intro = "Uploading does not submit your response. Leave a block empty if you do not need it."
    submit = "Upload"
    success = "The documents are stored."

    def get_initial(self) -> Any:
        return []

    def data_of(self, form: Any) -> dict[str, Any]:
        return {"uploads": form.uploads()}
