"""Input that no route can use is turned away here, so that no route has to think of it."""

import re
from collections.abc import Iterator, Mapping
from datetime import date
from typing import IO, Any

from django.utils.datastructures import MultiValueDict
from rest_framework import exceptions, negotiation, parsers, permissions
from rest_framework.request import Request

MAX_DEPTH = 32
YEARS = range(1900, 3000)
_TOO_DEEP = f"Lists and objects may be nested at most {MAX_DEPTH} deep."
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_FILE_TYPES = re.compile(r"text/(csv|calendar)|image/|application/(octet-stream|pdf|zip|vnd\.openxmlformats)")


def refuse_unusable(data: object) -> None:
    """Refuses what PostgreSQL cannot store, and dates so far off that counting from them would overflow."""
    for place, problem in _problems(data, ()):
        attr = _NOT_TEXT.sub("\N{REPLACEMENT CHARACTER}", ".".join(place)) or "non_field_errors"
        raise exceptions.ValidationError({attr: problem})


def _problems(value: object, place: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    match value:
        case _ if len(place) > MAX_DEPTH:
            yield place[:1], _TOO_DEEP
        case str() if found := _NOT_TEXT.search(value):
            yield place, f"Text cannot hold the character U+{ord(found[0]):04X}."
        case float() | int() if abs(value) >= 10**30:
            yield place, "This number is too large."
        case date() if value.year not in YEARS:
            yield place, f"The year must be from {YEARS[0]} to {YEARS[-1]}."
        case MultiValueDict():
            for name, values in value.lists():
                for each in (name, *values):
                    yield from _problems(each, (*place, name))
        case Mapping():
            for name, item in value.items():
                for each in (name, item):
                    yield from _problems(each, (*place, str(name)))
        case list() | tuple():
            for index, item in enumerate(value):
                yield from _problems(item, (*place, str(index)))


class JSONParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            data = super().parse(stream, media_type, parser_context)
        except RecursionError as error:
            raise exceptions.ParseError(_TOO_DEEP) from error
        refuse_unusable(data)
        return data


class UsableAddress(permissions.BasePermission):
    """Checks the path and the query. It is a permission because every route runs those before it reads either."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if _NOT_TEXT.search(request.path):
            raise exceptions.NotFound
        refuse_unusable(request.query_params)
        return True


class Negotiation(negotiation.DefaultContentNegotiation):
    """A client may ask a download for its own type. Errors are JSON whatever it asked for."""

    def get_accept_list(self, request: Request) -> list[str]:
        asked = super().get_accept_list(request)
        return [*asked, "application/json"] if any(map(_FILE_TYPES.match, asked)) else asked
