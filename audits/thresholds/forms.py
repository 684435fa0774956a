import re
from decimal import Decimal
from typing import Any

from django import forms

from audits.thresholds.choices import Market
from compliance.prices.models import CODE_LENGTH
from compliance.registry.forms import ResourceField
from compliance.web.forms import DateField, Form, InstantField, PriceField, TextField

MOST_FUTURES = 120


class LevelsQueryForm(Form):
    day = DateField(label="Trading Day", required=False)
    market = forms.ChoiceField(choices=Market.choices, required=False)
    hours = forms.ChoiceField(choices=[("", "On-peak"), ("off_peak", "Off-peak")], required=False)
    at = InstantField(label="Conditions at (Pacific)", required=False)


class RegionField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(label="Fuel region", max_length=CODE_LENGTH, **kwargs)


class PriceListField(forms.CharField):
    def clean(self, value: Any) -> list[Decimal]:
        parts = re.split(r"[\s;]+|,\s+", super().clean(value), maxsplit=MOST_FUTURES)
        if len(parts) > MOST_FUTURES:
            raise forms.ValidationError(f"Give at most {MOST_FUTURES} prices.")
        return [PriceField().clean(part) for part in parts if part]


class ConditionForm(Form):
    """Asks for what is particular first, and for the reason last."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["effective_at"] = InstantField(
            label="In effect from (Pacific)",
            required=False,
            help_text="Leave it empty for now. Give an earlier time to record what CAISO did then.",
        )
        self.fields["reason"] = TextField(help_text="Only audit staff read it.")


class IndexMarkForm(ConditionForm):
    trading_day = DateField(label="Trading Day")
    region = RegionField(required=False, help_text="Leave it empty for every region.")
    no_index = forms.TypedChoiceField(
        label="Action",
        choices=[("mark", "Mark it as having no index"), ("unmark", "Take a mark back")],
        coerce=lambda action: action == "mark",
        initial="mark",
        widget=forms.RadioSelect,
    )


class RegionDayForm(ConditionForm):
    region = RegionField()
    trading_day = DateField(label="Trading Day")


class SameDayUpdateForm(RegionDayForm):
    exchange_price = PriceField(
        label="Same-day price on the exchange ($/MMBtu)",
        required=False,
        help_text="The volume-weighted average, without transport. Leave it empty if nothing traded.",
    )


class MondayLiquidityForm(RegionDayForm):
    average_volume = PriceField(label="Historical average volume (MMBtu)", decimal_places=2, min_value=Decimal(0))
    transactions = forms.IntegerField(label="Transactions in that day's index", min_value=0, max_value=10**6)


class AdjustmentForm(ConditionForm):
    resource = ResourceField()
    points = PriceField(
        label="Percentage points",
        max_digits=5,
        decimal_places=2,
        help_text="Added to the fuel price scalar. Give 0 to end an adjustment.",
    )
    starts = DateField(label="First Trading Day")
    ends = DateField(label="Last Trading Day", required=False, help_text="Leave it empty if there is none.")


class TurbineForm(ConditionForm):
    btu_per_kwh = PriceField(label="Average heat rate (Btu/kWh)", max_digits=8, decimal_places=2)
    starts = DateField(label="First Trading Day")


class HubPriceForm(ConditionForm):
    hub = forms.CharField(max_length=100, help_text="As the resources' cost data names it.")
    starts = DateField(label="First Trading Day")
    day_ahead = PriceField(label="Day-ahead on-peak price ($/MWh)")
    balance_of_month = PriceField(label="Balance-of-month price ($/MWh)")
    monthly_futures = PriceListField(
        label="Monthly futures ($/MWh)", help_text="Next month first, with spaces between."
    )
