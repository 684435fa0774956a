"""Input that no route can use is turned away here, so that no route has to think of it."""

import re
from contextlib import suppress
from datetime import date
from io import BytesIO
from typing import IO, Any, NoReturn

from django.http import QueryDict
from django.utils.datastructures import MultiValueDict
from rest_framework import exceptions, negotiation, parsers, permissions
from rest_framework.request import Request

from rules.files.bounds import MAX_KEYS, holds_more_values
from rules.files.source import marked_encoding

MAX_DEPTH = 32
MAX_VALUES = 120_000  # about twice the largest batch of requests
YEARS = range(1900, 3000)
_TOO_DEEP = f"Lists and objects may be nested at most {MAX_DEPTH} deep."
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_FILE_TYPES = re.compile(r"text/(csv|calendar)|image/|application/(octet-stream|pdf|zip|vnd\.openxmlformats)")


def refuse_unusable(data: object) -> None:
    """Refuse what PostgreSQL cannot store, and dates so far off that counting from them would overflow."""
    _check(data, ())


def _check(value: object, place: tuple[object, ...]) -> None:
    if len(place) > MAX_DEPTH:
        _refuse(place[:1], _TOO_DEEP)
    elif isinstance(value, str):
        if found := _NOT_TEXT.search(value):
            _refuse(place, f"Text cannot hold the character U+{ord(found[0]):04X}.")
    elif isinstance(value, (list, tuple)):
        for index, item in enumerate(value):
            _check(item, (*place, index))
    elif isinstance(value, dict):
        if len(value) > MAX_KEYS:
            _refuse(place, f"An object may hold at most {MAX_KEYS:,} names.")
        for name, item in value.items():
            for each in (name, *value.getlist(name)) if isinstance(value, MultiValueDict) else (name, item):
                _check(each, (*place, name))
    elif isinstance(value, (float, int)) and abs(value) >= 10**30:
        _refuse(place, "This number is too large.")
    elif isinstance(value, date) and value.year not in YEARS:
        _refuse(place, f"The year must be from {YEARS[0]} to {YEARS[-1]}.")


def _refuse(place: tuple[object, ...], problem: str) -> NoReturn:
    attr = _NOT_TEXT.sub("\N{REPLACEMENT CHARACTER}", ".".join(map(str, place)))
    raise exceptions.ValidationError({attr or "non_field_errors": problem})


class JSONParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        body = stream.read()
        if encoding := marked_encoding(body):  # Windows tools write a byte-order mark
            parser_context = {**(parser_context or {}), "encoding": encoding}
        with suppress(UnicodeError, LookupError):  # the parser words these
            if holds_more_values(body.decode((parser_context or {}).get("encoding", "utf-8")), MAX_VALUES):
                _refuse((), f"The JSON holds more than {MAX_VALUES:,} values. Send it in parts.")
        try:
            data = super().parse(BytesIO(body), media_type, parser_context)
        except RecursionError as error:
            raise exceptions.ParseError(_TOO_DEEP) from error
        refuse_unusable(data)
        return data


class UsableAddress(permissions.BasePermission):
    """Checks the path and the query. It is a permission because every route runs those before it reads either."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if _NOT_TEXT.search(request.path):
            raise exceptions.NotFound
        refuse_unusable(QueryDict(request.query_params.urlencode()))  # a copy, so that no parameter counts as read
        return True


class Negotiation(negotiation.DefaultContentNegotiation):
    """A client may ask a download for its own type. Errors are JSON whatever it asked for."""

    def get_accept_list(self, request: Request) -> list[str]:
        asked = super().get_accept_list(request)
        return [*asked, "application/json"] if any(map(_FILE_TYPES.match, asked)) else asked
