from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms

from audits.conduct.services import distributing, meter_data, returning
from compliance.imports.forms import ImportForm
from compliance.imports.tables.columns import Column
from compliance.prices.models import Market
from compliance.web.forms import DateField, Form, MoneyField, TextField


class DeterminationForm(Form):
    findings = TextField(label="Findings and conclusions")
    officer = forms.CharField(
        label="For the attention of",
        max_length=200,
        help_text="The responsible representative, at officer level (section 37.8.8).",
    )
    sanction = forms.CharField(widget=forms.HiddenInput, max_length=20)
    amount = forms.DecimalField(widget=forms.HiddenInput, max_digits=16, decimal_places=2)


class ApprovalForm(Form):
    approved_on = DateField(label="Date of FERC's approval")
    order = forms.CharField(label="FERC's order or docket", max_length=200)


class TableForm(ImportForm):
    """A table, and the questions in `asked` beside it."""

    columns: ClassVar[Sequence[Column]]
    asked: ClassVar[Sequence[str]]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, columns=self.columns, **kwargs)
        self.in_view |= set(self.asked)

    def arguments(self) -> dict[str, Any]:
        said = self.cleaned_data
        table = {"file": said["file"], "name": said["file"].name, "options": self.options()}
        return table | {name: said[name] for name in self.asked}


def _yes_or_no(label: str) -> forms.Field:
    choices = [("", "Choose one"), ("yes", "Yes"), ("no", "No")]
    return forms.TypedChoiceField(label=label, choices=choices, coerce="yes".__eq__)


class MeterDataForm(TableForm):
    columns, asked = meter_data.COLUMNS, ("found_by", "after_reissue", "rerun", "market")

    found_by = forms.ChoiceField(
        label="Who found the error",
        choices=[("", "Choose one"), ("coordinator", "The Scheduling Coordinator"), ("caiso", "CAISO")],
    )
    after_reissue = _yes_or_no("It was discovered after the statement was reissued or recalculated")
    rerun = _yes_or_no("CAISO re-runs the Settlement Statement")
    market = forms.ChoiceField(label="LMPs to use", choices=[(m, Market(m).label) for m in meter_data.MARKETS])


class DistributionForm(TableForm):
    columns, asked = distributing.COLUMNS, ("year", "penalties", "interest")

    year = forms.IntegerField(min_value=distributing.FIRST_YEAR, max_value=distributing.LAST_YEAR)
    penalties = MoneyField(label="Penalties in the trust account ($)", max_value=distributing.MOST_MONEY)
    interest = MoneyField(label="Interest earned ($)", max_value=distributing.MOST_MONEY)


class SharesForm(TableForm):
    columns, asked = returning.COLUMNS, ()
