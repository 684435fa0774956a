"""Signatures in the Standard Webhooks scheme."""

import hmac
import secrets
from base64 import b64decode, b64encode
from datetime import datetime

_PREFIX = "whsec_"


def new_secret() -> str:
    """Make a secret of 32 random bytes, written as the scheme asks."""
    return _PREFIX + b64encode(secrets.token_bytes(32)).decode()


def signed_headers(secret: str, id: str, at: datetime, body: bytes) -> dict[str, str]:
    """Return the headers by which a receiver checks a message's id, time and body."""
    timestamp = str(int(at.timestamp()))
    signature = hmac.digest(b64decode(secret.removeprefix(_PREFIX)), f"{id}.{timestamp}.".encode() + body, "sha256")
    return {
        "webhook-id": id,
        "webhook-timestamp": timestamp,
        "webhook-signature": f"v1,{b64encode(signature).decode()}",
    }
