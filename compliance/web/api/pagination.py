from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from rest_framework import exceptions, pagination
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.web.api.ignored_parameters import note_ignored

_BAD_CURSOR = {"cursor": "This is not a cursor of this list. Follow `next` or `previous`, or leave it out."}


class Cursor(pagination.CursorPagination):
    ordering: Any = "-pk"
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500
    cursor_query_description = "Where the page starts. It comes in `next` and `previous`."
    page_size_query_description = f"Rows on a page: {page_size} by default, and at most {max_page_size}."

    def get_page_size(self, request: Request) -> int:
        return min(self._size_asked(request) or self.page_size, self.max_page_size)

    def _size_asked(self, request: Request) -> int | None:
        if given := request.query_params.get(self.page_size_query_param):
            with suppress(ValueError):
                if (size := int(given)) > 0:
                    return size
            note_ignored(request.query_params, self.page_size_query_param)
        return None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        try:
            return super().paginate_queryset(queryset, request, view)
        except (exceptions.NotFound, ValueError, ValidationError) as error:
            if not request.query_params.get(self.cursor_query_param):
                raise
            raise exceptions.ValidationError(_BAD_CURSOR) from error

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": ["string", "null"], "description": "The address of that page, or null if there is none."}
        properties = {"next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}


class Ranking(Cursor):
    """For a list that is worked out afresh for each request. Its cursor holds a place in the ranking."""

    offset_cutoff = 10**6

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        try:
            cursor = self.decode_cursor(request)
        except exceptions.NotFound as error:
            raise exceptions.ValidationError(_BAD_CURSOR) from error
        self.base_url = request.build_absolute_uri()
        self._first = cursor.offset if cursor else 0
        self._count = queryset.count() if isinstance(queryset, QuerySet) else len(queryset)
        self._size = self.get_page_size(request)
        return list(queryset[self._first : self._first + self._size])

    def get_next_link(self) -> str | None:
        return self._link(self._first + self._size) if self._first + self._size < self._count else None

    def get_previous_link(self) -> str | None:
        return self._link(max(0, self._first - self._size)) if self._first else None

    def _link(self, first: int) -> str:
        return self.encode_cursor(pagination.Cursor(offset=first, reverse=False, position=None))


class OnRequest(Ranking):
    """For the parts of one record. They come whole, as an array, unless a page is asked for."""

    page_size_query_description = f"Asks for pages of this many rows, at most {Cursor.max_page_size}."

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        self._paged = any((self._size_asked(request), request.query_params.get(self.cursor_query_param)))
        return super().paginate_queryset(queryset, request, view) if self._paged else list(queryset)

    def get_paginated_response(self, data: Any) -> Response:
        return super().get_paginated_response(data) if self._paged else Response(data)

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return {"oneOf": [schema, super().get_paginated_response_schema(schema)]}


def ranking_view(view: Callable[..., Response]) -> Any:
    """Make an `api_view` of a function that answers with a whole ranking. The client gets it in pages."""

    @wraps(view)
    def paged(request: Request, /, **kwargs: Any) -> Response:
        pages, whole = Ranking(), request._request.GET
        rest = whole.copy()  # the function would refuse the paging parameters as unknown
        for name in (pages.cursor_query_param, pages.page_size_query_param):
            rest.pop(name, None)
        request._request.GET = rest  # type: ignore[assignment]
        rows = view(request, **kwargs).data
        request._request.GET = whole
        return pages.get_paginated_response(pages.paginate_queryset(rows, request))

    routed: Any = api_view()(paged)
    routed.cls.pagination_class = Ranking  # for the schema
    return routed
