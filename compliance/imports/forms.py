from collections.abc import Iterable
from typing import Any

from django import forms

from compliance.evidence.forms import KeptFileField
from compliance.imports.tables import limits
from compliance.imports.tables.columns import Column
from compliance.imports.tables.options import DateOrder, DecimalMark, Options
from compliance.imports.tables.report import Question
from compliance.web.forms import Form
from rules import words

_FROM_THE_FILE = ("", "As the file shows")


class ImportForm(Form):
    file = KeptFileField(
        max_length=255,
        help_text=f"CSV, an Excel workbook, OASIS's XML or a zip of them, up to {limits.FILE_BYTES // limits.MB} MB.",
    )
    decimal_mark = forms.ChoiceField(
        required=False,
        choices=[_FROM_THE_FILE, (DecimalMark.POINT, "Point: 1,234.50"), (DecimalMark.COMMA, "Comma: 1.234,50")],
    )
    date_order = forms.ChoiceField(
        required=False,
        choices=[
            _FROM_THE_FILE,
            (DateOrder.MONTH_FIRST, "Month first: 01/02 is January 2"),
            (DateOrder.DAY_FIRST, "Day first: 01/02 is February 1"),
        ],
    )
    sheet = forms.CharField(required=False, max_length=100, help_text="Where several sheets hold such a table.")
    encoding = forms.CharField(
        required=False, max_length=40, help_text="Of text that is neither Unicode nor Windows-1252, such as mac-roman."
    )

    def __init__(self, *args: Any, columns: Iterable[Column] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        columns = [column for column in columns if column.option]
        self._given = [column.name for column in columns]
        self.in_view = {"file", *self._given}
        for column in columns:
            choices = [_FROM_THE_FILE, *((each, each) for each in column.choices)]
            self.fields[column.name] = forms.CharField(
                label=words.sentence_case(words.name(column.name)),
                widget=forms.Select(choices=choices) if column.choices else None,
                required=False,
                max_length=200,
                help_text="Only for a file that has no column for it.",
            )

    def options(self) -> Options:
        given = {name: self.cleaned_data[name] for name in self._given if self.cleaned_data[name]}
        return Options.chosen(self.cleaned_data, given)

    def ask(self, questions: Iterable[Question]) -> None:
        """Bring forward the options that would settle the file's errors."""
        for question in questions:
            field = self.fields[question.option]
            if question.choices and not isinstance(field, forms.ChoiceField):
                field.widget = forms.Select(choices=[("", "Choose one"), *((each, each) for each in question.choices)])
            if question.option not in self.errors:
                self.add_error(question.option, "This file needs an answer here.")

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.in_view or field.errors or field.value()]

    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field not in self.main_fields()]
