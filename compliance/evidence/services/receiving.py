"""Takes a file off the wire. Nothing past the limit is written anywhere."""

from contextlib import suppress
from typing import Any, NoReturn

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import TemporaryFileUploadHandler

from compliance.evidence.storage.errors import store_error
from compliance.web.api.errors import is_api
from compliance.web.limits import file_too_large
from compliance.web.statuses import Declined


class _Unreadable:
    def __init__(self, problem: Declined) -> None:
        self.problem = problem

    def read(self, *args: int) -> NoReturn:
        raise self.problem

    seek = read

    def close(self) -> None:
        pass


class LimitedUploadHandler(TemporaryFileUploadHandler):
    """The API is answered at once. A page's form is read to its end, so that it can come back with all that was
    typed; the file is then a stand-in that raises the problem when it is read."""

    problem: Declined | None = None

    def new_file(self, *args: Any, **kwargs: Any) -> None:
        self.problem = None
        vars(self).pop("file", None)  # the file before this one is no longer ours to close
        try:
            super().new_file(*args, **kwargs)
        except OSError as error:
            self._give_up(store_error(error))

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        if self.problem:
            return
        if start + len(raw_data) > (limit := self._limit()):
            self._give_up(file_too_large(self.file_name, limit))
            return
        try:
            self.file.write(raw_data)
            self.file.flush()
        except OSError as error:
            self._give_up(store_error(error))

    def file_complete(self, file_size: int) -> "UploadedFile[Any] | None":
        if self.problem:
            stand_in: Any = _Unreadable(self.problem)
            return UploadedFile(stand_in, self.file_name, size=file_size)
        return super().file_complete(file_size)

    def _limit(self) -> int:
        """A view class may set its own `max_file_bytes`."""
        view = getattr(getattr(self.request, "resolver_match", None), "func", None)
        view_class = getattr(view, "view_class", None) or getattr(view, "cls", None)
        return int(getattr(view_class, "max_file_bytes", settings.MAX_UPLOAD_BYTES))

    def _give_up(self, problem: Declined) -> None:
        self.problem = problem
        with suppress(OSError):
            self.upload_interrupted()
        if self.request and is_api(self.request):
            raise problem
