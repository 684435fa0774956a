"""Reads environment variables. An empty one is unset, and a malformed one is refused by name."""

import math
import os
from collections.abc import Callable, Sequence
from typing import TypeVar

from django.core.exceptions import ImproperlyConfigured

T = TypeVar("T")
_FLAGS = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


def text(name: str, default: str | None = "") -> str:
    """Read a variable as text. With a default of None, it must be set."""
    if value := os.environ.get(name):
        return value
    if default is None:
        raise ImproperlyConfigured(f"{name} must be set.")
    return default


def parsed(name: str, default: str, parse: Callable[[str], T], expected: str) -> T:
    """Read a variable with `parse`, or say what was `expected`.

    The message leaves out the value, which may hold a password.
    """
    try:
        return parse(text(name, default).strip())
    except (ValueError, LookupError, ImproperlyConfigured):
        raise ImproperlyConfigured(f"{name} must be {expected}.") from None


def flag(name: str) -> bool:
    """Read a variable that is true or false, and false by default."""
    return parsed(name, "false", lambda value: _FLAGS[value.lower()], "true or false")


def choice(name: str, default: str, choices: Sequence[str]) -> str:
    """Read a variable that is one of `choices`, in any case."""
    return parsed(name, default, lambda value: choices[choices.index(value.lower())], f"one of {', '.join(choices)}")


def whole(name: str, default: int, *, least: int = 1) -> int:
    """Read a variable that is a whole number."""
    return parsed(name, str(default), lambda value: _at_least(int(value), least), f"a whole number, {least} or more")


def seconds(name: str, default: float) -> float:
    """Read a variable that is a number of seconds."""
    return parsed(name, str(default), lambda value: _at_least(float(value), 0.01), "a number of seconds, 0.01 or more")


def production() -> bool:
    """Tell whether CAISO_PRODUCTION is on."""
    #: Refuses [what is unsafe](../operations/running.md#what-production-refuses), and turns on JSON logs. Default: off
    return flag("CAISO_PRODUCTION")


_Number = TypeVar("_Number", int, float)


def _at_least(value: _Number, least: _Number) -> _Number:
    if not least <= value < math.inf:
        raise ValueError
    return value
