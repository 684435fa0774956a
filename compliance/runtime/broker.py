"""The broker used when CELERY_BROKER_URL is not set: one file for each message, in the data folder.

Kombu's own filesystem transport writes in place. A message that a crash or a full disk cuts short then ends the worker,
and a cut-short routing table keeps it from ever starting again. Here routing is in memory, and a message that cannot be
read is dropped: it is only a tick, and the work waits in PostgreSQL.
"""

import logging
import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.exceptions import ChannelError
from kombu.transport import virtual
from kombu.utils.json import dumps, loads

logger = logging.getLogger(__name__)


class Channel(virtual.Channel):
    @property
    def _folder(self) -> Path:
        client: Any = self.connection.client
        return Path(client.transport_options["folder"])

    def _waiting(self, queue: str) -> list[Path]:
        return sorted(path for path in self._folder.iterdir() if path.name.partition(".")[2] == f"{queue}.msg")

    def _put(self, queue: str, message: Any, **options: Any) -> None:
        draft = self._folder / f"{time.time_ns()}_{uuid.uuid4().hex}"
        try:
            draft.write_text(dumps(message))
            draft.rename(f"{draft}.{queue}.msg")
        except OSError as error:
            draft.unlink(missing_ok=True)
            raise ChannelError(f"Cannot write to {self._folder}: {error}") from error

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._waiting(queue):
            try:
                text = path.read_bytes()
                path.unlink()
                return loads(text)
            except FileNotFoundError:  # another worker has taken it
                continue
            except ValueError:
                logger.warning("Dropped the unreadable message %s.", path)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._waiting(queue))

    def _purge(self, queue: str) -> int:
        for path in (waiting := self._waiting(queue)):
            path.unlink(missing_ok=True)
        return len(waiting)


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "filesystem"
    # Each connection of a process must know the queues that any of them has declared.
    _routing = virtual.BrokerState()

    def __init__(self, client: Any, **options: Any) -> None:
        super().__init__(client, **options)
        self.state = self._routing

    @property
    def default_connection_params(self) -> dict[str, Any]:
        """With no default host, Kombu does not warn that the address names none."""
        return {}
