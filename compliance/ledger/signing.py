"""Ed25519 signatures over JSON, and the key files. The private key is never in the database. No Django here."""

import base64
import hashlib
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from compliance.disk import make_folder, write_whole
from compliance.ledger.hashing import canonical
from rules.errors import InputError

PRIVATE_KEY = "signing-key.pem"
_PUBLIC_KEYS = "public-*.pem"
_PEM = serialization.Encoding.PEM


class Keys:
    """A folder with the private key in use, and the public half of every key that has been."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def private(self) -> Ed25519PrivateKey:
        """Return the private key, which is made on first use."""
        path = self.folder / PRIVATE_KEY
        if not path.exists():
            self._add(replace=False)
        try:
            return private_key_in(path.read_bytes(), str(path))
        except OSError as error:
            raise InputError(f"{path} cannot be read as a private key: {error}") from error

    def public(self) -> list[Ed25519PublicKey]:
        keys = [read_public_key(path) for path in sorted(self.folder.glob(_PUBLIC_KEYS))]
        if os.access(self.folder / PRIVATE_KEY, os.R_OK) and (own := self.private().public_key()) not in keys:
            keys.append(own)
        return keys

    def rotate(self) -> Ed25519PublicKey:
        """Replace the private key, and return the new public one. What the old key signed still verifies."""
        self._keep_public(self.private().public_key())
        self._add(replace=True)
        return self.private().public_key()

    def _add(self, *, replace: bool) -> None:
        make_folder(self.folder)
        key = Ed25519PrivateKey.generate()
        pem = key.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        write_whole(self.folder / PRIVATE_KEY, pem, replace=replace)
        self._keep_public(self.private().public_key())  # another process's, if that got there first

    def _keep_public(self, key: Ed25519PublicKey) -> None:
        path = self.folder / _PUBLIC_KEYS.replace("*", fingerprint(key))
        if not path.exists():
            write_whole(path, public_pem(key).encode())


def fingerprint(key: Ed25519PublicKey) -> str:
    """Return the short hash that names a key."""
    return hashlib.sha256(key.public_bytes_raw()).hexdigest()[:32]


def public_pem(key: Ed25519PublicKey) -> str:
    """Return a public key as PEM text."""
    return key.public_bytes(_PEM, serialization.PublicFormat.SubjectPublicKeyInfo).decode()


def read_public_key(path: Path) -> Ed25519PublicKey:
    """Read a public key from a PEM file, or raise InputError."""
    try:
        return public_key_in(path.read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def public_key_in(pem: bytes, name: str) -> Ed25519PublicKey:
    """Read a public key from PEM text, or raise an InputError that calls it `name`."""
    try:
        key = serialization.load_pem_public_key(pem)
    except (ValueError, UnsupportedAlgorithm) as error:
        raise InputError(f"{name} is not a public key in PEM form.") from error
    if not isinstance(key, Ed25519PublicKey):
        raise InputError(f"{name} is not an Ed25519 key.")
    return key


def private_key_in(pem: bytes, name: str) -> Ed25519PrivateKey:
    """Read a private key from PEM text, or raise an InputError that calls it `name`."""
    try:
        key = serialization.load_pem_private_key(pem, None)
    except (ValueError, TypeError, UnsupportedAlgorithm) as error:
        raise InputError(f"{name} cannot be read as a private key: {error}") from error
    if not isinstance(key, Ed25519PrivateKey):
        raise InputError(f"{name} is not an Ed25519 key.")
    return key


def sign(key: Ed25519PrivateKey, content: Mapping[str, Any]) -> dict[str, Any]:
    """Return a document with the content, the key's fingerprint and the signature.

    `content` should name its own `format`, so that a signature on one kind of thing cannot pass for another.
    """
    signature = base64.b64encode(key.sign(canonical(content))).decode()
    return {"content": content, "key": fingerprint(key.public_key()), "signature": signature}


def signed_content(document: Any, trusted: Iterable[Ed25519PublicKey]) -> dict[str, Any]:
    """Return the content of what `sign` made, or raise an InputError that says why it cannot be trusted."""
    try:
        content, named, signature = dict(document["content"]), document["key"], base64.b64decode(document["signature"])
        message = canonical(content)
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise InputError("it is not a signed document") from error
    if (key := next((key for key in trusted if fingerprint(key) == named), None)) is None:
        raise InputError(f"it is signed with the key {named!s:.40}, which is not among the trusted keys")
    try:
        key.verify(signature, message)
    except InvalidSignature as error:
        raise InputError("its signature does not match its content") from error
    return content
