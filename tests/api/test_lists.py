import pytest

from audits.cases.services import recording
from compliance.web.schema.parts import operations
from compliance.web.schema.views import document
from tests.api.scene import example_of
from tests.api.test_errors import error
from tests.world import pt

IGNORED = "Ignored-Parameters"


def test_an_ignored_parameter_is_named_and_the_answer_is_the_same(world):
    world.opened()
    api = world.api(world.auditor)
    for query, named in (
        ("stauts=closed", "stauts"),
        ("kind=reference_level_audit&page=2&%C3%A9%0D%0A,=1", "page, %C3%A9%0D%0A%2C"),
        ("coordinator=SC2&coordinator=SC1", "coordinator"),
        ("coordinator=SC1&page_size=5&format=json&status=", None),
    ):
        response = api.get(f"/api/v1/cases/?{query}")
        assert (response.status_code, response.get(IGNORED), len(response.json()["results"])) == (200, named, 1)
    assert api.post("/api/v1/calendar-feed/?dry_run=true")[IGNORED] == "dry_run"


def test_every_list_reads_what_the_schema_offers_and_names_the_rest(world):
    ids = {"/cases/{id}": f"/cases/{world.opened().pk}", "{code}": "SC1", "{resource_id}": "UNIT 1"}
    callers, named = [*map(world.api, (world.lead, world.administrator, world.trader))], 0
    for path, method, operation in operations(document()):
        offered = [each for each in operation.get("parameters", ()) if each["in"] == "query"]
        for placeholder, value in ids.items():
            path = path.replace(placeholder, value)
        if method != "get" or "{" in path or not any(each["name"] == "cursor" for each in offered):
            continue
        query = {each["name"]: example_of(each) if each.get("required") else "" for each in offered}
        query |= dict.fromkeys({"case"} & query.keys(), "1")
        answers = (api.get(path, query | {"stauts": "closed"}) for api in callers)
        response = next(each for each in answers if each.status_code not in (403, 404))
        if response.status_code == 400:  # a list that refused unknown parameters from the first
            assert "stauts" in [each["attr"] for each in response.json()["errors"]], path
        else:
            assert (response.status_code, response.get(IGNORED)) == (200, "stauts"), path
            named += 1
    assert named > 30


def test_suspensions_take_the_filters_of_cases(world, clock):
    failed, disputed = world.failed(), world.disputed(world.unit2)
    rivals = world.failed(world.rival_unit, at="2025-12-16 14:00")
    clock("2026-01-05 09:00")

    def found(user=world.auditor, **query):
        response = world.api(user).get("/api/v1/suspensions/", query)
        assert IGNORED not in response
        return {row["case"] for row in response.json()["results"]}

    status = world.api(world.auditor).get(f"/api/v1/cases/{disputed.pk}/").json()["status"]
    assert found(coordinator="sc2") == found(q=rivals.reference) == found(since="2025-12-16") == {rivals.pk}
    assert found(until="2025-12-15") == {failed.pk, disputed.pk}
    assert found(resource="UNIT 2") == found(status=status) == {disputed.pk}
    assert found(kind="reference_level_audit", state="in_force") == {failed.pk, disputed.pk, rivals.pk}
    assert found(kind="meea_audit") == found(state="ended") == found(world.trader, coordinator="SC2") == set()
    for only in ("open", "overdue"):
        cases = world.api(world.auditor).get("/api/v1/cases/", {"only": only}).json()["results"]
        assert found(only=only) == {case["id"] for case in cases}
    assert error(world.api(world.auditor).get("/api/v1/suspensions/", {"since": "soon"})) == (400, "invalid", "since")


@pytest.mark.parametrize("part", ["events", "documents"])
def test_the_parts_of_a_case_come_in_pages_on_request(world, part):
    case = world.opened()
    for number in range(5):
        world.upload(case, content=b"quote %d" % number, at=f"2025-11-24 10:0{number // 3}")
    recording.add_note(case, by=world.auditor, text="For staff alone.", now=pt("2025-11-24 10:01"))
    api, address = world.api(world.trader), f"/api/v1/cases/{case.pk}/{part}/"
    whole, pages = api.get(address).json(), [api.get(address, {"page_size": 2}).json()]
    while pages[-1]["next"]:
        pages.append(api.get(pages[-1]["next"]).json())
    assert len(whole) >= 5
    assert [page["results"] for page in pages] == [whole[start : start + 2] for start in range(0, len(whole), 2)]
    assert api.get(pages[1]["previous"]).json()["results"] == whole[:2]
    assert error(api.get(address, {"cursor": "abc"})) == (400, "invalid", "cursor")


def test_a_page_size_that_cannot_be_used_is_named_as_ignored(world):
    api = world.api(world.auditor)
    for route in ("cases", "audit-candidates", f"cases/{world.opened().pk}/events"):
        usual = api.get(f"/api/v1/{route}/").json()
        for size in ("abc", "0", "-1", "1.5"):
            response = api.get(f"/api/v1/{route}/", {"page_size": size})
            assert (response.json(), response.get(IGNORED)) == (usual, "page_size"), (route, size)
        assert IGNORED not in api.get(f"/api/v1/{route}/", {"page_size": 9999})


def test_a_mistyped_coordinator_has_no_suspensions_but_is_not_eligible(world):
    world.failed()
    api, query = world.api(world.auditor), {"coordinator": "EXPM"}
    assert api.get("/api/v1/suspensions/", query).json()["results"] == []
    assert error(api.get("/api/v1/eligibility/", query | {"resource": "UNIT 1"})) == (404, "not_found", None)
