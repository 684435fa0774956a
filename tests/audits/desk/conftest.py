import re

import pytest

from audits.request_audits.services import auditing
from tests.world import pt


@pytest.fixture
def docket(world, clock):
    """A case in each state, on Monday, December 22, 2025. December 25 is a holiday."""
    units = [world.resource(f"UNIT {number}", world.sc1) for number in range(3, 6)]
    cases = {
        "fresh": world.opened(world.unit1, at="2025-12-19 10:00"),  # response due December 29
        "silent": world.opened(world.rival_unit),  # response was due December 2
        "drafted": world.responded(world.unit2),  # determination was due December 16
        "window": world.failed(units[0]),  # ADR may be requested until December 22
        "disputed": world.disputed(units[1]),
        "closed": world.disputed(units[2]),
    }
    world.draft(cases["drafted"], by=world.lead)
    auditing.record_adr_outcome(cases["closed"], by=world.adr, outcome="overturned", now=pt("2025-12-20 10:00"))
    clock("2025-12-22 09:00")
    return cases


@pytest.fixture
def table():
    """The rows of a page's table, as text, under the text of each row's heading."""

    def rows(response, label):
        assert response.status_code == 200
        found = re.search(rf'role="region" aria-label="{label}">.*?<tbody>(.*?)</tbody>', response.text, re.S)
        body = re.sub(r"<small>[^<]*</small></th>", "</th>", found[1]) if found else ""  # less a case's kind
        rows = re.findall(r"<tr>(.*?)</tr>", body, re.S)
        return {text(re.search(r"<th .*?</th>", row, re.S)[0]): text(row) for row in rows}

    def text(html):
        return " ".join(re.sub(r"<[^>]+>", " ", html).split())

    return rows
