from django.core.management import call_command


def test_the_schema_is_valid_and_complete(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/eligibility/" in (tmp_path / "schema.yaml").read_text()


def test_the_commands_have_api_twins(world):
    api = world.api(world.trader)
    assert api.get("/api/v1/deadline/", {"date": "2025-11-21", "days": 5}).json() == {"due": "2025-12-02"}
    case = {"id": "A", "kind": "reference_level_audit", "coordinator": "SC1", "resource": "UNIT 1"}
    body = {
        "as_of": "2025-12-03T00:00:00-08:00",
        "cases": [{**case, "events": [{"type": "opened", "at": "2025-11-21T18:00:00Z"}]}],
    }
    assert api.post("/api/v1/assess/", body).json()["cases"][0]["deadlines"]["response"]["state"] == "missed"


def test_every_error_has_one_shape(world):
    api = world.api(world.auditor)
    for response in (
        api.post("/api/v1/assess/", "{", content_type="application/json"),
        api.post("/api/v1/audits/", [1]),
        api.post("/api/v1/audits/", {"requests": [10**30]}),
        api.post("/api/v1/audits"),
        api.get("/api/v1/cases/99/"),
        api.get("/api/v1/cases/", {"q": "\0"}),
        api.delete("/api/v1/cases/"),
    ):
        assert 400 <= response.status_code < 500
        assert response.json()["errors"][0].keys() >= {"code", "detail", "attr"}
