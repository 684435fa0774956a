from decimal import Decimal
from typing import Any

from django import forms

from audits.shadow_markets.models import PHASES
from audits.shadow_markets.services import runs
from compliance.web.forms import DateField, Form
from rules.markets.day import MAX_INTERVALS


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, each, initial) for each in data or [None]]


class UploadForm(Form):
    file = FilesField(
        label="Files", help_text="One workbook, zip, MATPOWER case or JSON file, or several CSV tables at once."
    )
    trading_day = DateField(
        label="Trading Day (optional)",
        required=False,
        help_text="For a file that names none. An audit finds it by this.",
    )
    hours = forms.IntegerField(
        label="Hours to keep (optional)",
        required=False,
        min_value=1,
        max_value=MAX_INTERVALS,
        help_text="Keeps the first hours of a longer case.",
    )


class LimitsForm(Form):
    gap = forms.DecimalField(
        label="Gap, in percent",
        initial=(runs.GAP * 100).normalize(),
        min_value=Decimal(0),
        max_value=runs.WIDEST_GAP * 100,
        decimal_places=4,
        help_text="The solver stops once its schedule is proven this close to the cheapest. 0 asks for the optimum.",
    )
    seconds = forms.IntegerField(
        label="Time limit, in seconds",
        initial=runs.SECONDS,
        min_value=1,
        max_value=runs.MOST_SECONDS,
        help_text="For each time that the day is cleared.",
    )

    def clean_gap(self) -> Decimal:
        return Decimal(self.cleaned_data["gap"]) / 100


class RunForm(LimitsForm):
    mitigate = forms.BooleanField(label="Mitigate Energy Bids first", required=False)
    commitment_phase = forms.ChoiceField(
        label="What if commitment costs were mitigated?",
        choices=[("", "Do not apply the proposal"), *PHASES],
        required=False,
        help_text="This is a 2018 proposal that is not in the tariff. Energy Bids are then mitigated too.",
    )
