"""Form fields that look and behave alike on every page."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from compliance.web.limits import MAX_TEXT, PRICE_DIGITS


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})


class DateField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class TimeField(forms.TimeField):
    widget = forms.TimeInput({"type": "time"})


class InstantField(forms.DateTimeField):
    """Typed in Pacific time. Django refuses a time that the clock change skips or repeats."""

    widget = forms.DateTimeInput({"type": "datetime-local", "step": "1"}, format="%Y-%m-%dT%H:%M:%S")


class TextField(forms.CharField):
    widget = forms.Textarea({"rows": 5})

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=MAX_TEXT, **kwargs)


class PriceField(forms.DecimalField):
    widget = forms.TextInput({"inputmode": "decimal", "class": "short"})

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**PRICE_DIGITS | kwargs)

    def to_python(self, value: Any) -> Any:
        """Takes "$1,234.50" as well."""
        if isinstance(value, str) and re.fullmatch(r"\$?\s*(\d+|\d{1,3}(,\d{3})+)(\.\d+)?", value.strip()):
            value = re.sub(r"[$,\s]", "", value)
        return super().to_python(value)


class MoneyField(PriceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(decimal_places=2, min_value=Decimal(0), **kwargs)


class YesNoField(forms.NullBooleanField):
    """Yes, no, or not known."""

    def __init__(self, unknown: str = "Not checked", **kwargs: Any) -> None:
        widget = forms.NullBooleanSelect()
        widget.choices = [("unknown", unknown), ("true", "Yes"), ("false", "No")]
        super().__init__(required=False, widget=widget, **kwargs)
