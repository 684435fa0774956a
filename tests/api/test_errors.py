from base64 import b64encode

import pytest
from django.core.files.base import ContentFile
from rest_framework.test import APIClient

from compliance.web.api.errors import FAULT
from compliance.web.schema.parts import operations
from compliance.web.schema.views import document
from tests.api.scene import example_of, python_in

MARK = {"region": "FRTEST", "trading_day": "2025-11-18", "reason": "None was published."}


def error(response):
    """The status, code and field of an answer in the one shape."""
    assert response["Content-Type"] == "application/json"
    assert response.json().keys() == {"type", "errors"}
    first = response.json()["errors"][0]
    assert first["detail"]
    assert not python_in(response.json())
    return response.status_code, first["code"], first["attr"]


def test_faults_of_protocol(world):
    api = world.api(world.auditor)
    for response, status, code in (
        (APIClient().get("/api/v1/cases/"), 401, "not_authenticated"),
        (api.get("/api/v1/cases/99/"), 404, "not_found"),
        (api.get("/api/v1/coordinators/a%00b/"), 404, "not_found"),
        (api.post("/api/v1/audits"), 404, "not_found"),
        (api.post("/api/v2/cases/"), 404, "not_found"),
        (api.get("/api/"), 404, "not_found"),
        (api.post("/api/v1/index-marks/", "x", content_type="multipart/form-data"), 400, "parse_error"),
        (api.delete("/api/v1/cases/"), 405, "method_not_allowed"),
        (api.post("/api/v1/schema/"), 405, "method_not_allowed"),
        (api.get("/api/v1/cases/", headers={"Accept": "text/html"}), 406, "not_acceptable"),
        (api.get("/api/v1/schema/", headers={"Accept": "text/html"}), 406, "not_acceptable"),
        (api.post("/api/v1/assess/", "x", content_type="text/plain"), 415, "unsupported_media_type"),
        (api.get("/api/v1/cases/", headers={"Host": "other.example"}), 400, "parse_error"),
    ):
        assert error(response) == (status, code, None)


def test_json_that_cannot_be_used(world):
    api = world.api(world.auditor)
    for body, code, attr in (
        ("{", "parse_error", None),
        (b'"\xff"', "parse_error", None),
        ("[" * 100_000, "parse_error", None),
        ('{"a": NaN}', "parse_error", None),
        ("9" * 5000, "parse_error", None),
        ('{"cases": ' + "[" * 40 + "]" * 40 + "}", "invalid", "cases"),
        (r'{"cases": [{"id": "a\u0000"}]}', "invalid", "cases.0.id"),
        (r'{"cases": [{"id": "\ud800"}]}', "invalid", "cases.0.id"),
        (r'{"a\ud800": 1}', "invalid", "a\N{REPLACEMENT CHARACTER}"),
        ('{"a": 1e999}', "invalid", "a"),
        ('{"a": 1' + "0" * 400 + "}", "invalid", "a"),
    ):
        assert error(api.post("/api/v1/assess/", body, content_type="application/json")) == (400, code, attr)


def test_errors_speak_of_json_and_give_the_way_to_a_nested_field(world):
    def first(route, body, **options):
        return world.api(world.trader).post(f"/api/v1/{route}/", body, **options).json()["errors"][0]

    assert first("assess", '{"cases": [],\n}', content_type="application/json")["detail"].endswith(
        "JSON allows no comma before a closing bracket."
    )
    row = first("requests/batch", {"requests": ["UNIT 1"]})
    assert (row["detail"], row["path"]) == ("Expected an object, but got text.", ["requests", 0])
    case = first("assess", {"as_of": "2025-12-16T08:00:00-08:00", "cases": [{"id": "a", "events": 3}]})
    assert (case["attr"][:9], case["path"][:2]) == ("cases[0].", ["cases", 0])


def wrong_types(working):
    """The body with a value of another JSON type at each place in turn. Of a list, only the first item is tried."""
    yield from (None, True, [None], {"a": None})
    if isinstance(working, dict):
        for name, value in working.items():
            yield from (working | {name: wrong} for wrong in wrong_types(value))
    elif isinstance(working, list) and working:
        yield from ([wrong, *working[1:]] for wrong in wrong_types(working[0]))


def test_no_value_of_the_wrong_type_is_answered_in_python(world, settings):
    settings.REQUESTS_A_MINUTE = 0
    faults, refused = set(), 0
    for path, method, operation in operations(document()):
        media = operation.get("requestBody", {}).get("content", {}).get("application/json")
        if not media or "{" in path:
            continue
        callers = map(world.api, (world.trader, world.lead, world.administrator))
        send = next(getattr(api, method) for api in callers if getattr(api, method)(path, [1]).status_code != 403)
        for body in wrong_types(example_of(media)):
            if (response := send(path, body)).status_code >= 400:
                refused += 1
                faults.add(python_in(response.json()) or (response.status_code >= 500 and f"{path} {body}"))
    assert not any(faults), faults
    assert refused > 300


