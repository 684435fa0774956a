def test_the_commands_have_api_twins(world):
    api = world.api(world.trader)
    assert api.get("/api/v1/deadline/", {"date": "2025-11-21", "days": 5}).json() == {"due": "2025-12-02"}
    case = {"id": "A", "kind": "reference_level_audit", "coordinator": "SC1", "resource": "UNIT 1"}
    body = {
        "as_of": "2025-12-03T00:00:00-08:00",
        "cases": [{**case, "events": [{"type": "opened", "at": "2025-11-21T18:00:00Z"}]}],
    }
    assert api.post("/api/v1/assess/", body).json()["cases"][0]["deadlines"]["response"]["state"] == "missed"
