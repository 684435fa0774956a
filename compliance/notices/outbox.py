"""Sends what waits in PostgreSQL, and tries again what fails. Mail and webhooks share it."""

import logging
import zlib
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import TypeVar

from django.db import connection, transaction
from django.db.models import F, QuerySet

from compliance.notices.models import Outgoing

logger = logging.getLogger(__name__)

T = TypeVar("T", bound=Outgoing)

_FIRST_RETRY = timedelta(seconds=30)
_MOST_DOUBLINGS = 7
_LONGEST_ERROR = 300


class SendError(Exception):
    """This one was not taken. The text is shown to staff."""


class UnreachableError(SendError):
    """Nothing else would reach that destination just now."""


def drain(
    items: QuerySet[T],
    send: Callable[[T], None],
    now: datetime,
    log: Callable[[T, str], None] = lambda item, error: None,
) -> int:
    """Try what is due, and return how many that was. `log` hears of each try, with its error if it failed."""
    due = items.filter(next_attempt_at__lte=now).order_by("next_attempt_at", "id")
    unreachable: dict[object, str] = {}
    tried = 0
    while True:
        with transaction.atomic():
            if not _take_turn(items.model._meta.label) or (item := due.first()) is None:
                return tried
            # A dead server costs one time-out a round, however much is waiting for it.
            error = unreachable.get(item.destination) or _try(item, send, unreachable)
            _record(items.model._default_manager.filter(pk=item.pk), item.attempts, error, now)
            log(item, error)
        tried += 1


def failing(items: QuerySet[T]) -> QuerySet[T]:
    """Return those that failed at their last try, and will be tried again."""
    return items.filter(next_attempt_at__isnull=False).exclude(last_error="")


def _take_turn(outbox: str) -> bool:
    """One sender an outbox. Otherwise each tick would leave one more of the worker's threads on a dead server."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [zlib.crc32(outbox.encode())])
        return bool(cursor.fetchone()[0])


def _try(item: T, send: Callable[[T], None], unreachable: dict[object, str]) -> str:
    try:
        send(item)
    except SendError as error:
        said = "".join(c if c.isprintable() else " " for c in str(error))[:_LONGEST_ERROR]
        logger.warning("Could not send %s %s: %s", item._meta.verbose_name, item.pk, said)
        if isinstance(error, UnreachableError):
            unreachable[item.destination] = said
        return said
    except Exception:  # one broken item must not block those behind it
        logger.exception("Could not send %s %s", item._meta.verbose_name, item.pk)
        return "The service failed while sending it. Its log has the cause."
    return ""


def _record(row: QuerySet[T], earlier_attempts: int, error: str, now: datetime) -> None:
    row.update(attempts=F("attempts") + 1, last_error=error)
    if error:
        wait = _FIRST_RETRY * 2 ** min(earlier_attempts, _MOST_DOUBLINGS)
        row.exclude(next_attempt_at=None).update(next_attempt_at=now + wait)  # unless it was stopped meanwhile
    else:
        row.update(sent_at=now, next_attempt_at=None)
