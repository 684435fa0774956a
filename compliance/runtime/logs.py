"""The format of the log. It is often read by people who may see no case, so it holds no secret and no price."""

import logging
import re
import traceback
from collections.abc import Iterator, MutableMapping
from contextvars import ContextVar
from typing import Any

import psycopg

request_id: ContextVar[str] = ContextVar("request_id", default="")

# These end their messages with what a client asked for. A feed's, invitation's or reset's address is its secret.
_QUOTE_CLIENTS = ("django.request", "django.security", "gunicorn")
_ADDRESS_ONWARDS = re.compile(r"(https?:/|(?<![\w.]))/.*", re.DOTALL)
_Line = MutableMapping[str, Any]


class WithoutAddresses(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        if record.name.startswith(_QUOTE_CLIENTS):
            record.msg, record.args = _ADDRESS_ONWARDS.sub("[address]", record.getMessage()), ()
        return True


def json_formatter() -> logging.Formatter:
    import structlog  # slow to import, and the text format does without it

    logging.captureWarnings(True)
    stamp = structlog.processors.TimeStamper(fmt="iso", key="time")
    return structlog.stdlib.ProcessorFormatter(processors=[_describe, stamp, structlog.processors.JSONRenderer()])


def _describe(logger: object, level: str, entry: _Line) -> _Line:
    record: logging.LogRecord = entry["_record"]
    line = {"level": level, "logger": record.name, "message": entry["event"], "process": record.process}
    if (current := request_id.get()) and not record.name.startswith("gunicorn"):  # which logs between requests
        line["request_id"] = current
    if error := entry.get("exc_info", (None, None))[1]:
        line["exception"] = list(_causes(error))
        if record.name == "celery.app.trace":  # its own message quotes the exception
            line["message"] = f"The task {getattr(record, 'data', {}).get('name')} failed."
    return line | getattr(record, "fields", {})


def _causes(error: BaseException | None) -> Iterator[dict[str, Any]]:
    seen = set()
    while error and id(error) not in seen:
        seen.add(id(error))
        frames = traceback.walk_tb(error.__traceback__)
        yield {
            "type": f"{type(error).__module__}.{type(error).__qualname__}".removeprefix("builtins."),
            "message": _safe_text(error),
            "frames": [f"{frame.f_code.co_filename}:{line} {frame.f_code.co_name}" for frame, line in frames],
        }
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def _safe_text(error: BaseException) -> str | None:
    """An exception can quote any value, so only the machine's own complaints are kept."""
    if isinstance(error, psycopg.OperationalError | psycopg.errors.InsufficientPrivilege):
        return error.diag.message_primary or str(error)
    if isinstance(error, psycopg.Error):
        return error.diag.constraint_name
    return error.strerror if isinstance(error, OSError) else None
