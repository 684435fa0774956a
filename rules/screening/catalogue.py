"""Finds the checks. A module of `rules.checks` is named for its check, with `_` for `-`."""

import inspect
import pkgutil
from functools import cache
from importlib import import_module

import rules.checks
from rules import words
from rules.errors import InputError
from rules.screening.check import Check, Topic


@cache
def names() -> list[str]:
    """Return the checks' names. A module whose name starts with `_` holds what several checks share."""
    modules = (module.name for module in pkgutil.iter_modules(rules.checks.__path__))
    return sorted(name.replace("_", "-") for name in modules if not name.startswith("_"))


def check_named(name: str) -> type[Check]:
    """Return the market check with this name, such as "bid-limits", to give to `Screening`.

    An unknown name is an InputError that lists the known ones.
    """
    if name not in names():
        raise InputError(f"There is no check named {name}. Use {words.either(names())}.")
    module = import_module(f"rules.checks.{name.replace('-', '_')}")
    for _, each in inspect.getmembers(module, inspect.isclass):
        if issubclass(each, Check) and getattr(each, "name", None) == name:
            return each
    raise LookupError(f"{module.__name__} holds no check named {name}.")


def all_checks() -> list[type[Check]]:
    """Return every market check, in order of topic."""
    return sorted(map(check_named, names()), key=lambda check: list(Topic).index(check.topic))
