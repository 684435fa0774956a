"""The least that a route can do. Each has the middleware, authentication and throttle of the others of its kind."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from rest_framework import status
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits import urls
from compliance import prepared
from compliance.prices.models import FuelRegion
from compliance.registry.models import Coordinator


@api_view()
def floor(request: Request) -> Response:
    """Read one row with the ORM, as a list does."""
    coordinator = Coordinator.objects.get(code=request.query_params["coordinator"])
    return Response({"code": coordinator.code, "name": coordinator.name})


@api_view()
def reading(request: Request) -> Response:
    """Read one row with a prepared statement, as the eligibility check does."""
    query = "SELECT code, name FROM registry_coordinator WHERE code = %s"
    ((code, name),) = prepared.execute(query, [request.query_params["coordinator"]])
    return Response({"code": code, "name": name})


@api_view(["POST"])
def inserting(request: Request) -> Response:
    """Insert one row with the ORM, as a filing does, and commit. Its table is narrow and refers to no other."""
    return Response({"id": FuelRegion.objects.create(code=request.data["resource"]).pk}, status.HTTP_201_CREATED)


def page(request: HttpRequest) -> HttpResponse:
    """Read one row for a user who has a session. With `framed`, also draw the bar and the menu that all pages have."""
    coordinator = Coordinator.objects.get(code=request.GET["coordinator"])
    if "framed" in request.GET:
        return render(request, "base.html", {"title": coordinator.name})
    return HttpResponse(coordinator.name, content_type="text/plain")


urlpatterns = [
    path("floor/", page),
    path("api/v1/floor/", floor),
    path("api/v1/floor/reading/", reading),
    path("api/v1/floor/inserting/", inserting),
    *urls.urlpatterns,
]
handler400 = urls.handler400
