"""The database fails for real, at each point of a request in turn."""

import socket
from contextlib import closing, contextmanager
from itertools import count

import pytest
from django.db import connection
from django.test import Client

KILL = "SELECT pg_terminate_backend(pg_backend_pid())"


@contextmanager
def before_query(number, statement):
    """Yields a list, which is empty if the request made fewer queries."""
    struck, numbers = [], count()

    def strike(execute, *arguments):
        if next(numbers) == number:
            struck.append(number)
            with connection.wrap_database_errors:
                connection.connection.execute(statement)
        return execute(*arguments)

    with closing(connection), connection.execute_wrapper(strike):
        yield struck


def patient(client):
    client.raise_request_exception = False
    return client


def assert_unavailable(answer):
    assert answer.status_code == 503
    assert (answer["Retry-After"], answer["Cache-Control"]) == ("10", "private, no-store")
    if answer.request["PATH_INFO"].startswith("/api/"):
        (error,) = answer.json()["errors"]
        assert answer.json()["type"] == "server_error"
        assert error["code"] == "database_unavailable"
        assert error["attr"] is None
    else:
        assert "<h1>Not available just now</h1>" in answer.text
        assert ("send what you entered again" in answer.text) == (answer.request["REQUEST_METHOD"] == "POST")


@pytest.mark.django_db(transaction=True)
def test_a_connection_lost_at_any_query_answers_503(world):
    browser, api = patient(world.browser(world.trader)), patient(world.api(world.trader))
    for ask, status in (
        (lambda: browser.get("/inbox/"), 200),
        (lambda: browser.get("/no-such-page/"), 404),
        (lambda: browser.post("/calendar-feed/"), 200),
        (lambda: browser.get("/api/v1/cases/"), 200),  # by its session, which middleware reads
        (lambda: api.get("/api/v1/cases/"), 200),
        (lambda: api.post("/api/v1/calendar-feed/"), 201),
        (lambda: api.post("/api/v1/calendar-feed/", headers={"Idempotency-Key": "once"}), 201),
    ):
        for number in count():
            with before_query(number, KILL) as struck:
                answer = ask()
            if not struck:
                break
            assert_unavailable(answer)
        assert number > 0
        assert answer.status_code == status


@pytest.mark.django_db(transaction=True)
def test_only_what_will_pass_is_an_outage(world, settings, monkeypatch):
    browser, api = patient(world.browser(world.trader)), patient(world.api(world.trader))
    standby = "SET default_transaction_read_only = on; SET transaction_read_only = on"
    with before_query(0, standby):
        assert_unavailable(api.post("/api/v1/calendar-feed/"))
    with before_query(0, standby):
        settings.SESSION_SAVE_EVERY_REQUEST = True  # Django calls a failure to save it a bad request
        assert_unavailable(browser.get("/inbox/"))
        settings.SESSION_SAVE_EVERY_REQUEST = False

    for state, status in (("too_many_connections", 503), ("program_limit_exceeded", 500), ("undefined_table", 500)):
        for client, path in ((browser, "/inbox/"), (api, "/api/v1/cases/")):
            with before_query(0, f"DO 'BEGIN RAISE {state}; END'"):
                answer = client.get(path)
            assert answer.status_code == status
            assert ("Retry-After" in answer) == (status == 503)

    with socket.socket() as deaf, monkeypatch.context() as patch:
        deaf.bind(("127.0.0.1", 0))
        patch.setitem(connection.settings_dict, "OPTIONS", {"connect_timeout": 2})
        for name, value in zip(("HOST", "PORT"), deaf.getsockname(), strict=True):
            patch.setitem(connection.settings_dict, name, value)
        assert_unavailable(browser.get("/inbox/"))
        assert_unavailable(api.get("/api/v1/cases/"))
        assert [Client().get(path).get("Retry-After") for path in ("/healthz", "/livez")] == ["10", None]
    assert browser.get("/inbox/").status_code == 200
