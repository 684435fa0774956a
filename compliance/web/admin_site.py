"""Django's admin, for users and reference data only. Access follows the role, not Django's permissions."""

from typing import Any, TypeVar

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

M = TypeVar("M", bound=Model)


def _is_administrator(request: HttpRequest) -> bool:
    return request.user.is_active and getattr(request.user, "is_administrator", False)


class Site(admin.AdminSite):
    site_header = site_title = "Tariff compliance administration"
    index_title = "Users and reference data"
    enable_nav_sidebar = False

    def has_permission(self, request: HttpRequest) -> bool:
        return _is_administrator(request)

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        if request.user.is_authenticated and not self.has_permission(request):
            raise PermissionDenied("Only the administrator role may manage users and reference data.")
        return redirect_to_login(reverse("admin:index"))


site = Site()


class RoleAdmin(admin.ModelAdmin[M]):
    """Nothing is deleted, because the record refers to it."""

    actions = None

    def has_module_permission(self, request: HttpRequest) -> bool:
        return _is_administrator(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return _is_administrator(request)

    def has_view_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return _is_administrator(request)

    def has_change_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return _is_administrator(request)

    def has_delete_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return False
