"""Each module here is a target.

It has `SOURCES`, the files to instrument, `seeds()`, which yields sound inputs, and `read(how, content)`.
"""

import pkgutil
from importlib import import_module
from types import ModuleType

from rules.errors import InputError, PackError
from tests.fuzzing.inputs import parted

NAMES = [each.name for each in pkgutil.iter_modules(__path__)]


def named(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def attempt(target: ModuleType, data: bytes) -> str | None:
    """Return the words in which an input is refused, or None if it is read. Whatever is raised is a fault."""
    try:
        target.read(*parted(data))
    except (InputError, PackError) as refusal:
        return str(refusal).encode().decode()  # a page cannot show half of a surrogate pair
    return None
