"""Tells a database outage, which passes, from a fault of the program, and says when to come back."""

from http import HTTPStatus

import psycopg
from django.http import HttpRequest, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

from compliance.web.statuses import Declined

RETRY_SECONDS = 10
# SQLSTATEs: a failed connection, a lack of resources, a server that is stopping or starting, and a read-only standby.
_PASSING = ("08", "53", "57P", "25006")


class DatabaseOutage(Declined):
    status, code = HTTPStatus.SERVICE_UNAVAILABLE, "database_unavailable"

    def __init__(self) -> None:
        super().__init__(
            "The database is not available. Try again shortly, and check whether your change was made before you "
            "repeat it."
        )


def outage_behind(error: BaseException | None) -> DatabaseOutage | None:
    """Return the database outage that an error stands for, or None.

    Its causes count too: Django reports a session that it could not save as a bad request.
    """
    seen = set()
    while error and id(error) not in seen:
        seen.add(id(error))
        if isinstance(error, psycopg.Error) and _will_pass(error):
            return DatabaseOutage()
        error = error.__cause__ or error.__context__
    return None


def _will_pass(error: psycopg.Error) -> bool:
    if error.sqlstate:
        return error.sqlstate.startswith(_PASSING)
    return isinstance(error, psycopg.OperationalError)  # the connection was lost, refused, or waited for in vain


class RetryAfterMiddleware(MiddlewareMixin):
    """Covers every 503: the database's, the file store's and a probe's."""

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if response.status_code == HTTPStatus.SERVICE_UNAVAILABLE:
            response.headers.setdefault("Retry-After", str(RETRY_SECONDS))
            response.headers.setdefault("Cache-Control", "private, no-store")
        return response
