"""Reading API input."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

import pydantic
from rest_framework import serializers

from compliance.web.api.bounds import count_first
from compliance.web.api.input import refuse_unusable
from compliance.web.limits import MAX_TEXT, PRICE_DIGITS
from rules.engine.values import ValueType
from rules.files.bounds import LISTED_ERRORS
from rules.files.source import path_of, problems_of

M = TypeVar("M", bound=pydantic.BaseModel)

ID = "[0-9]{1,18}"


def validated(
    serializer_class: type[serializers.Serializer[Any]], data: object, *, reuse_fields: bool = False
) -> dict[str, Any]:
    """Validate input with a serializer, and return it. Unknown fields, and what cannot be stored, are refused.

    A busy route may `reuse_fields`, if they are the same for every caller and at every time.
    """
    refuse_unusable(data)
    serializer = serializer_class(data=data)
    if reuse_fields:
        serializer.fields = _fields_of(serializer_class)
    else:
        count_first(serializer)
    serializer.is_valid()
    if problems := {**serializer.errors, **_unknown_fields(serializer, data)}:
        raise serializers.ValidationError(problems)
    refuse_unusable(serializer.validated_data)  # dates are dates only now
    return dict(serializer.validated_data)


@cache
def _fields_of(serializer_class: type[serializers.Serializer[Any]]) -> Any:
    count_first(serializer := serializer_class())
    return serializer.fields


class Strict(serializers.Serializer[Any]):
    """Refuses unknown fields also where it is nested in another."""

    def to_internal_value(self, data: Any) -> Any:
        if unknown := _unknown_fields(self, data):
            raise serializers.ValidationError(unknown)
        return super().to_internal_value(data)


def _unknown_fields(serializer: serializers.Serializer[Any], data: object) -> dict[str, list[str]]:
    """A misspelt date that was silently dropped would record the step at the wrong time."""
    if isinstance(data, Mapping) and (unknown := sorted(data.keys() - serializer.fields.keys())):
        problem = f"Not a known field. Use: {', '.join(serializer.fields)}."
        return {name: [problem] for name in unknown[: LISTED_ERRORS + 1]}
    return {}


def parsed(model: type[M], data: object) -> M:
    """Validate input whose format the rules library defines, and return it as that model."""
    try:
        found = model.model_validate(data)
    except pydantic.ValidationError as error:
        problems = {
            path_of(problem.place) or "body": problem.problem for problem in problems_of(error, LISTED_ERRORS + 1)
        }
        raise serializers.ValidationError(problems) from error
    refuse_unusable(found.model_dump(warnings=False))
    return found


class InstantField(serializers.DateTimeField):
    """A time with its UTC offset. Without one, an hour each autumn would be ambiguous."""

    def to_internal_value(self, value: Any) -> datetime:
        if isinstance(value, str) and "T" in value:
            value = value.replace(" ", "+")  # an unescaped + in a query string arrives as a space
        try:
            return super().to_internal_value(ValueType(type="instant").read(value))  # type: ignore[arg-type]
        except ValueError as error:
            raise serializers.ValidationError(f"This {error}.") from error


class IdField(serializers.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"min_value": 0, "max_value": 2**63 - 1, **kwargs})


class StatedBoolean(serializers.BooleanField):
    """Left out of a form, it is missing and not false."""

    default_empty_html = serializers.empty


class TextField(serializers.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"max_length": MAX_TEXT, "allow_blank": kwargs.get("required") is False, **kwargs})


class PriceField(serializers.DecimalField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**PRICE_DIGITS | kwargs)


class MoneyField(PriceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"decimal_places": 2, "min_value": Decimal(0), **kwargs})
