from typing import Any

from django import forms

from compliance.accounts.models import User
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinators_for, resource_named
from rules.errors import InputError


class ResourceField(forms.CharField):
    """Typed, because there are too many to choose from a list."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"label": "Resource ID", **kwargs})

    def clean(self, value: Any) -> Resource | None:
        try:
            return resource_named(text) if (text := super().clean(value)) else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class CoordinatorField(forms.ModelChoiceField[Coordinator]):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(Coordinator.objects.all(), **{"label": "Scheduling Coordinator", **kwargs})

    def limit_to(self, user: User) -> None:
        self.empty_label = None
        self.queryset = coordinators_for(user)
