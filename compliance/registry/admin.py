from django.contrib import admin
from django.http import HttpRequest

from compliance.registry.models import Coordinator
from compliance.web.admin_site import RoleAdmin, site


@admin.register(Coordinator, site=site)
class CoordinatorAdmin(RoleAdmin[Coordinator]):
    list_display = ["code", "name", "email"]
    search_fields = ["code", "name"]

    def get_readonly_fields(self, request: HttpRequest, obj: Coordinator | None = None) -> list[str]:
        """Stored decisions and bidding systems know a coordinator by its ID."""
        return ["code"] if obj else []
