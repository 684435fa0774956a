"""The least that an API route can do. It has the middleware, authentication and throttle of every other."""

from django.urls import path
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits import urls
from compliance.registry.models import Coordinator


@api_view()
def floor(request: Request) -> Response:
    coordinator = Coordinator.objects.get(code=request.query_params["coordinator"])
    return Response({"code": coordinator.code, "name": coordinator.name})


urlpatterns = [path("api/v1/floor/", floor), *urls.urlpatterns]
handler400 = urls.handler400
