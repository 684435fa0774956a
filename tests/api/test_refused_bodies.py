"""A client that is still sending gets its answer from the real web server, and cannot hold a thread for long."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest

MB = 2**20
MOST_SECONDS = 5
# One thread, so that a second request shows when the first has let go of it. None of these needs the database.
SERVER = f"""
import sys
import django
from django.conf import settings
from compliance.runtime.web_server import WebServer
from compliance.web import draining

django.setup()
draining.MOST_SECONDS, settings.MAX_REQUEST_BYTES = {MOST_SECONDS}, {30 * MB}
WebServer(int(sys.argv[1]), processes=1, threads=1, grace=1).run()
"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    environment = {
        **os.environ,
        "DJANGO_SETTINGS_MODULE": "compliance.settings",
        "CAISO_DATA_DIR": str(tmp_path_factory.mktemp("data")),
        "CAISO_SECRET_KEY": os.urandom(32).hex(),
    }
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = [sys.executable, "-c", SERVER, str(listener.fileno())]
        server = subprocess.Popen(command, env=environment, pass_fds=[listener.fileno()])
        address = listener.getsockname()
    try:
        assert is_answering(address)
        yield address
    finally:
        server.terminate()
        server.wait(60)


def is_answering(address, seconds=120):
    with closing(HTTPConnection(*address, timeout=seconds)) as client:
        client.request("GET", "/api/v1/nothing/")
        return client.getresponse().status == 404


@pytest.mark.parametrize(
    ("route", "media_type", "size", "status", "code"),
    [
        ("assess/", "application/json", 25 * MB, 413, "too_large"),
        ("locker/", "multipart/form-data; boundary=b", 35 * MB, 413, "too_large"),
        ("locker/", "multipart/form-data; boundary=b", 25 * MB, 401, "not_authenticated"),
        ("assess/", "application/json", None, 411, "length_required"),
    ],
)
def test_a_client_that_sends_all_before_it_reads_gets_its_answer(address, route, media_type, size, status, code):
    body = bytes(size) if size else (bytes(MB) for _ in range(25))
    with closing(HTTPConnection(*address, timeout=60)) as client:
        client.request("POST", f"/api/v1/{route}", body, {"Content-Type": media_type})
        answer = client.getresponse()
        assert (answer.status, json.load(answer)["errors"][0]["code"]) == (status, code)
        client.request("GET", "/api/v1/nothing/")  # the connection is still in step
        assert client.getresponse().status == 404


def refused(address):
    """A connection that has promised a terabyte, and has its answer before it sends any."""
    connection = socket.create_connection(address, 60)
    connection.sendall(b"POST /api/v1/assess/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n" % 2**40)
    assert connection.recv(4096).startswith(b"HTTP/1.1 413")
    return connection


def sent_until_cut_off(connection, piece, pause):
    sent, deadline = 0, time.monotonic() + 4 * MOST_SECONDS
    while time.monotonic() < deadline:
        try:
            sent += connection.send(piece)
        except ConnectionError:
            return sent
        time.sleep(pause)
    pytest.fail("The server is still reading.")


@pytest.mark.parametrize(("piece", "pause"), [(bytes(MB), 0), (b"x", 0.2)], ids=["flood", "trickle"])
def test_an_endless_body_is_cut_off(address, piece, pause):
    with refused(address) as connection:
        assert sent_until_cut_off(connection, piece, pause) < 100 * MB  # 60 MB, and what the sockets hold
    assert is_answering(address)


def test_a_silent_client_is_not_waited_for(address):
    with refused(address):
        assert is_answering(address, MOST_SECONDS - 0.5)
