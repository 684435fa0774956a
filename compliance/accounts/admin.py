from typing import Any, cast

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.forms import AdminPasswordChangeForm, AdminUserCreationForm, UserChangeForm
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse
from django.utils import timezone
from django.utils.html import format_html

from compliance.accounts.models import Role, User
from compliance.accounts.services import administering, second_factor, users
from compliance.ledger.services import Topic
from compliance.registry.forms import CoordinatorsField
from compliance.web.admin_site import RoleAdmin, site
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, user_of
from rules.errors import InputError


class _Membership(forms.BaseForm):
    def clean(self) -> dict[str, Any]:
        super().clean()
        if self.cleaned_data.get("is_active") is False and not self.cleaned_data.get("coordinators"):
            return self.cleaned_data  # as someone is left when their last coordinator removes them
        try:
            users.check_membership(self.cleaned_data.get("role", ""), list(self.cleaned_data.get("coordinators", ())))
        except InputError as error:
            self.add_error("coordinators", str(error))
        return self.cleaned_data


class _AddForm(_Membership, AdminUserCreationForm[User]):
    pass


class _ChangeForm(_Membership, UserChangeForm[User]):
    password = None  # type: ignore[assignment]  # Django's field shows part of the hash

    def clean(self) -> dict[str, Any]:
        administering.take_turn()
        if self.cleaned_data.get("role") != Role.ADMINISTRATOR or not self.cleaned_data.get("is_active"):
            _keep_an_administrator(self, None, self.instance)
        return super().clean()


class _PasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    def clean(self) -> Any:
        administering.take_turn()
        if self.cleaned_data.get("usable_password") == "false":
            _keep_an_administrator(self, "usable_password", cast(User, self.user))
        return super().clean()


def _keep_an_administrator(form: forms.BaseForm, field: str | None, user: User) -> None:
    try:
        administering.check_not_last_administrator(user)
    except InputError as error:
        form.add_error(field, str(error))


class ResetSecondFactor(ServiceForm):
    form_class = Form
    intro = second_factor.RESET_WARNING
    submit = "Reset the second factor"
    success = "The second factor is reset."

    def prepare(self) -> None:
        self.owner = get_object_or_404(User, pk=self.kwargs["pk"])
        self.title = f"Reset the second factor of {self.owner.username}"

    def perform(self, data: Any) -> str:
        second_factor.reset(self.owner, by=self.user, now=timezone.now())
        return reverse("admin:accounts_user_change", args=[self.owner.pk])


@admin.register(User, site=site)
class UserAdmin(RoleAdmin[User], auth_admin.UserAdmin[User]):
    topic = Topic.ACCESS
    form = _ChangeForm
    add_form = _AddForm
    change_password_form = _PasswordForm
    list_display = ["username", "email", "role", "is_active"]
    readonly_fields = ["password_state", "second_factor_state"]
    list_filter = ["role", "is_active"]
    filter_horizontal = []
    fieldsets = [
        (None, {"fields": ["username", "password_state", "first_name", "last_name", "email"]}),
        ("Access", {"fields": ["role", "coordinators", "is_active", "second_factor_state", "sso_identity"]}),
    ]
    add_fieldsets = (
        (None, {"fields": ["username", "email", "role", "coordinators", "usable_password", "password1", "password2"]}),
    )

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return db_field.formfield(form_class=CoordinatorsField, **kwargs)

    @admin.display(description="Password")
    def password_state(self, user: User) -> str:
        state = "Set" if user.has_usable_password() else "None"
        address = reverse("admin:auth_user_password_change", args=[user.pk])
        return format_html('{}. <a href="{}">Change it</a>', state, address)

    @admin.display(description="Second factor")
    def second_factor_state(self, user: User) -> str:
        if not second_factor.authenticator_of(user):
            return "Not set up"
        return format_html('Set up. <a href="{}">Reset it</a>', reverse("admin:reset-second-factor", args=[user.pk]))

    def get_urls(self) -> list[URLPattern]:
        reset = self.admin_site.admin_view(ResetSecondFactor.as_view())
        return [path("<int:pk>/second-factor/", reset, name="reset-second-factor"), *super().get_urls()]

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        if change and {"role", "is_active"} & set(form.changed_data):
            administering.end_grants(form.instance, by=user_of(request), now=timezone.now())
        super().save_related(request, form, formsets, change)

    @transaction.atomic
    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        response = super().user_change_password(request, id, form_url)
        if getattr(response, "url", None) == reverse("admin:accounts_user_change", args=[id]):  # where success leads
            user = User.objects.get(pk=id)
            done = "Set the password" if user.has_usable_password() else "Removed the password"
            second_factor.record_change(user, done, by=user_of(request), now=timezone.now())
        return response
