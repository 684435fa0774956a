"""A market day in each of its text formats: MATPOWER, PGLib-UC and our own JSON."""

import json
from collections.abc import Iterator

from rules.files.source import Source
from rules.markets.reading import read_day
from tests.fuzzing.inputs import joined
from tests.rules.markets.test_clear_command import MATPOWER, OWN, PGLIB

SOURCES = [
    *(f"rules/markets/{each}.py" for each in ("matpower", "pglib_uc", "reading", "day", "resources", "offers")),
    "rules/files/*.py",
]


def seeds() -> Iterator[bytes]:
    shifted = MATPOWER.replace("60 0 0 0 0 1;", "60 0 70 1.05 2 1;")
    for convention in ("matpower", "powermodels"):
        yield from (joined(f"case.m {convention}", each) for each in (MATPOWER, shifted))
    yield from (joined("case.json matpower", json.dumps(each)) for each in (PGLIB, OWN))


def read(how: str, content: bytes) -> None:
    name, convention = how.split()
    read_day(Source.decoded(name, content), convention=convention).model_dump_json()
