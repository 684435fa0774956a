"""Decides which of a web process's requests are worked on next, so that a flood of filings holds up nothing else."""

import threading
from collections import deque
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

_FILING = ("/api/v1/requests/", "/api/v1/requests/batch/")


class _Turns:
    """A semaphore that serves in order of arrival. Python's own lets a newcomer overtake."""

    def __init__(self, count: int) -> None:
        self._free, self._lock = count, threading.Lock()
        self._waiting: deque[threading.Event] = deque()

    def __enter__(self) -> None:
        with self._lock:
            if self._free:
                self._free -= 1
                return
            self._waiting.append(turn := threading.Event())
        turn.wait()

    def __exit__(self, *error: object) -> None:
        with self._lock:
            if self._waiting:
                self._waiting.popleft().set()
            else:
                self._free += 1


def taking_turns(application: WSGIApplication, at_once: int) -> WSGIApplication:
    """Wrap a WSGI application, so that it works on `at_once` requests, and at most half of them are filings.

    The others wait, each in its thread. None is refused.
    """
    everyone, filings = _Turns(at_once), _Turns(max(1, at_once // 2))

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with ExitStack() as held:
            if environ["REQUEST_METHOD"] == "POST" and environ["PATH_INFO"] in _FILING:
                held.enter_context(filings)
            held.enter_context(everyone)
            response: Any = application(environ, start_response)
            # A download keeps its database connection until it is closed, so the turn lasts as long.
            held.callback(response.close)
            response.close = held.pop_all().close
        return response  # type: ignore[no-any-return]

    return answer
