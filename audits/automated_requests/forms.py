import uuid
from typing import Any

from django import forms

from audits.automated_requests.services.locker import SHA256, Item
from audits.thresholds.choices import BidType, Market
from compliance.evidence.forms import KeptFileField
from compliance.registry.forms import CoordinatorField, ResourceField
from compliance.web.forms import DateField, Form, InstantField, MoneyField, PriceField


class TermsForm(Form):
    resource = ResourceField()
    coordinator = CoordinatorField()
    market = forms.ChoiceField(choices=Market.choices, widget=forms.RadioSelect)
    trading_day = DateField(label="Trading Day")
    bid_type = forms.ChoiceField(label="Reference Level", choices=BidType.choices, widget=forms.RadioSelect)
    segment = forms.IntegerField(min_value=1, max_value=99, initial=1, help_text="Of the start-up or energy curve.")
    configuration = forms.CharField(max_length=64, required=False, help_text="Only for a multi-stage resource.")
    requested_amount = MoneyField(label="Amount requested", help_text="$ a start, $ an hour or $/MWh. No multiplier.")
    fuel_price = PriceField(label="Fuel price ($/MMBtu)", required=False, help_text="Delivered: with transport.")
    includes_imbalance_penalty = forms.BooleanField(label="The amount holds a gas imbalance penalty", required=False)


class PastRequestForm(TermsForm):
    coordinator = CoordinatorField(required=False, empty_label="The resource's coordinator on that day")
    submitted_at = InstantField(label="Submitted (Pacific)")


class _Once(Form):
    """A form that is sent twice files once."""

    idempotency_key = forms.CharField(max_length=200, required=False, initial=uuid.uuid4, widget=forms.HiddenInput)


class _Lodging(Form):
    file = KeptFileField(
        label="Document to lodge",
        max_length=255,
        required=False,
        help_text="Staff cannot open it unless you produce it in an audit. The receipt then proves when it existed.",
    )
    sha256 = forms.RegexField(
        SHA256,
        label="Or only its SHA-256",
        required=False,
        strip=True,
        error_messages={"invalid": "A SHA-256 is 64 hexadecimal digits."},
    )


class FilingForm(_Once, _Lodging, TermsForm):
    pass


class LodgingForm(_Lodging):
    coordinator = CoordinatorField()
    field_order = ["coordinator"]


class BatchForm(_Once):
    coordinator = CoordinatorField()
    file = KeptFileField(label="File of requests", max_length=255, help_text="CSV or xlsx, one request a row.")


def pop_lodged(data: dict[str, Any]) -> list[Item]:
    """Take the document and the hash out of a form's data, and return those that were given."""
    return [item for item in (data.pop("file"), data.pop("sha256")) if item]
