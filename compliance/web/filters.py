from dataclasses import dataclass
from datetime import date
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import QueryDict

from compliance.web.forms import DateField
from rules import words


class DateFilter(django_filters.DateFilter):  # type: ignore[misc]
    field_class = DateField


class IdFilter(django_filters.CharFilter):  # type: ignore[misc]
    """Takes an ID in any case. IDs are stored in capitals, so their index can find it."""

    def filter(self, qs: QuerySet[Any], value: str | None) -> Any:
        return super().filter(qs, value and value.upper())


@dataclass(frozen=True)
class Applied:
    """A filter that is in use. `without` is the query that drops it and keeps the rest."""

    label: str
    value: str
    without: str


def applied(form: forms.Form, query: QueryDict) -> list[Applied]:
    """Return the filters of a checked form that the query sets, in the words that the form shows."""
    found = []
    for field in form:
        if (typed := query.get(field.name, "")) in ("", "unknown"):
            continue
        cleaned = form.cleaned_data.get(field.name)
        choices = {str(key): str(label) for key, label in getattr(field.field.widget, "choices", ())}
        rest = query.copy()
        for name in (field.name, "page"):
            rest.pop(name, None)
        value = words.day(cleaned) if isinstance(cleaned, date) else choices.get(typed, typed)
        found.append(Applied(str(field.label), value, rest.urlencode()))
    return found
