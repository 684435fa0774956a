"""How often one user or token may ask. It is counted in each process's memory, so that it costs no query."""

import math
import threading
import time
from collections.abc import Hashable
from http import HTTPStatus
from typing import Any

from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from compliance.web.statuses import Declined

_MINUTE = 60.0
_lock = threading.Lock()
# For each caller, the requests in hand and when they were counted. They grow back steadily, up to a minute's worth.
_allowances: dict[Hashable, tuple[float, float]] = {}


class TooOften(Declined):
    status, code = HTTPStatus.TOO_MANY_REQUESTS, "throttled"

    def __init__(self, seconds: int) -> None:
        limit = f"{settings.REQUESTS_A_MINUTE:,} requests a minute"
        super().__init__(f"You are over the limit of {limit}, so nothing was done. Try again in {seconds} s.")
        self.seconds = seconds


def count(caller: Hashable) -> None:
    if not (most := settings.REQUESTS_A_MINUTE):
        return
    with _lock:
        now = time.monotonic()
        left, then = _allowances.get(caller, (most, now))
        left = min(most, left + max(0, now - then) * most / _MINUTE)
        if left < 1:
            raise TooOften(math.ceil((1 - left) * _MINUTE / most))
        _allowances[caller] = left - 1, now


class Throttle(BaseThrottle):
    """Each token has its own allowance, so a runaway script does not lock its owner out of the pages."""

    def allow_request(self, request: Request, view: Any) -> bool:
        if request.user.is_authenticated:
            count((request.user.pk, getattr(request.auth, "pk", None)))
        return True
