from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from http import HTTPStatus
from typing import Any, TypeVar, cast

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import F, Model, Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect
from django.utils.text import slugify
from django.views.generic import FormView, ListView, View
from rest_framework.request import Request

from compliance.accounts.models import User
from compliance.ledger.verification import chunks
from compliance.web import exports, filters
from compliance.web.statuses import status_of
from rules.errors import InputError, Refusal

M = TypeVar("M", bound=Model)
PAGE_SIZE = 50
# So that a long list opens as quickly as a short one.
MOST_COUNTED = 1_000
_BATCH = 2000


def user_of(request: HttpRequest | Request) -> User:
    """Return the signed-in user. Middleware and the API's permissions have already turned anonymous users away."""
    return cast(User, request.user)


@dataclass(frozen=True)
class Total:
    """How many rows there are. With `more`, there are more than that."""

    number: int
    more: bool = False

    @classmethod
    def of(cls, found: QuerySet[Any], most: int | None = None) -> "Total":
        most = most or MOST_COUNTED
        number = found.order_by()[: most + 1].count()
        return cls(min(number, most), number > most)

    def __bool__(self) -> bool:
        return self.number > 0

    def __str__(self) -> str:
        return f"{'more than ' * self.more}{self.number:,}"


class Pages(Paginator):  # type: ignore[type-arg]
    """Counts to `MOST_COUNTED`, or to the end of the page that the query asks for. `count=all` counts every row."""

    def __init__(self, items: Any, size: int, query: QueryDict) -> None:
        super().__init__(items, size)
        self._query = query

    @cached_property
    def total(self) -> Total:
        asked = self._query.get("page") or "1"
        if not isinstance(self.object_list, QuerySet):
            return Total(len(self.object_list))
        if self._query.get("count") == "all" or not asked.isdecimal() or len(asked) > 9 or not int(asked):
            return Total(self.object_list.count())
        return Total.of(self.object_list, max(MOST_COUNTED, int(asked) * self.per_page))

    @cached_property
    def count(self) -> int:
        """One over what was counted if there are more, so that there is a next page."""
        return self.total.number + self.total.more

    def asked_for(self) -> "Page[Any]":
        """Return the page that the query names, or the last if there is no such page."""
        return self.get_page(self._query.get("page"))


@dataclass(frozen=True)
class Head:
    """The start of a list, and the length of all of it."""

    items: list[Any]
    total: int

    @classmethod
    def of(cls, found: QuerySet[Any], most: int = PAGE_SIZE) -> "Head":
        items = list(found[:most])
        return cls(items, found.count() if len(items) == most else len(items))

    @classmethod
    def split(cls, found: QuerySet[Any], condition: Q) -> tuple["Head", "Head"]:
        """Return the start of those that meet the condition, and of the rest. Each row is tested only once."""
        tested = list(found.annotate(meets=condition).values_list("pk", "meets"))
        sides = [pk for pk, meets in tested if meets], [pk for pk, meets in tested if not meets]
        shown = found.order_by().in_bulk([pk for side in sides for pk in side[:PAGE_SIZE]])
        first, rest = (cls([shown[pk] for pk in side[:PAGE_SIZE] if pk in shown], len(side)) for side in sides)
        return first, rest


def paging(request: HttpRequest, items: Any) -> dict[str, Any]:
    """Return what parts/pages.html needs, for a page that is not a `FilteredList`."""
    page = Pages(items, PAGE_SIZE, request.GET).asked_for()
    return {"page_obj": page, "paginator": page.paginator, "is_paginated": page.has_other_pages()}


class SignedIn(View):
    @property
    def user(self) -> User:
        return user_of(self.request)


class FilteredList(SignedIn, ListView[M]):
    """A list whose filters and order live in the URL. With `columns`, it can be sorted and exported."""

    paginate_by = PAGE_SIZE
    filterset_class: Any
    columns: Sequence[exports.Column] = ()
    default_sort = ""

    def visible(self) -> QuerySet[M]:
        raise NotImplementedError

    def rows(self, found: list[M]) -> Iterable[Any]:
        """What the columns read, for a batch of what was found."""
        return found

    @property
    def sorts(self) -> dict[str, str]:
        return {column.sort: column.by or column.sort for column in self.columns if column.sort}

    @property
    def sort(self) -> str:
        asked = self.request.GET.get("sort", "")
        return asked if asked.removeprefix("-") in self.sorts else self.default_sort

    @property
    def is_filtered(self) -> bool:
        return any(self.request.GET.get(name) for name in self.filterset.filters)

    @property
    def applied(self) -> list[filters.Applied]:
        return filters.applied(self.filterset.form, self.request.GET)

    def get_queryset(self) -> QuerySet[M]:
        self.filterset = self.filterset_class(self.request.GET, self.visible(), request=self.request)
        self.filterset.form.label_suffix = ""
        found: QuerySet[M] = self.filterset.qs if self.filterset.is_valid() else self.visible().none()
        if not self.sort:
            return found
        field = F(self.sorts[self.sort.removeprefix("-")])
        if self.sort.startswith("-"):
            return found.order_by(field.desc(nulls_last=True), "-pk")
        return found.order_by(field.asc(nulls_last=True), "pk")

    def paginate_queryset(self, queryset: Any, page_size: int) -> tuple[Any, Any, Any, bool]:
        """A saved address still works after the list has grown shorter."""
        page = Pages(queryset, page_size, self.request.GET).asked_for()
        return page.paginator, page, page.object_list, page.has_other_pages()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not (self.columns and "export" in request.GET):
            return super().get(request, *args, **kwargs)
        found = self.get_queryset()
        if not self.filterset.is_valid():  # an empty file would say that nothing matches
            self.object_list = found
            return self.render_to_response(self.get_context_data(), status=HTTPStatus.BAD_REQUEST)
        rows = (row for batch in chunks(found.iterator(_BATCH), _BATCH) for row in self.rows(batch))
        return exports.download(slugify(request.path.replace("/", " ")), request.GET["export"], self.columns, rows)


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

    def preview_context(self, data: Any) -> dict[str, Any]:
        """Return the context that shows what `perform` would do, for a form with a button named `preview`."""
        return {}

    def wants_preview(self) -> bool:
        return "preview" in self.request.POST

    def data_of(self, form: Any) -> Any:
        return form.cleaned_data

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.prepare()
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(title=self.title, intro=self.intro, submit=self.submit, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        try:
            if self.wants_preview():
                shown = self.preview_context(self.data_of(form))
                return self.render_to_response(self.get_context_data(form=form, previewed=True, **shown))
            address = self.perform(self.data_of(form))
        except (InputError, Refusal) as error:
            return self.render_to_response(self.get_context_data(form=form, problem=error), status=status_of(error))
        if self.success:
            messages.success(self.request, self.success)
        return redirect(address)

    def form_invalid(self, form: Any) -> HttpResponse:
        context = self.get_context_data(form=form, invalid=True)
        return self.render_to_response(context, status=HTTPStatus.BAD_REQUEST)
