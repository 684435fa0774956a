from http import HTTPStatus
from typing import Any, TypeVar, cast

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.db import Error, connection
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.views.generic import FormView, ListView, View
from rest_framework.request import Request

from compliance.accounts.models import User
from compliance.web.statuses import status_of
from rules.errors import InputError, Refusal

M = TypeVar("M", bound=Model)
PAGE_SIZE = 50


def user_of(request: HttpRequest | Request) -> User:
    """Middleware and the API's permissions have already turned anonymous users away."""
    return cast(User, request.user)


def paging(request: HttpRequest, items: Any) -> dict[str, Any]:
    """What parts/pages.html needs, for a page that is not a `FilteredList`."""
    page = Paginator(items, PAGE_SIZE).get_page(request.GET.get("page"))
    return {"page_obj": page, "paginator": page.paginator, "is_paginated": page.has_other_pages()}


class SignedIn(View):
    @property
    def user(self) -> User:
        return user_of(self.request)


class FilteredList(SignedIn, ListView[M]):
    """A list whose filters live in the URL."""

    paginate_by = PAGE_SIZE
    filterset_class: Any

    def visible(self) -> QuerySet[M]:
        raise NotImplementedError

    def get_queryset(self) -> QuerySet[M]:
        self.filterset = self.filterset_class(self.request.GET, self.visible(), request=self.request)
        self.filterset.form.label_suffix = ""
        return cast(QuerySet[M], self.filterset.qs if self.filterset.is_valid() else self.visible().none())


class ServiceForm(SignedIn, FormView[Any]):
    """A form that calls one service. A refusal comes back on the form, with all that was typed."""

    template_name = "form.html"
    title = ""
    intro = ""
    submit = "Save"
    success = ""

    def prepare(self) -> None:
        """Look up and check what the form is about."""

    def perform(self, data: Any) -> str:
        """Call the service, and return the address to go to."""
        raise NotImplementedError

    def data_of(self, form: Any) -> Any:
        return form.cleaned_data

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.prepare()
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(title=self.title, intro=self.intro, submit=self.submit, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        try:
            address = self.perform(self.data_of(form))
        except (InputError, Refusal) as error:
            return self.render_to_response(self.get_context_data(form=form, problem=error), status=status_of(error))
        if self.success:
            messages.success(self.request, self.success)
        return redirect(address)

    def form_invalid(self, form: Any) -> HttpResponse:
        context = self.get_context_data(form=form, invalid=True)
        return self.render_to_response(context, status=HTTPStatus.BAD_REQUEST)


@login_not_required
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "the database does not answer"}, status=HTTPStatus.SERVICE_UNAVAILABLE)
    return JsonResponse({"status": "ok"})
