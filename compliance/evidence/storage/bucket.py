"""A store on S3. A file is written once: the server itself refuses a second put under the same name."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from http import HTTPStatus
from shutil import copyfileobj
from typing import Any

from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage

from compliance.evidence.storage.errors import StoreError, store_error

_FULL = {"QuotaExceeded", "XMinioStorageFull", "XMinioAdminBucketQuotaExceeded"}
PAUSE_SECONDS = 5.0
_CONFLICT_PAUSES = (0.05, 0.2, 0.5, 1.0)


class Bucket(S3Storage):  # type: ignore[misc]
    _paused_until = 0.0

    def __init__(self, **options: Any) -> None:
        retries: Any = {"mode": "standard", "total_max_attempts": 2}
        config = Config(connect_timeout=3, read_timeout=20, retries=retries, max_pool_connections=32)
        super().__init__(client_config=config, **options)

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        """The same name means the same content."""
        return name

    def exists(self, name: str) -> bool:
        with self._translated():
            return bool(super().exists(name))

    def listdir(self, name: str) -> Any:
        with self._translated():
            return super().listdir(name)

    def delete(self, name: str) -> None:
        with self._translated():
            super().delete(name)

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        """Fetched at once, so that a failure comes before a response has begun; and to disk, not to memory."""
        with self._translated(), ExitStack() as on_failure:
            copy = on_failure.enter_context(tempfile.TemporaryFile())
            with closing(self._object(name).get()["Body"]) as body:
                copyfileobj(body, copy)
            copy.seek(0)
            on_failure.pop_all()
        return File(copy, name)

    def _save(self, name: str, content: "File[Any]") -> str:
        with suppress(FileExistsError), self._translated():
            self._put_once(name, content)
        return name

    def _put_once(self, name: str, content: "File[Any]") -> None:
        """A 409 means that another request for this name is under way. It may yet fail, so only a retry can tell."""
        for pause in (*_CONFLICT_PAUSES, None):
            content.seek(0)
            try:
                self._object(name).put(Body=content, IfNoneMatch="*", ContentType=self.default_content_type)
                return
            except ClientError as error:
                if pause is None or error.response["ResponseMetadata"]["HTTPStatusCode"] != HTTPStatus.CONFLICT:
                    raise
                time.sleep(pause)

    def _object(self, name: str) -> Any:
        return self.connection.Object(self.bucket_name, self._normalize_name(name))

    @contextmanager
    def _translated(self) -> Iterator[None]:
        if time.monotonic() < self._paused_until:  # or a form with many files would wait out a timeout for each
            raise StoreError
        try:
            yield
        except ClientError as error:
            code, status = error.response["Error"].get("Code"), error.response["ResponseMetadata"]["HTTPStatusCode"]
            if code == "NoSuchKey":
                raise FileNotFoundError from error
            if status == HTTPStatus.PRECONDITION_FAILED:
                raise FileExistsError from error
            raise store_error(error, full=code in _FULL or status == HTTPStatus.INSUFFICIENT_STORAGE) from error
        except BotoCoreError as error:
            self._paused_until = time.monotonic() + PAUSE_SECONDS
            raise store_error(error) from error
        except OSError as error:
            raise store_error(error) from error
