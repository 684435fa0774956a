from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular import renderers
from drf_spectacular.generators import SchemaGenerator
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance.web.schema.parts import Json


@cache
def document() -> Json:
    """It changes only with the code, so a process builds it once."""
    built: Json = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return built


@cache
def _rendered(renderer: Any) -> Any:
    return renderer().render(document(), renderer_context={})


class Schema(APIView):
    """YAML, or JSON for `Accept: application/json` or `?format=json`."""

    schema = None
    authentication_classes = ()
    permission_classes = ()
    renderer_classes = (
        renderers.OpenApiYamlRenderer,
        renderers.OpenApiYamlRenderer2,
        renderers.OpenApiJsonRenderer,
        renderers.OpenApiJsonRenderer2,
    )

    def get(self, request: Request) -> HttpResponse:
        renderer = request.accepted_renderer
        kind: Any = type(renderer)
        return HttpResponse(_rendered(kind), content_type=f"{renderer.media_type}; charset=utf-8")

    def handle_exception(self, exc: Exception) -> Response:
        self.request.accepted_renderer, self.request.accepted_media_type = JSONRenderer(), JSONRenderer.media_type
        return super().handle_exception(exc)


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
