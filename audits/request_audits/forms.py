from typing import Any

from django import forms

from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.cases.models import Event
from audits.request_audits.selectors.outcomes import SUPPORTED, UNSUPPORTED, typed_in
from audits.request_audits.selectors.review import RequestReview, Review
from compliance.evidence.forms import DescriptionForm
from compliance.web.forms import Form, InstantField, TextField
from compliance.web.limits import MAX_TEXT
from rules import words

_OUTCOMES = [(SUPPORTED, "Supported"), (UNSUPPORTED, "Unsupported")]


class _RequestChoice(forms.ModelChoiceField[AutomatedRequest]):
    def label_from_instance(self, obj: AutomatedRequest) -> str:
        amount, day = words.money(obj.requested_amount), words.day(obj.trading_day)
        return f"{obj}: {obj.get_bid_type_display().lower()} at {amount}, {obj.market} for {day}"


class RequestChoices(forms.ModelMultipleChoiceField[AutomatedRequest], _RequestChoice):
    """Several requests, each labelled as a single one is."""


class OpenAuditForm(Form):
    requests = RequestChoices(None, label="Requests to audit", widget=forms.CheckboxSelectMultiple)
    message = TextField(label="Message to the coordinator", required=False)


class _ReceiptChoice(forms.ModelChoiceField[Lodgement]):
    def label_from_instance(self, obj: Lodgement) -> str:
        return f"{obj.filename}, lodged {words.instant(obj.lodged_at)}"


class ProduceForm(DescriptionForm):
    receipt = _ReceiptChoice(None, label="Lodged document", empty_label="Choose a document")
    field_order = ["receipt"]


class ResponseForm(Form):
    statement = TextField(label="Statement", required=False, help_text="Anything that explains the documents.")


class DropForm(Form):
    request = _RequestChoice(None, label="Request to drop", empty_label="Choose a request")
    reason = TextField(help_text="The coordinator reads this.")


class RewordForm(Form):
    request = _RequestChoice(None, empty_label="Choose a request")
    text = TextField(label="Its reason as it should read")
    reason = TextField(label="Reason for the correction", help_text="The coordinator reads this.")


class _WithTexts(Form):
    @property
    def texts(self) -> list[tuple[forms.BoundField, Any]]:
        """Its long texts with their errors, as forms/form.html takes fields. The page lays out the rest itself."""
        return [(field, field.errors) for field in self if isinstance(field.field, TextField)]


class DraftForm(_WithTexts):
    """An outcome and a reason for each request. A sender may instead give `outcome`, for the whole case."""

    outcome = forms.ChoiceField(choices=_OUTCOMES, required=False)
    reasons = TextField(help_text="For the whole case. The coordinator reads these once the determination is issued.")
    departure_reason = TextField(
        label="Reason for departing from the rules",
        required=False,
        help_text="Needed if an outcome differs from its result and you gave it no reason above. Only staff read it.",
    )

    def __init__(self, data: Any, review: Review, earlier: Event | None) -> None:
        super().__init__(data, initial=dict(earlier.data) if earlier else {})
        self._items, self._whole = review.requests, bool(data and data.get("outcome"))
        typed = typed_in(earlier, review) if earlier else {}
        for item in self._items:
            pk = item.request.pk
            outcome, reason = typed.get(pk, (item.outcome_by_rules, ""))
            self.fields[f"outcome-{pk}"] = forms.ChoiceField(
                choices=_OUTCOMES,
                initial=outcome,
                required=not self._whole,
                widget=forms.RadioSelect,
                error_messages={"required": "Choose an outcome."},
            )
            self.fields[f"reason-{pk}"] = forms.CharField(
                max_length=MAX_TEXT,
                initial=reason,
                required=False,
                widget=forms.TextInput({"aria-label": f"Your reason for {item.request}"}),
            )

    @property
    def rows(self) -> list[tuple[RequestReview, forms.BoundField, forms.BoundField]]:
        return [(item, self[f"outcome-{item.request.pk}"], self[f"reason-{item.request.pk}"]) for item in self._items]

    def decision(self) -> dict[str, Any]:
        """Return what was chosen, as `auditing.draft_determination` takes it."""
        said = self.cleaned_data
        texts = {"reasons": said["reasons"], "departure_reason": said["departure_reason"]}
        if self._whole:
            return {**texts, "outcome": said["outcome"]}
        ids = [item.request.pk for item in self._items]
        outcomes = {pk: {"outcome": said[f"outcome-{pk}"], "reason": said[f"reason-{pk}"]} for pk in ids}
        return {**texts, "outcomes": outcomes}


class CountersignForm(Form):
    draft = forms.IntegerField(widget=forms.HiddenInput)


class ReturnForm(CountersignForm, _WithTexts):
    comment = TextField(help_text="What the drafter should change. Only audit staff read it.")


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
