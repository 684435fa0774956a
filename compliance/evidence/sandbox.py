"""Runs `rendering` on an untrusted file, in a process with bounded time and memory and none of our settings."""

import json
import subprocess
import sys
from pathlib import Path
from typing import IO

from compliance.evidence import content, rendering
from compliance.evidence.readers.shown import NoSuchPlace, Place

SECONDS = 20
_COMMAND = [sys.executable, "-P", "-m", rendering.__name__]
_ENVIRONMENT = {"PYTHONPATH": str(Path(__file__).parents[2])}


def run(task: str, name: str, file: IO[bytes], place: Place, seconds: int = SECONDS) -> bytes:
    """A line of JSON and then any bytes, or nothing if the file cannot be read. `file` must be on disk."""
    suffix = content.suffix_of(name)
    arguments = [task, suffix if suffix[1:].isalnum() else "", json.dumps(vars(place))]  # a name may hold a price
    try:
        done = subprocess.run(  # noqa: S603
            [*_COMMAND, *arguments], stdin=file, capture_output=True, timeout=seconds, env=_ENVIRONMENT
        )
    except subprocess.TimeoutExpired:
        return b""
    if done.returncode == rendering.NO_SUCH_PLACE:
        raise NoSuchPlace
    return b"" if done.returncode else done.stdout
