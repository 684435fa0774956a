import io
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command

from compliance.imports.kinds import Counts, kind_named
from compliance.imports.services import import_file
from compliance.imports.tables.report import TableError
from compliance.registry.models import Assignment, Resource
from compliance.registry.selectors import coordinator_on
from tests.compliance.accounts.signing import logged

LIST = {"resources": "unit 1\r\nRIVAL 1, spare\n\nUNIT  1", "coordinator": "SC2", "starts": "2026-01-01"}
DAY = date(2026, 1, 1)


def store(text, by=None):
    return import_file(kind_named("assignments"), io.BytesIO(text.encode()), "assignments.csv", by=by)


def test_a_list_is_previewed_and_then_applied(world):
    spare, browser = Resource.objects.create(resource_id="SPARE"), world.browser(world.administrator)
    preview = browser.post("/resources/assign/", LIST)
    assert [preview.context[name] for name in ("needed", "taken", "unchanged")] == [2, 1, 1]
    assert Assignment.objects.count() == 3
    for _ in range(2):
        assert browser.post("/resources/assign/", LIST | {"confirm": ""}).url == "/resources/"
    assert Assignment.objects.count() == 5
    assert [coordinator_on(each, DAY) for each in (world.unit1, spare)] == [world.sc2, world.sc2]
    assert coordinator_on(world.unit1, date(2025, 12, 31)) == world.sc1
    assert logged("reference")[-1] == "Assigned UNIT 1, SPARE to Example SC2 (SC2) from 2026-01-01"


def test_one_unknown_id_stops_the_whole_list(world):
    page = world.browser(world.administrator).post("/resources/assign/", LIST | {"confirm": ""})
    assert "no resource with the ID SPARE" in page.text
    body = LIST | {"resources": ["UNIT 1", "SPARE"]}
    answer = world.api(world.administrator).post("/api/v1/assignments/", body, format="json")
    assert (answer.json()["errors"][0]["attr"], Assignment.objects.count()) == ("resources", 3)


def test_ticked_or_found_resources_fill_the_list(world):
    browser = world.browser(world.administrator)
    for query in ("resource=UNIT+1&resource=UNIT+2", "q=unit&found=all"):
        assert browser.get(f"/resources/assign/?{query}").context["form"]["resources"].value() == "UNIT 1\nUNIT 2"


def test_the_api_previews_and_says_when_a_later_assignment_takes_over(world):
    body = {"resources": ["UNIT 1"], "coordinator": "SC2", "starts": "2018-01-01", "dry_run": True}
    (change,) = world.api(world.administrator).post("/api/v1/assignments/", body, format="json").json()
    assert (change["previous_coordinator"], change["until"], change["changed"]) == (None, "2019-01-01", True)
    assert Assignment.objects.count() == 3


def test_a_file_may_hold_a_history_in_any_order(world):
    text = "RES_ID;SC_ID;Effective date\nUNIT 1;SC1;2026-03-01\nunit 1;sc2;2026-01-01\nUNIT 2;(none);2026-01-01\n"
    result = store(text)
    assert result.counts == Counts(0, 3, 0)
    assert "takes UNIT 2 from Example SC1" in str(result.report.notes.listed)
    assert [coordinator_on(world.unit1, day) for day in (DAY, date(2026, 3, 1))] == [world.sc2, world.sc1]
    assert coordinator_on(world.unit2, DAY) is None
    assert store(text).counts == Counts(0, 0, 3)
    call_command("verify")


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("GHOST,SC2,2026-01-01", "no resource with the ID"),
        ("UNIT 2,SC9,2026-01-01", "no coordinator with the ID"),
        ("UNIT 2,,2026-01-01", "coordinator"),
        ("UNIT 1,SC1,2026-01-01", "another coordinator from that day"),
    ],
)
def test_one_bad_row_stops_the_whole_file(world, row, problem):
    with pytest.raises(TableError, match=f"row 3.*{problem}"):
        store(f"resource_id,coordinator,starts\nUNIT 1,SC2,2026-01-01\n{row}\n", world.administrator)
    assert Assignment.objects.count() == 3


def test_a_file_of_ids_alone_takes_its_coordinator_and_day_from_the_form(world):
    form = {"file": ContentFile(b"resource_id\nUNIT 1\nUNIT 2\n", "ids.csv"), "coordinator": "sc2", "starts": DAY}
    assert world.browser(world.administrator).post("/imports/assignments/", form | {"confirm": ""}).status_code == 302
    assert coordinator_on(world.unit2, DAY) == world.sc2
