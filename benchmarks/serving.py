"""The service's real processes on loopback, and a client for them."""

import http.client
import json
import socket
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from django.conf import settings
from django.test import Client

from benchmarks.databases import Database
from compliance.accounts.models import User
from compliance.accounts.services.users import issue_token
from compliance.runtime import processes

_LOOPBACK = "127.0.0.1"


@contextmanager
def serving(database: Database, *others: Sequence[str]) -> Iterator[int]:
    """Yields the web server's port. `others` are more processes to run beside it."""
    with socket.create_server((_LOOPBACK, 0), backlog=1024) as listener, ExitStack() as stack:
        port, web = listener.getsockname()[1], processes.web_server(listener.fileno())
        for module in (web, *others):
            kept = [listener.fileno()] if module is web else []
            child = subprocess.Popen([sys.executable, "-m", *module], env=database.environment, pass_fds=kept)  # noqa: S603
            stack.enter_context(child)
            stack.callback(child.terminate)
        listener.close()  # so that a server that has died refuses, and nobody waits for it
        Caller(port, {}).get("/healthz")
        yield port


def credentials(username: str) -> dict[str, str]:
    """A token for the API, and a session for pages."""
    user, browser = User.objects.get(username=username), Client()
    browser.force_login(user)
    session = browser.cookies[settings.SESSION_COOKIE_NAME]
    return {"Authorization": f"Token {issue_token(user)}", "Cookie": f"{session.key}={session.value}"}


class Caller:
    """Keeps its connection, as a browser or a bidding system does."""

    def __init__(self, port: int, credentials: Mapping[str, str]) -> None:
        self.credentials = credentials
        self._connection = http.client.HTTPConnection(_LOOPBACK, port, timeout=120)

    def get(self, path: str) -> bytes:
        status, body = self.send("GET", path)
        if status != http.HTTPStatus.OK:
            raise SystemExit(f"{path} answered {status}: {body!r:.300}")
        return body

    def json(self, path: str) -> Any:
        return json.loads(self.get(path))

    def send(self, method: str, path: str, body: object = None) -> tuple[int, bytes]:
        proof = "Authorization" if path.startswith("/api/") else "Cookie"
        headers = {name: value for name, value in self.credentials.items() if name == proof}
        if body is not None:
            headers["Content-Type"] = "application/json"

        def exchange() -> tuple[int, bytes]:
            self._connection.request(method, path, None if body is None else json.dumps(body).encode(), headers)
            response = self._connection.getresponse()
            return response.status, response.read()

        try:
            return exchange()
        except ConnectionError:  # the server closes a connection that has been idle
            self._connection.close()
            return exchange()
