"""Django's admin, for users and reference data only. Access follows the role, not Django's permissions."""

from typing import Any, TypeVar

from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.forms import BoundField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, reverse
from django.utils.decorators import method_decorator

from compliance.ledger.services import Topic, log
from compliance.web.views import user_of

M = TypeVar("M", bound=Model)
# A password is changed on the account page, where it is logged. `view_on_site` would show which cases exist.
_UNUSED = {"password_change", "password_change_done", "autocomplete", "view_on_site"}


def _is_administrator(request: HttpRequest) -> bool:
    return request.user.is_active and getattr(request.user, "is_administrator", False)


class Site(admin.AdminSite):
    site_header = site_title = "Tariff compliance administration"
    index_title = "Users and reference data"
    enable_nav_sidebar = False

    def has_permission(self, request: HttpRequest) -> bool:
        return _is_administrator(request)

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        if getattr(request, "must_enrol", False):
            return redirect("mfa_activate_totp")
        if self.has_permission(request):
            return redirect("admin:index")
        if request.user.is_authenticated:
            raise PermissionDenied("Only the administrator role may manage users and reference data.")
        return redirect_to_login(reverse("admin:index"))

    def get_urls(self) -> list[URLResolver | URLPattern]:
        return [route for route in super().get_urls() if getattr(route, "name", None) not in _UNUSED]


site = Site()


class RoleAdmin(admin.ModelAdmin[M]):
    """Nothing is deleted, because the record refers to it."""

    actions = None
    view_on_site = False
    topic = Topic.REFERENCE

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        fields = [form[name] for name in form.changed_data if "password" not in name]
        if said := "; ".join(_change_of(field, with_old=change) for field in fields):
            what = f"{self.opts.verbose_name} {getattr(form.instance, 'username', form.instance)}"
            log(self.topic, f"{'Changed' if change else 'Added'} the {what}: {said}", by=user_of(request))

    def has_view_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return _is_administrator(request)

    has_module_permission = has_add_permission = has_change_permission = has_view_permission

    def has_delete_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return False


def _change_of(field: BoundField, *, with_old: bool) -> str:
    old, new = (_shown(field, value) for value in (field.initial, field.form.cleaned_data[field.name]))
    return f"{field.label.lower()} from {old} to {new}" if with_old else f"{field.label.lower()} {new}"


def _shown(field: BoundField, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | QuerySet):
        return ", ".join(map(str, value)) or "none"
    return str(dict(getattr(field.field, "choices", ())).get(value, value) or "none")
