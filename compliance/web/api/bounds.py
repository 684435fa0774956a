"""Bounds the work that a serializer does on its input, and the errors that the API gives back.

REST framework checks a list's length after its items, and collects an error for every one of them.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail, ValidationError

from compliance.web.limits import MAX_ITEMS, MAX_TEXT
from rules.files.bounds import LISTED_ERRORS

_LONGEST_ERROR = 2_000
_LISTS = (serializers.ListField, serializers.ListSerializer, serializers.ManyRelatedField)


def count_first(field: Any) -> None:
    """Make a serializer, and each field in it, refuse a list or a text for its length before reading it."""
    if isinstance(field, serializers.Serializer):
        for each in field.fields.values():
            count_first(each)
        return
    if child := getattr(field, "child", None):
        count_first(child)
    if isinstance(field, serializers.ListField):
        field.run_child_validation = partial(_items, field)  # type: ignore[method-assign]
    field.to_internal_value = partial(_counted, field, field.to_internal_value)


def _counted(field: Any, read: Any, data: object) -> Any:
    stated = getattr(field, "max_length", None)
    if isinstance(field, _LISTS):
        if isinstance(data, list | dict) and len(data) > (most := stated or MAX_ITEMS):
            raise ValidationError(f"Ensure this field has no more than {most} elements.", "max_length")
    elif isinstance(data, str) and len(data) > MAX_TEXT and len(data.strip()) > (most := stated or MAX_TEXT):
        raise ValidationError(f"Ensure this field has no more than {most} characters.", "max_length")
    return read(data)


def _items(field: serializers.ListField, data: list[object]) -> list[object]:
    """Stops once there are more errors than are listed."""
    items, errors, count = [], {}, 0
    for index, item in enumerate(data):
        try:
            items.append(field.child.run_validation(item))
        except ValidationError as error:
            errors[index] = error.detail
            if (count := count + _count(error.detail)) > LISTED_ERRORS:
                break
    if errors:
        raise ValidationError(errors)
    return items


def _count(detail: Any) -> int:
    if isinstance(detail, ErrorDetail):
        return 1
    return sum(map(_count, detail.values() if isinstance(detail, Mapping) else detail))


def shortened(errors: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return the first errors, without the bulk of any long input that they quote.

    A last one says if there are more.
    """
    listed = [
        error | {part: _cut(error[part]) for part in ("detail", "attr") if error[part]}
        for error in errors[:LISTED_ERRORS]
    ]
    more = {"code": "more_errors", "detail": f"Only the first {LISTED_ERRORS} errors are listed.", "attr": None}
    return [*listed, more] if len(errors) > LISTED_ERRORS else listed


def _cut(text: str) -> str:
    half = _LONGEST_ERROR // 2
    return text if len(text) <= _LONGEST_ERROR else f"{text[:half]}...{text[-half:]}"
