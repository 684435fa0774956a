from datetime import date, datetime
from itertools import count
from zoneinfo import ZoneInfo

import pytest

from rules.dates.calendar import default_calendar
from rules.library import shipped
from rules.procedure.casefile import CaseFile, assess_file


def _instant(text):
    moment = datetime.fromisoformat(text)
    return moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo("America/Los_Angeles"))


def _event(line):
    kind, at, *outcome = line.split()
    return {"type": kind, "at": _instant(at).isoformat(), **({"outcome": outcome[0]} if outcome else {})}


@pytest.fixture
def at():
    """An instant from ISO text, which is Pacific time unless it has an offset."""
    return _instant


@pytest.fixture
def pack():
    return shipped().in_force("reference_level_audit", date(2025, 11, 21))


@pytest.fixture
def case():
    """A case from lines of "event time [outcome]". Cases are named A, B, C in the order made."""
    letters = map(chr, count(ord("A")))

    def make(*lines, coordinator="SC1", resource="UNIT 1"):
        names = {"id": next(letters), "coordinator": coordinator, "resource": resource}
        return {**names, "kind": "reference_level_audit", "events": [_event(line) for line in lines]}

    return make


@pytest.fixture
def assessed():
    def run(as_of, *cases, **parameters):
        file = CaseFile.model_validate({"as_of": _instant(as_of), "parameters": parameters, "cases": cases})
        return assess_file(file, shipped(), default_calendar())

    return run
