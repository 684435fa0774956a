"""Reads the answer of a server that the operator named, within limits."""

import time
from typing import Any
from urllib.request import HTTPRedirectHandler, Request, build_opener

_PIECE = 1024 * 1024


class OverLimit(Exception):
    """The answer is too large, or took too long."""


class _NoRedirects(HTTPRedirectHandler):
    """The answer comes from the address that the operator gave, and from no other."""

    def redirect_request(self, *args: Any, **kwargs: Any) -> None:
        return None


def read(request: Request | str, *, silent: float, seconds: float, size: int) -> bytes:
    """Return an answer's body, or raise OverLimit or one of urllib's errors.

    The server may be `silent` for so many seconds at a time, take `seconds` over its body, and send `size` bytes.
    """
    body, ends = bytearray(), time.monotonic() + seconds
    with build_opener(_NoRedirects).open(request, timeout=silent) as reply:
        while chunk := reply.read1(_PIECE):
            body += chunk
            if len(body) > size or time.monotonic() > ends:
                raise OverLimit
    return bytes(body)
