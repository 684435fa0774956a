"""The form and the serializer for the fields that a pack declares for an event."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from rest_framework import serializers

from compliance.accounts.models import User
from compliance.web import forms as web
from compliance.web.api import fields as api
from rules import words
from rules.engine.schema import EventField, EventType

_LARGEST = 10**9
_FORM_FIELDS: dict[str, Callable[..., forms.Field]] = {
    "integer": lambda **options: forms.IntegerField(min_value=0, max_value=_LARGEST, **options),
    "number": web.PriceField,
    "money": web.MoneyField,
    "date": web.DateField,
    "instant": web.InstantField,
    "time": web.TimeField,
    "text": web.TextField,
}
_API_FIELDS: dict[str, Callable[..., "serializers.Field[Any, Any, Any, Any]"]] = {
    "boolean": serializers.BooleanField,
    "integer": lambda **options: serializers.IntegerField(min_value=0, max_value=_LARGEST, **options),
    "number": api.PriceField,
    "money": api.MoneyField,
    "date": serializers.DateField,
    "instant": api.InstantField,
    "time": serializers.TimeField,
    "text": api.TextField,
}
_AT = EventField(type="instant", optional=True, label="When it happened", help="Leave it empty for now.")
_UNITS = {"money": " ($)", "instant": " (Pacific)", "time": " (Pacific)"}


def label_of(name: str, field: EventField) -> str:
    """Return the pack's label for a field, or else its name in words."""
    return field.label or words.sentence_case(words.name(name))


def form_fields(spec: EventType, user: User) -> dict[str, forms.Field]:
    """Build the form fields that this user fills in for the step."""
    return {name: _form_field(name, field) for name, field in _asked(spec, user).items()}


def serializer_for(spec: EventType, user: User, **more: Any) -> type[serializers.Serializer[Any]]:
    """Build the serializer of what this user sends for the step, with `more` fields before its own."""

    def declared(field: EventField) -> "serializers.Field[Any, Any, Any, Any]":
        options: dict[str, Any] = {"required": not field.optional, "allow_null": field.optional}
        if field.choices:
            return serializers.ChoiceField(field.choices, **options)
        return _API_FIELDS[field.type](**options)

    fields = {name: declared(field) for name, field in _asked(spec, user).items()}
    return type("Step", (serializers.Serializer,), more | fields)


def _asked(spec: EventType, user: User) -> Mapping[str, EventField]:
    """A coordinator never dates its own step: the time of receipt is what a deadline is tested against."""
    return {**spec.fields, "at": _AT} if spec.dated and not user.is_coordinator else spec.fields


def _form_field(name: str, field: EventField) -> forms.Field:
    label = label_of(name, field) + _UNITS.get(field.type, "") + (" (optional)" if field.optional else "")
    options: dict[str, Any] = {"label": label, "help_text": field.help or "", "required": not field.optional}
    if field.type == "boolean":
        return forms.TypedChoiceField(
            choices=[("True", "Yes"), ("False", "No")],
            coerce="True".__eq__,
            empty_value=None,
            widget=forms.RadioSelect,
            **options,
        )
    if field.choices:
        choices = [(choice, words.sentence_case(words.name(choice))) for choice in field.choices]
        return forms.ChoiceField(choices=choices, widget=forms.RadioSelect, **options)
    return _FORM_FIELDS[field.type](**options)
