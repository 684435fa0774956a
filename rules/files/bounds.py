"""Bounds on data that someone else wrote, checked before its contents are. docs/operations/limits.md lists them."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any

from pydantic import FailFast, GetCoreSchemaHandler, TypeAdapter
from pydantic_core import CoreSchema, core_schema

LISTED_ERRORS = 50
MAX_KEYS = 5_000
TOO_MANY_KEYS = f"a mapping may hold at most {MAX_KEYS:,} names"
_LONG_LIST = 100
_JSON_TEXT = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


def holds_more_values(json: str, most: int) -> bool:
    """Say whether JSON text holds more than `most` values, without parsing it.

    An empty object takes thirty times as much memory as its text.
    """
    if _marks(json) <= most:
        return False
    bare, texts = _JSON_TEXT.subn("0", json, count=2 * most + 1)  # a value and its name are two texts
    return texts > 2 * most or _marks(bare) - bare.count("[]") - bare.count("{}") > most


def _marks(json: str) -> int:
    """Each value in a list or an object comes after one of these."""
    return json.count(",") + json.count("[") + json.count("{")


def unlisted(count: int) -> Sequence[str]:
    """Return the line that ends a list of `count` errors, if some were left out of it."""
    return [f"... and {count - LISTED_ERRORS:,} more"] if count > LISTED_ERRORS else []


class LongList:
    """Annotates a list that may be long. A long one is checked only as far as its first faulty item."""

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        def check(value: object) -> object:
            is_long = isinstance(value, list) and len(value) > _LONG_LIST
            return _failing_fast(source).validate_python(value) if is_long else value

        return core_schema.no_info_before_validator_function(check, handler(source))


@cache
def _failing_fast(source: Any) -> TypeAdapter[Any]:
    return TypeAdapter(Annotated[source, FailFast()])
