from typing import Any

from audits.cases.selectors import documents_of
from audits.cases.views import StepForm
from audits.reference_levels import forms, services


class Respond(StepForm):
    event = "responded"
    service = services.submit_response
    form_class = forms.ResponseForm
    template_name = "reference_levels/respond.html"
    title = "Submit your response"
    submit = "Submit the response"
    success = "Your response is submitted."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(documents=documents_of(self.case), **kwargs)
