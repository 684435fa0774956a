"""Posts messages to webhooks."""

import json
import socket
import threading
from contextlib import closing, suppress
from datetime import datetime
from http.client import HTTPException

from django.conf import settings
from django.utils import timezone
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError

from audits.correspondence.models import Attempt, Delivery, Message
from audits.correspondence.selectors import live_deliveries
from audits.correspondence.webhooks import addresses, signing
from compliance.notices import outbox
from rules.dates import pacific
from rules.files.source import PlacedError

_NETWORK_ERRORS = (OSError, HTTPError, HTTPException, ValueError)  # a certificate for another name is a ValueError
_MOST_ADDRESSES = 3


def deliver_due(now: datetime) -> int:
    """Post what is waiting, and return how many were tried."""

    def log(delivery: Delivery, error: str) -> None:
        Attempt.objects.create(delivery=delivery, at=now, error=error)

    return outbox.drain(live_deliveries().select_related("webhook", "message"), _send, now, log)


def _body(message: Message) -> bytes:
    """A coordinator's events are recorded one at a time, so ids order the messages about its suspensions."""
    payload = {
        "id": str(message.uid),
        "type": message.type,
        "timestamp": pacific.iso(message.created_at),
        "sequence": message.pk,
        "data": message.data,
    }
    return json.dumps(payload, sort_keys=True).encode()


def _send(delivery: Delivery) -> None:
    webhook, body, allow_private = delivery.webhook, _body(delivery.message), settings.WEBHOOK_ALLOW_PRIVATE
    try:
        target = addresses.target_of(webhook.url, allow_private=allow_private)
        found = addresses.checked_addresses(target.host, addresses.resolve, allow_private=allow_private)
    except PlacedError as error:
        raise outbox.UnreachableError(error.problem) from error
    headers = {
        "Host": target.authority,
        "Content-Type": "application/json",
        "User-Agent": "caiso-compliance",
        **signing.signed_headers(webhook.secret, str(delivery.message.uid), timezone.now(), body),
    }
    with closing(_connect(target, found[:_MOST_ADDRESSES])) as connection:
        status = _post(connection, target.path, body, headers)
    if not 200 <= status < 300:
        hint = " Redirects are not followed: give the final address." if 300 <= status < 400 else ""
        raise outbox.SendError(f"The receiver answered with status {status}.{hint}")


def _connect(target: addresses.Target, found: list[str]) -> HTTPConnection:
    cause = ""
    for address in found:
        connection = (
            HTTPSConnection(address, target.port, timeout=settings.WEBHOOK_TIMEOUT, server_hostname=target.host)
            if target.secure
            else HTTPConnection(address, target.port, timeout=settings.WEBHOOK_TIMEOUT)
        )
        try:
            connection.connect()
        except _NETWORK_ERRORS as error:
            connection.close()
            root = error.__cause__ or error
            cause = getattr(root, "strerror", None) or str(root)
        else:
            return connection
    raise outbox.UnreachableError(f"Could not connect to {target.authority}: {cause}")


def _post(connection: HTTPConnection, path: str, body: bytes, headers: dict[str, str]) -> int:
    """Only the status is read. The socket's own time-out would let a receiver answer a byte at a time for ever."""
    watchdog = threading.Timer(settings.WEBHOOK_TIMEOUT, _hang_up, [connection.sock])
    watchdog.start()
    try:
        connection.request("POST", path, body, headers, preload_content=False)
        with closing(connection.getresponse()) as response:
            return response.status
    except _NETWORK_ERRORS as error:
        raise outbox.UnreachableError(
            f"The receiver hung up, or gave no HTTP answer within {settings.WEBHOOK_TIMEOUT} seconds."
        ) from error
    finally:
        watchdog.cancel()


def _hang_up(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)
