from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.forms import AdminUserCreationForm, UserChangeForm

from compliance.accounts.models import User
from compliance.accounts.services import check_membership
from compliance.web.admin_site import RoleAdmin, site
from rules.errors import InputError


class _Membership(forms.BaseForm):
    def clean(self) -> dict[str, Any]:
        super().clean()
        if self.cleaned_data.get("is_active") is False and not self.cleaned_data.get("coordinators"):
            return self.cleaned_data  # as someone is left when their last coordinator removes them
        try:
            check_membership(self.cleaned_data.get("role", ""), list(self.cleaned_data.get("coordinators", ())))
        except InputError as error:
            self.add_error("coordinators", str(error))
        return self.cleaned_data


class _AddForm(_Membership, AdminUserCreationForm[User]):
    pass


class _ChangeForm(_Membership, UserChangeForm[User]):
    pass


@admin.register(User, site=site)
class UserAdmin(RoleAdmin[User], auth_admin.UserAdmin[User]):
    form = _ChangeForm
    add_form = _AddForm
    list_display = ["username", "email", "role", "is_active"]
    list_filter = ["role", "is_active"]
    filter_horizontal = []
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        ("Access", {"fields": ["role", "coordinators", "is_active"]}),
    ]
    add_fieldsets = ((None, {"fields": ["username", "email", "role", "coordinators", "password1", "password2"]}),)
