"""Each app lists its own `pages` and `api` routes in its urls.py."""

from importlib import import_module
from importlib.util import find_spec

from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path, re_path

from compliance.web.admin_site import site
from compliance.web.api.errors import bad_request, no_such_route, not_found, server_error
from compliance.web.schema.views import Schema, docs


def _routes(kind: str) -> list[URLPattern | URLResolver]:
    modules = (f"{app}.urls" for app in settings.INSTALLED_APPS if app.startswith(("compliance.", "audits.")))
    return [route for module in modules if find_spec(module) for route in getattr(import_module(module), kind, ())]


_api = [path("schema/", Schema.as_view(), name="schema"), *_routes("api"), re_path("", no_such_route)]

urlpatterns = [
    path("admin/", site.urls),
    path("api/v1/docs/", docs, name="api-docs"),
    path("api/v1/", include((_api, "api"))),
    *_routes("pages"),
]
handler400 = bad_request
handler404 = not_found
handler500 = server_error
