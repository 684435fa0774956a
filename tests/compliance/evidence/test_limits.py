import io
import time
from types import SimpleNamespace

from django.core.files.base import ContentFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from compliance.evidence.models import Document
from compliance.web import rates

MB = 2**20


def error(response):
    (first,) = response.json()["errors"]
    return response.status_code, first["code"]


def sent(client, address, body, content_type, **headers):
    """The answer, and how much of the body was read before it."""
    wire = io.BytesIO(body)
    return client.generic("POST", address, body, content_type, **{"wsgi.input": wire}, **headers), wire.tell()


def test_the_api_stops_reading_at_the_limit_of_a_file(desk, settings):
    settings.MAX_UPLOAD_BYTES = 3 * MB
    body = encode_multipart(BOUNDARY, {"file": ContentFile(b"x" * 9 * MB, "long.txt"), "kind": "quote"})
    answer, read = sent(desk.api, desk.route, body, MULTIPART_CONTENT)
    assert error(answer) == (413, "too_large")
    assert "long.txt is over the limit of 3 MB" in answer.text
    assert read < 3.5 * MB
    assert [desk.by_api(b"x" * size).status_code for size in (3 * MB + 1, 3 * MB)] == [413, 201]


def test_a_form_with_a_file_too_large_comes_back_with_the_rest(desk, settings):
    settings.MAX_UPLOAD_BYTES = MB
    back = desk.by_page(b"quote", **{"form-1-file": ContentFile(b"x" * 3 * MB, "long.txt"), "form-1-kind": "quote"})
    assert back.status_code == 413
    assert "long.txt is over the" in back.text
    assert 'value="3.51"' in back.text
    assert [path.stat().st_size for path in (settings.DATA_DIR / "default").iterdir()] == [len("quote")]
    assert desk.by_page(**desk.kept(back)).status_code == 302
    assert Document.objects.get().filename == "quote.txt"


def test_an_import_has_its_own_limit(world, settings):
    settings.MAX_UPLOAD_BYTES, settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 5, 0
    body = {"kind": "resources", "file": ContentFile(b"nothing,that\nwe,know\n", "units.csv")}
    answer = world.api(world.administrator).post("/api/v1/imports/", body, "multipart")
    assert answer.status_code == 400
    assert "column" in answer.text


def test_a_stated_length_is_refused_unread(desk):
    for content_type, length, said in (
        (MULTIPART_CONTENT, 500 * MB + 1, "500 MB in all"),
        ("application/json", 10 * MB + 1, "10 MB, not counting files"),
    ):
        page, read = sent(desk.browser, f"{desk.page}upload/", b"{}", content_type, CONTENT_LENGTH=str(length))
        assert page.status_code == 413
        assert said in page.text
        assert read == 0
        answer, read = sent(desk.api, desk.route, b"{}", content_type, CONTENT_LENGTH=str(length))
        assert error(answer) == (413, "too_large")
        assert said in answer.text
        assert read == 0
    chunked, _ = sent(desk.api, desk.route, b"{}", "text/plain", CONTENT_LENGTH="", HTTP_TRANSFER_ENCODING="chunked")
    assert error(chunked) == (411, "length_required")


def test_files_fields_text_and_nesting_are_limited(desk, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = MB
    for make, said in (
        (lambda: {"file": [ContentFile(b"a", "a.txt") for _ in range(101)]}, "too many files"),
        (lambda: {"kind": ["quote"] * 5_010}, "too many fields"),
        (lambda: {"kind": "x" * (MB + 1)}, "1 MB, not counting files"),
    ):
        answer, page = desk.api.post(desk.route, make(), "multipart"), desk.by_page(**make())
        assert error(answer) == (413, "too_large")
        assert said in answer.text
        assert page.status_code == 413
        assert said in page.text
    for depth in (34, 100_000):
        answer, _ = sent(desk.api, "/api/v1/requests/", b"[" * depth + b"]" * depth, "application/json")
        assert answer.status_code == 400
        assert "nested at most 32 deep" in answer.text


def test_the_rate_is_for_each_user_and_token(desk, world, settings, monkeypatch, django_assert_num_queries):
    settings.REQUESTS_A_MINUTE, now = 3, time.monotonic()
    monkeypatch.setattr(rates, "time", SimpleNamespace(monotonic=lambda: now))
    monkeypatch.setattr(rates, "_allowances", {})
    assert [desk.api.get(desk.route).status_code for _ in range(3)] == [200] * 3
    with django_assert_num_queries(0):
        answer = desk.api.get(desk.route)
    assert error(answer) == (429, "throttled")
    assert answer["Retry-After"] == "20"
    page = desk.browser.get(desk.page)
    assert page.status_code == 429
    assert page["Retry-After"] == "20"
    assert "3 requests a minute" in page.text

    assert world.api(world.auditor).get(desk.route).status_code == 200
    script = world.api(world.trader)
    script.force_authenticate(world.trader, SimpleNamespace(pk="a token"))
    assert script.get(desk.route).status_code == 200
    now += 20.001
    assert [desk.api.get(desk.route).status_code for _ in range(2)] == [200, 429]


def test_the_default_rate_lets_one_token_file_three_levels_for_2000_resources(monkeypatch):
    monkeypatch.setattr(rates, "_allowances", {})
    assert [rates.count("one token") for _ in range(3 * 2_000)] == [None] * 6_000
