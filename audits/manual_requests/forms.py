from decimal import Decimal
from typing import Any

from django import forms

from audits.thresholds.choices import BidType, Market
from compliance.accounts.models import User
from compliance.evidence.forms import DocumentFormSet
from compliance.registry.forms import CoordinatorField, ResourceField
from compliance.web.forms import DateField, Form, PriceField, TextField

VOLUME: dict[str, Any] = {"max_digits": 14, "decimal_places": 2, "min_value": Decimal("0.01"), "required": False}


class FilingForm(Form):
    resource = ResourceField()
    coordinator = CoordinatorField()
    market = forms.ChoiceField(choices=Market.choices, widget=forms.RadioSelect)
    trading_day = DateField(label="Trading Day")
    bid_types = forms.MultipleChoiceField(
        label="Reference Levels", choices=BidType.choices, widget=forms.CheckboxSelectMultiple
    )
    fuel_price = PriceField(
        label="Actual or expected fuel cost",
        help_text="For gas, $/MMBtu without transport. For another fuel, in the unit that the Master File has.",
    )
    volume = PriceField(
        **VOLUME, label="Gas volume (MMBtu)", help_text="Optional. It weights the price in a same-day update."
    )
    includes_imbalance_penalties = forms.TypedChoiceField(
        label="Does the cost include a gas company's imbalance penalties?",
        choices=[("no", "No"), ("yes", "Yes")],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    explanation = TextField(required=False, help_text="Optional.")

    def __init__(self, *, user: User | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.documents = DocumentFormSet(kwargs.get("data"), kwargs.get("files"), user=user)  # type: ignore[call-arg]

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.documents.is_valid()])


class DecisionForm(Form):
    outcome = forms.ChoiceField(
        label="Decision", choices=[("accepted", "Accept"), ("denied", "Deny")], widget=forms.RadioSelect
    )
    reasons = TextField(help_text="The coordinator reads these.")
    volume = PriceField(
        **VOLUME,
        label="Verified gas volume (MMBtu)",
        help_text="Optional. It replaces the volume that the coordinator gave.",
    )