def test_values_that_cannot_be_used(world):
    api = world.api(world.auditor)
    for response, attr in (
        (api.post("/api/v1/audits/", [1]), "non_field_errors"),
        (api.post("/api/v1/audits/", {"requests": [10**30]}), "requests.0"),
        (api.get("/api/v1/cases/", {"q": "\0"}), "q"),
        (api.post("/api/v1/index-marks/", MARK | {"reason": "\0"}, format="multipart"), "reason"),
        (api.post("/api/v1/index-marks/", MARK | {"trading_day": "0001-01-01"}), "trading_day"),
        (api.post("/api/v1/index-marks/", MARK | {"trading_day": "9999-12-31"}), "trading_day"),
        (api.get("/api/v1/cases/", {"cursor": "abc"}), "cursor"),
        (api.get("/api/v1/cases/", {"cursor": b64encode(b"p=x").decode()}), "cursor"),
    ):
        assert error(response) == (400, "invalid", attr)


@pytest.mark.parametrize(
    "where", ["compliance.rulebook.api.calculations.current_calendar", "rest_framework.renderers.json.dumps"]
)
def test_a_fault_in_or_after_a_route_has_the_shape_and_leaks_nothing(world, monkeypatch, caplog, where):
    def fail(*args, **kwargs):
        raise RuntimeError("a secret")

    api = world.api(world.auditor)
    api.raise_request_exception = False
    monkeypatch.setattr(where, fail)
    response = api.get("/api/v1/deadline/", {"date": "2025-11-21", "days": 5})
    assert error(response) == (500, "error", None)
    assert response.json()["errors"][0]["detail"] == FAULT
    assert "a secret" in caplog.text


def test_a_download_may_be_asked_for_by_its_own_type(world):
    document = world.upload(case := world.opened())
    api, accept = world.api(world.auditor), {"Accept": "application/octet-stream"}
    assert api.get(f"/api/v1/cases/{case.pk}/documents/{document.pk}/", headers=accept).getvalue() == b"quote"
    assert error(api.get(f"/api/v1/cases/{case.pk}/documents/0/", headers=accept))[0] == 404


def test_a_time_of_day_in_another_zone_is_not_taken_for_pacific(world):
    address, api = f"/api/v1/cases/{world.opened().pk}/documents/", world.api(world.trader)

    def upload(time):
        body = {"file": ContentFile(b"quote", "quote.txt"), "kind": "quote", "dated": "2025-11-17", "time_of_day": time}
        return api.post(address, body, format="multipart")

    assert error(upload("15:15:00Z")) == (400, "invalid", "time_of_day.0")
    assert upload("07:15").json()[0]["time_of_day"] == "07:15:00"


def test_json_may_start_with_a_byte_order_mark(world):
    case = f"/api/v1/cases/{world.opened().pk}"
    for encoding in ("utf-8-sig", "utf-16"):
        body = f'{{"text": "é {encoding}"}}'.encode(encoding)
        note = world.api(world.auditor).generic("POST", f"{case}/notes/", body, "application/json")
        assert (note.status_code, note.json()["data"]["text"]) == (201, f"é {encoding}")
    form = {"file": ContentFile(b"quote", "quote.txt"), "kind": "quote", "lines": '\ufeff[{"price": "3.50"}]'}
    assert world.api(world.trader).post(f"{case}/documents/", form, format="multipart").status_code == 201


def test_an_error_names_the_field_at_fault(world):
    def faults(route, body):
        return [(each["code"], each["attr"]) for each in api.post(f"/api/v1/{route}/", body).json()["errors"]]

    api, case = world.api(world.auditor), world.opened()
    assert faults(f"cases/{case.pk}/notes", {"txt": "a"}) == [("required", "text"), ("invalid", "txt")]
    assert faults("assess", {}) == [("invalid", "as_of"), ("invalid", "cases")]
    unknown = api.get("/api/v1/eligibility/", {"coordinator": "SC1", "resource": "UNIT 9"})
    assert error(unknown) == (400, "invalid", "resource")
    past = {"resource": "UNIT 1", "market": "DAM", "trading_day": "2025-11-18", "bid_type": "minimum_load"}
    past |= {"requested_amount": "380", "submitted_at": "2025-11-17T08:00:00-08:00"}
    assert faults("requests", past | {"coordinator": "EXPM"}) == [("invalid", "coordinator")]
