"""The embedded PostgreSQL, used when DATABASE_URL is not set."""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

import psutil

from compliance.runtime.data_folder import START_ERRORS
from compliance.runtime.database.postgres import Server

logger = logging.getLogger(__name__)

_RETRY_SECONDS = 2
_in_use: list[Server] = []


def server_in(folder: Path) -> Server:
    """Not started."""
    return Server(folder)


def url_at(sockets: Path) -> str:
    return f"postgres://postgres@/postgres?host={quote(os.fsencode(sockets))}"


@contextmanager
def embedded_database(folder: Path) -> Iterator[str]:
    """Yield the embedded database's URL. It is started if need be, and stops when the last command using it ends."""
    server = server_in(folder)
    server.start()
    _in_use.append(server)
    try:
        yield url_at(_sockets(server))
    finally:
        _in_use.remove(server)
        if not _is_alive(server):  # another command may have started it again, and pgserver stops only what it knows
            with suppress(*START_ERRORS):
                server.start()
        # A user that was killed never signed off, and would keep the server running for good.
        users = server.global_process_id_list
        for pid in users.get_and_add(os.getpid()):
            if not psutil.pid_exists(pid):
                users.get_and_remove(pid)
        server.cleanup()


def restart_if_ended() -> None:
    """Start the embedded database again if it has ended. Do nothing unless this process uses it."""
    for server in _in_use:
        if not _is_alive(server):
            logger.warning("The embedded database has ended. Starting it again.")
            try:
                server.start()
            except START_ERRORS as error:
                # It refuses until the last of its old processes has gone, or while the disk is full.
                logger.warning("The embedded database did not start: %s", error)
                time.sleep(_RETRY_SECONDS)


def _is_alive(server: Server) -> bool:
    process = server.get_postmaster_info().process
    with suppress(psutil.NoSuchProcess):
        return process is not None and process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def _sockets(server: Server) -> Path:
    if (sockets := server.get_postmaster_info().socket_dir) is None:
        raise OSError("the embedded PostgreSQL has no socket")
    return sockets
