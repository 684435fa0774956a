import re
from collections.abc import Iterable, Mapping
from typing import Any, cast

from django import forms

from compliance.evidence.forms import KeptFileField
from compliance.imports.tables import limits
from compliance.imports.tables.columns import Column
from compliance.imports.tables.layout import Layout
from compliance.imports.tables.options import (
    COLUMN,
    MAX_ENCODING,
    MAX_GIVEN,
    MAX_SHEET,
    DateOrder,
    DecimalMark,
    Options,
)
from compliance.imports.tables.report import Question
from compliance.web.forms import Form
from rules import words

_FROM_THE_FILE = ("", "As the file shows")
_HEADING = "column-"  # and a column's name
_NOT_USED = "(not used)"
_COLUMN_NAME = re.compile(r"\w{1,60}")


class HeadingField(forms.CharField):
    """Which of the file's headings holds a column. It is hidden until the file's layout is known."""

    def __init__(self, name: str) -> None:
        label = f"Column for {words.name(name)}"
        super().__init__(label=label, required=False, max_length=300, widget=forms.HiddenInput)

    def offer(self, column: Column, layout: Layout, chosen: str) -> None:
        taken = None if chosen else layout.taken.get(column.name)
        choices = [("", f"As the file shows: {taken}" if taken else "As the file shows")]
        choices += [
            (each, f"{each} ({'; '.join(values)})" if values else each) for each, values in layout.samples.items()
        ]
        if column.option or not column.required:
            choices.append((_NOT_USED, "Do not use any"))
        self.widget = forms.Select(choices=choices)
        self.help_text = column.help and f"{column.help}."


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
    sheet = forms.CharField(required=False, max_length=MAX_SHEET, help_text="Where several sheets hold such a table.")
    encoding = forms.CharField(
        required=False,
        max_length=MAX_ENCODING,
        help_text="Of text that is neither Unicode nor Windows-1252, such as mac-roman.",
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
                max_length=MAX_GIVEN,
                help_text="Only for a file that has no column for it.",
            )
        self.layout: Layout | None = None
        for key in self.data:
            if key.startswith(_HEADING) and _COLUMN_NAME.fullmatch(name := key.removeprefix(_HEADING)):
                self.fields[key] = HeadingField(name)

    def clean(self) -> dict[str, Any]:
        said = self.cleaned_data
        chosen = {
            key.removeprefix(_HEADING): value for key, value in said.items() if key.startswith(_HEADING) and value
        }
        return said | {COLUMN: [f"{name}={'' if value == _NOT_USED else value}" for name, value in chosen.items()]}

    @property
    def says_headings(self) -> bool:
        """Also if each was offered and left to the file."""
        return any(isinstance(field, HeadingField) for field in self.fields.values())

    def choose(self, headings: Mapping[str, str]) -> None:
        """As if they had been sent with the form."""
        said = {_HEADING + name: heading or _NOT_USED for name, heading in headings.items()}
        self.fields |= {_HEADING + name: HeadingField(name) for name in headings}
        self.data = dict(self.data.items()) | said
        self.cleaned_data |= said
        self.cleaned_data = self.clean()

    def options(self) -> Options:
        given = {name: self.cleaned_data[name] for name in self._given if self.cleaned_data[name]}
        return Options.chosen(self.cleaned_data, given)

    def ask(self, questions: Iterable[Question]) -> None:
        """Bring forward the options that would settle the file's errors."""
        for question in questions:
            if question.layout:
                self.offer(question.layout)
            if question.option == COLUMN:
                asked = [_HEADING + name for name in question.about]
            else:
                asked, field = [question.option], self.fields[question.option]
                if question.choices and not isinstance(field, forms.ChoiceField):
                    choices = [("", "Choose one"), *((each, each) for each in question.choices)]
                    field.widget = forms.Select(choices=choices)
            for name in asked:
                if name not in self.errors:
                    self.add_error(name, "This file needs an answer here.")

    def offer(self, layout: Layout) -> None:
        """Let each column be chosen from the file's headings."""
        self.layout = layout
        for column in layout.columns:
            key = _HEADING + column.name
            field = cast(HeadingField, self.fields.setdefault(key, HeadingField(column.name)))
            field.offer(column, layout, self.data.get(key, ""))
            if column.required:
                self.in_view.add(key)

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.in_view or field.errors or field.value()]

    def heading_fields(self) -> list[forms.BoundField]:
        """Those of the main fields that choose a heading, in the order of the columns."""
        main = {field.name: field for field in self.main_fields()}
        names = [_HEADING + column.name for column in self.layout.columns] if self.layout else []
        return [main[name] for name in names if name in main]

    def other_fields(self) -> list[forms.BoundField]:
        main = self.main_fields()
        return [field for field in self if field not in main and not field.is_hidden]
