"""Runs `rendering` on a document, in the sandbox."""

import json
from dataclasses import asdict
from tempfile import TemporaryFile
from typing import IO

from compliance import sandbox
from compliance.evidence import content
from compliance.evidence.readers import rendering
from compliance.evidence.readers.shown import NoSuchPlace, Place
from compliance.evidence.storage.errors import store_error

SECONDS = 20


def run(task: str, name: str, file: IO[bytes], place: Place, seconds: int = SECONDS) -> bytes | None:
    """Run a task on a file, and return a line of JSON and then any bytes.

    No bytes are returned if the file cannot be read, and None if the reader was stopped, as it may be only because
    the machine is busy. `file` must be on disk.
    """
    suffix = content.suffix_of(name)
    arguments = [task, suffix if suffix[1:].isalnum() else "", json.dumps(asdict(place))]  # a name may hold a price
    try:
        with TemporaryFile() as output:
            status = sandbox.run(rendering.__name__, arguments, file, output, seconds)
            output.seek(0)
            said = output.read() if status == 0 else b""
    except OSError as error:
        raise store_error(error) from error
    if status == rendering.NO_SUCH_PLACE:
        raise NoSuchPlace
    return None if status is None or status < 0 else said
