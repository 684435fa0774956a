"""Tells at upload whether a file needs a password, while its sender can still send another."""

import json
import tempfile
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.files import File
from django.http import HttpRequest

from compliance.evidence import content
from compliance.evidence.models import Lock, Supplied
from compliance.evidence.readers import sandbox
from compliance.evidence.readers.shown import Place
from compliance.evidence.storage.errors import store_error

_SECONDS = 5  # an upload may hold fifty files


def lock_of(file: "File[Any]") -> Lock:
    """Find out whether a file, or an attachment in it, needs a password."""
    if content.is_encrypted_package(file):
        return Lock.LOCKED
    if not content.may_be_locked(file):
        return Lock.OPEN
    try:
        with tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as copy:
            copy.writelines(file.chunks())
            copy.seek(0)
            said = sandbox.run("lock", file.name or "", copy, Place(), _SECONDS)
    except OSError as error:
        raise store_error(error) from error
    return Lock(json.loads(said)) if said else Lock.UNKNOWN


def warn_of_locked(request: HttpRequest, files: Iterable[Supplied]) -> None:
    """Put a warning of each locked file on the page that follows an upload."""
    for warning in dict.fromkeys(file.warning for file in files):
        if warning:
            messages.warning(request, warning)
