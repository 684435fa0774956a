"""Asks clamd about one file, by its INSTREAM command."""

import socket
import struct
from contextlib import suppress
from typing import IO
from urllib.parse import unquote, urlsplit

from compliance.evidence.models import Scan

TIMEOUT = 180  # longer than clamd's own MaxScanTime
_CHUNK = 2**16


def scan(url: str, file: IO[bytes]) -> tuple[Scan.State, str]:
    """Send a file to clamd, and return the verdict and its reason. Raise OSError if there is no verdict."""
    with _connect(url) as connection:
        sent = False
        with suppress(BrokenPipeError, ConnectionResetError):  # past its limit, clamd answers and hangs up
            connection.sendall(b"zINSTREAM\0")
            while chunk := file.read(_CHUNK):
                connection.sendall(struct.pack("!L", len(chunk)) + chunk)
            connection.sendall(struct.pack("!L", 0))
            sent = True
        reply = b""
        while b"\0" not in reply and len(reply) < _CHUNK and (more := connection.recv(4096)):
            reply += more
    said = reply.partition(b"\0")[0].decode(errors="replace").removeprefix("stream: ")
    if said == "OK" and sent:
        return Scan.State.CLEAN, ""
    if said.startswith(("INSTREAM size limit exceeded", "Heuristics.Limits.Exceeded")):
        return Scan.State.TOO_LARGE, said
    if said.endswith(" FOUND"):
        return Scan.State.INFECTED, said.removesuffix(" FOUND")
    raise OSError(f"clamd answered {said!r}")


def _connect(url: str) -> socket.socket:
    address = urlsplit(url)
    if address.scheme == "tcp":
        connection = socket.create_connection((address.hostname, address.port or 3310), timeout=5)
        connection.settimeout(TIMEOUT)
        return connection
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(TIMEOUT)
    try:
        connection.connect(unquote(address.path))
    except OSError:
        connection.close()
        raise
    return connection
