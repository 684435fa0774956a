"""Lets a client finish sending a body that was refused unread, so that it gets its answer and not a broken pipe.

Most clients read nothing until they have sent everything, and gunicorn hangs up after 64 KB that nobody has read.
"""

import socket
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings

MOST_SECONDS = 30
MOST_IDLE_SECONDS = 2
_CHUNK = 2**16


def draining(application: WSGIApplication) -> WSGIApplication:
    """Wrap a WSGI application, so that a long body is read to its end once the answer has been sent."""

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        response = application(environ, start_response)
        if "gunicorn.socket" in environ and _may_be_long(environ):
            return _ThenDrain(response, environ["wsgi.input"], environ["gunicorn.socket"])
        return response

    return answer


def _may_be_long(environ: WSGIEnvironment) -> bool:
    stated = str(environ.get("CONTENT_LENGTH", ""))
    return "HTTP_TRANSFER_ENCODING" in environ or (stated.isdecimal() and int(stated[:20]) >= _CHUNK)


class _ThenDrain:
    """The server calls `close` once the answer is sent, so a client that does listen can stop at once."""

    def __init__(self, response: Any, body: Any, connection: socket.socket) -> None:
        self._response, self._body, self._connection = response, body, connection

    def __iter__(self) -> Iterator[bytes]:
        yield from self._response

    def close(self) -> None:
        self._response.close()  # first, since it frees the database connection
        # A read waits for a whole chunk, so only another thread can stop a client that trickles.
        deadline = threading.Timer(MOST_SECONDS, self._hang_up)
        deadline.start()
        try:
            if not self._read_to_the_end():
                self._hang_up()
        finally:
            deadline.cancel()

    def _read_to_the_end(self) -> bool:
        with suppress(Exception):  # the client left, fell silent, or sent a malformed chunk
            usual = self._connection.gettimeout()
            self._connection.settimeout(MOST_IDLE_SECONDS)
            for _ in range(2 * settings.MAX_REQUEST_BYTES // _CHUNK):
                if not self._body.read(_CHUNK):
                    self._connection.settimeout(usual)
                    return True
        return False

    def _hang_up(self) -> None:
        with suppress(OSError):
            self._connection.shutdown(socket.SHUT_RDWR)
