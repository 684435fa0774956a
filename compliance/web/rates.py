"""How often one caller may ask. It is counted in each process's memory, so that it costs no query."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Hashable
from contextlib import suppress
from http import HTTPStatus
from ipaddress import IPv6Network, ip_address
from typing import Any

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import HttpRequest
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from compliance.web.statuses import Declined

MOST_CALLERS = 20_000
_MINUTE = 60.0
_lock = threading.Lock()
# For each caller, the requests in hand and when they were counted. They grow back steadily, up to a minute's worth.
_allowances: dict[Hashable, tuple[float, float]] = OrderedDict()


class TooOften(Declined):
    status, code = HTTPStatus.TOO_MANY_REQUESTS, "throttled"

    def __init__(self, limit: str, seconds: int) -> None:
        super().__init__(f"You are over the limit of {limit}, so nothing was done. Try again in {seconds} s.")
        self.seconds = seconds


def count(caller: Hashable) -> None:
    """Count one request of a caller who is signed in, or raise TooOften."""
    _spend(caller, settings.REQUESTS_A_MINUTE, "requests a minute")


def count_anonymous(request: HttpRequest) -> None:
    """Count one request of a caller who is not signed in. Such callers are told apart by their network address."""
    _spend(_network_of(request), settings.ANONYMOUS_REQUESTS_A_MINUTE, "requests a minute without signing in")


def _spend(caller: Hashable, most: int, of_what: str) -> None:
    if not most:
        return
    with _lock:
        now = time.monotonic()
        left, then = _allowances.pop(caller, (most, now))
        left = min(most, left + max(0, now - then) * most / _MINUTE)
        _allowances[caller] = left - 1 if left >= 1 else left, now
        if len(_allowances) > MOST_CALLERS:
            del _allowances[next(iter(_allowances))]  # the one that has been quiet longest
    if left < 1:
        raise TooOften(f"{most:,} {of_what}", math.ceil((1 - left) * _MINUTE / most))


def _network_of(request: HttpRequest) -> str:
    """One IPv6 subscriber has a whole /64. Callers whose address is not known share one allowance."""
    with suppress(PermissionDenied, ImproperlyConfigured, ValueError):
        address = ip_address(get_adapter(request).get_client_ip(request))
        address = getattr(address, "ipv4_mapped", None) or address
        return str(address if address.version == 4 else IPv6Network((int(address), 64), strict=False))
    return ""


class Throttle(BaseThrottle):
    """Each token has its own allowance, so a runaway script does not lock its owner out of the pages."""

    def allow_request(self, request: Request, view: Any) -> bool:
        if request.user.is_authenticated:
            count((request.user.pk, getattr(request.auth, "pk", None)))
        else:
            count_anonymous(request._request)
        return True
