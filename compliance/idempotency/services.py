"""Keeps each key's first use. It is encrypted, since an answer may hold a new token or a webhook's secret."""

import base64
import hashlib
import json
import zlib
from dataclasses import dataclass, field
from datetime import datetime
from http import HTTPStatus
from typing import Any

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac
from rest_framework.utils.encoders import JSONEncoder

from compliance.idempotency.models import UsedKey
from compliance.locks import take_turn
from compliance.web.statuses import Declined


class AnswerLost(Declined):
    status, code = HTTPStatus.CONFLICT, "answer_lost"


@dataclass(frozen=True)
class FirstUse:
    """`request` is a digest, and `role` and `coordinators` are the user's. `status` is None until it is answered."""

    request: str
    role: str
    coordinators: list[int]
    status: int | None = None
    headers: dict[str, str] = field(default_factory=dict)
    body: Any = None
    streamed: bool = False  # such an answer stores nothing and can be very large, so it is worked out afresh


class Key:
    """One user's key. Only its digest is stored."""

    def __init__(self, user_id: int, text: str) -> None:
        named = f"{user_id} {text}"
        self._digest = hashlib.sha256(named.encode()).hexdigest()
        self._cipher = Fernet(base64.urlsafe_b64encode(salted_hmac("idempotency", named, algorithm="sha256").digest()))

    def lock(self) -> None:
        """Lock the key until commit, so that a second request with it waits for the first one's answer."""
        take_turn(self._digest)

    def first_use(self, now: datetime) -> FirstUse | None:
        if (used := UsedKey.objects.filter(digest=self._digest, expires_at__gt=now).first()) is None:
            return None
        try:
            return FirstUse(**json.loads(zlib.decompress(self._cipher.decrypt(bytes(used.encrypted)))))
        except InvalidToken as error:
            raise AnswerLost(
                "This key was already used, and its answer cannot be read since the service's secret key changed. "
                "Check what was done before you send the request under a new key."
            ) from error

    def keep(self, use: FirstUse, *, until: datetime) -> None:
        encrypted = self._cipher.encrypt(zlib.compress(json.dumps(vars(use), cls=JSONEncoder).encode()))
        UsedKey.objects.bulk_create(
            [UsedKey(self._digest, encrypted, until)],
            update_conflicts=True,
            unique_fields=["digest"],
            update_fields=["encrypted", "expires_at"],
        )

    def forget(self) -> None:
        UsedKey.objects.filter(digest=self._digest).delete()


def forget_expired(now: datetime) -> None:
    """Delete the keys whose time has run out."""
    UsedKey.objects.filter(expires_at__lte=now).delete()
