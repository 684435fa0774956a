from typing import Any

from django import forms

from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.cases.models import Case
from audits.cases.selectors import documents_of
from audits.reference_levels.entered import entered_facts
from compliance.evidence.forms import DescriptionForm
from compliance.evidence.models import DocumentKind
from compliance.web.forms import DateField, Form, InstantField, MoneyField, PriceField, TextField, TimeField, YesNoField
from rules import words


class _RequestChoices(forms.ModelMultipleChoiceField[AutomatedRequest]):
    def label_from_instance(self, obj: AutomatedRequest) -> str:
        amount, day = words.money(obj.requested_amount), words.day(obj.trading_day)
        return f"{obj}: {obj.get_bid_type_display().lower()} at {amount}, {obj.market} for {day}"


class OpenAuditForm(Form):
    requests = _RequestChoices(None, label="Requests to audit", widget=forms.CheckboxSelectMultiple)
    message = TextField(label="Message to the coordinator", required=False)


class _ReceiptChoice(forms.ModelChoiceField[Lodgement]):
    def label_from_instance(self, obj: Lodgement) -> str:
        return f"{obj.filename}, lodged {words.instant(obj.lodged_at)}"


class ProduceForm(DescriptionForm):
    receipt = _ReceiptChoice(None, label="Lodged document", empty_label="Choose a document")
    field_order = ["receipt"]


class ResponseForm(Form):
    statement = TextField(label="Statement", required=False, help_text="Anything that explains the documents.")


class RequestFactsForm(Form):
    caiso_price = PriceField(label="Price CAISO used ($/MMBtu, delivered)", required=False)
    claimed_price = PriceField(label="Price claimed, if not the one filed ($/MMBtu)", required=False)
    recomputed_cost = MoneyField(label="Recomputed cost, with no multiplier ($)", required=False)
    includes_imbalance_penalty = YesNoField(label="Holds a gas imbalance penalty")


class DocumentFactsForm(Form):
    backed_denied_request = YesNoField(label="Backed a denied manual request")
    accepted_by_auditor = YesNoField(label="Accepted as evidence of fuel cost", unknown="Not decided")
    dated = DateField(label="Corrected date", required=False)
    time_of_day = TimeField(label="Corrected time (Pacific)", required=False)
    gas_day = DateField(label="Corrected gas day", required=False)
    price = PriceField(label="Corrected price ($/MMBtu, delivered)", required=False)


class FactsForms:
    """One form for each request and each supporting document of a case."""

    def __init__(self, case: Case, data: Any = None) -> None:
        entered = entered_facts(case)
        self.requests = {
            request: RequestFactsForm(data, prefix=f"request-{request.pk}", initial=entered.requests.get(request.pk))
            for request in case.requests.order_by("trading_day", "pk")
        }
        self.documents = {}
        for document in documents_of(case).exclude(kind=DocumentKind.CALCULATION):
            form = DocumentFactsForm(data, prefix=f"document-{document.pk}", initial=entered.documents.get(document.pk))
            if document.kind != DocumentKind.OTHER:
                del form.fields["accepted_by_auditor"]
            self.documents[document] = form

    def is_valid(self) -> bool:
        return not [form for form in (*self.requests.values(), *self.documents.values()) if not form.is_valid()]

    @property
    def cleaned_data(self) -> dict[str, Any]:
        return {
            "requests": {request.pk: form.cleaned_data for request, form in self.requests.items()},
            "documents": {document.pk: form.cleaned_data for document, form in self.documents.items()},
        }


class DraftForm(Form):
    outcome = forms.ChoiceField(
        label="The documentation",
        choices=[("supported", "Supports the request"), ("unsupported", "Does not support the request")],
        widget=forms.RadioSelect,
    )
    reasons = TextField(help_text="The coordinator reads these once the determination is issued.")
    departure_reason = TextField(
        label="Reason for departing from the recommendation",
        required=False,
        help_text="Needed unless you decide as the rules recommend. Only audit staff read it.",
    )


class CountersignForm(Form):
    draft = forms.IntegerField(widget=forms.HiddenInput)


class AdrRequestForm(Form):
    grounds = TextField(required=False, help_text="Why you dispute the determination.")


class AdrLetterForm(Form):
    received_at = InstantField(label="Letter received (Pacific)")
    grounds = TextField(required=False, help_text="As the letter states them.")


class AdrOutcomeForm(Form):
    outcome = forms.ChoiceField(
        choices=[
            ("upheld", "Upheld: the determination stands"),
            ("withdrawn", "Withdrawn: the coordinator dropped the dispute"),
            ("overturned", "Overturned: the determination falls"),
        ],
        widget=forms.RadioSelect,
    )
    at = InstantField(label="ADR ended (Pacific)", required=False, help_text="Leave it empty for now.")
    award = TextField(required=False, help_text="The terms of the award, or where it is filed.")
