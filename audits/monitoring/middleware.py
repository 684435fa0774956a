import logging
import os
import re
import time
from collections.abc import Callable
from functools import cache
from http import HTTPMethod

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from compliance.runtime.logs import request_id

logger = logging.getLogger("compliance.requests")

_PROBES = frozenset({"/healthz", "/livez", "/metrics"})
_METHODS = frozenset(HTTPMethod)
_USABLE_ID = re.compile(r"[A-Za-z0-9_=.-]{8,100}")


class RequestMiddleware:
    """Comes first. Gives each request an ID, and counts and logs it by its route: its address may hold a secret."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response
        self.count = None
        if settings.METRICS_TOKEN:
            from audits.monitoring.metrics import count  # see that module

            self.count = count

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        started, given = time.perf_counter(), request.META.get("HTTP_X_REQUEST_ID", "")
        # Not reset afterwards, since Django logs a fault once the middleware has returned.
        request_id.set(given if _USABLE_ID.fullmatch(given) else os.urandom(16).hex())
        if is_probe := request.path_info in _PROBES:
            request.META["HTTP_HOST"] = "localhost"  # a probe comes to this host's own address, whatever that is
        response = self.get_response(request)
        response["X-Request-ID"] = request_id.get()
        if not is_probe and (self.count or logger.isEnabledFor(logging.INFO)):
            self._record(request, response.status_code, time.perf_counter() - started)
        return response

    def _record(self, request: HttpRequest, status: int, seconds: float) -> None:
        method = str(request.method) if request.method in _METHODS else "other"
        route = _readable(request.resolver_match.route) if request.resolver_match else "other"
        if self.count:
            self.count(method, route, status, seconds)
        fields = {"method": method, "route": route, "status": status, "ms": round(seconds * 1000, 1)}
        logger.info("%s %s %s", method, route, status, extra={"fields": fields})


@cache
def _readable(route: str) -> str:
    """`cases/(?P<pk>[0-9]+)/$` and `cases/<int:pk>/` both give `/cases/<pk>/`."""
    return "/" + re.sub(r"[$^\\]", "", re.sub(r"\(\?P(<\w+>)[^)]*\)", r"\1", re.sub(r"<\w+:", "<", route)))
