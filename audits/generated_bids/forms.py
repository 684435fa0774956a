from decimal import Decimal
from typing import Any, get_args

from django import forms

from audits.thresholds.choices import Market
from compliance.prices.models import CODE_LENGTH
from compliance.web.forms import DateField, Form, PriceField
from rules import words
from rules.generated_bids.inputs import MOST_HOURS, Obligation, ResourceType

_ALTERNATIVES = [("price_taker", "Price taker"), ("negotiated", "Negotiated price")]
_TYPES = [(name, words.sentence_case(words.name(name)).replace("mss", "MSS")) for name in get_args(ResourceType)]
_FOR_IMPORTS = ("first_hour", "last_hour", "option", "alternative", "negotiated_price", "import_since", "intertie")


def _megawatts(label: str, *, required: bool = False) -> PriceField:
    return PriceField(label=f"{label} (MW)", min_value=Decimal(0), required=required)


def _hour(label: str) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=1, max_value=MOST_HOURS, required=False)


class ObligationForm(Form):
    """One obligation and one bid, for every hour of a day."""

    day = DateField(label="Trading Day")
    market = forms.ChoiceField(choices=Market.choices)
    resource_type = forms.ChoiceField(choices=[("", "From cost data"), *_TYPES], required=False)
    adequacy_mw = _megawatts("Resource Adequacy Capacity", required=True)
    outage_mw = _megawatts("Of that, on Outage")
    bid_mw = _megawatts("Top of its own bid")
    last_price = PriceField(label="That bid's last price ($/MWh)", required=False)
    self_scheduled = forms.BooleanField(label="That bid is all self-scheduled", required=False)
    awarded_mw = _megawatts("Real time: top of its awards")

    first_hour = _hour("First assessment hour")
    last_hour = _hour("Last assessment hour")
    option = forms.ChoiceField(choices=[("", "None elected"), *_ALTERNATIVES, ("lmp", "LMP-based")], required=False)
    alternative = forms.ChoiceField(label="Alternative to LMPs", choices=[("", "None"), *_ALTERNATIVES], required=False)
    negotiated_price = PriceField(label="Negotiated price ($/MWh)", required=False)
    import_since = DateField(label="An import since", required=False)
    intertie = forms.CharField(label="Intertie's node", max_length=CODE_LENGTH, required=False)

    def clean(self) -> None:
        said = self.cleaned_data
        if (last := said.get("last_hour")) and said.get("first_hour", 0) is None:
            self.add_error("first_hour", "Give the first hour too.")
        elif last and last < said.get("first_hour", 0):
            self.add_error("last_hour", "This is before the first hour.")

    @property
    def general_fields(self) -> list[forms.BoundField]:
        return [each for each in self if each.name not in _FOR_IMPORTS]

    @property
    def import_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _FOR_IMPORTS]

    @property
    def about_an_import(self) -> bool:
        return self.data.get("resource_type") == "import" or any(map(self.data.get, _FOR_IMPORTS))

    def obligation(self) -> Obligation:
        said = self.cleaned_data
        terms: dict[str, Any] = {k: v for k, v in said.items() if k in Obligation.model_fields and v not in (None, "")}
        if said["first_hour"]:
            assessed = {"first_hour": said["first_hour"], "last_hour": said["last_hour"], "assessment_hour": True}
            terms |= {"assessment_hour": False, "hours": [assessed]}
        return Obligation(**terms)
