"""RFC 3161 requests and replies, and the certificates that a reply is checked against. No Django here."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from rfc3161_client import (
    HashAlgorithm,
    PKIStatus,
    TimeStampRequest,
    TimestampRequestBuilder,
    TimeStampResponse,
    VerificationError,
    VerifierBuilder,
    decode_timestamp_response,
)

from compliance.ledger.report import printable
from rules.errors import InputError

LARGEST_REPLY = 64 * 1024
_CAUSES = {
    "Nonce mismatch": "it answers another request",
    "Mismatch between messages": "it is for another text",
}


@dataclass(frozen=True)
class Token:
    """A reply that has been checked. `certificates` are those of the trusted ones that it rests on."""

    at: datetime
    authority: str
    certificates: list[x509.Certificate]


def request_for(statement: bytes) -> TimeStampRequest:
    """Return a request with a fresh nonce. It holds only the statement's SHA-256."""
    return TimestampRequestBuilder(statement, HashAlgorithm.SHA256).build()


def checked(reply: bytes, statement: bytes, trusted: Sequence[x509.Certificate], nonce: int | None = None) -> Token:
    """Check that a trusted authority signed the statement, or raise an InputError that says why not.

    Certificates are judged as of the token's own time, so a token outlives them.
    """
    if len(reply) > LARGEST_REPLY:
        raise InputError("it is too large for a timestamp")
    try:
        response = decode_timestamp_response(_with_certificates_sorted(reply))
        if response.status != PKIStatus.GRANTED:
            said = printable(" ".join(response.status_string or ()))[:200].rstrip(".")
            raise InputError(f"it is a refusal, with status {response.status}" + (f": {said}" if said else ""))
        VerifierBuilder(roots=list(trusted), nonce=nonce).build().verify_message(response, statement)
        return _described(response, trusted)
    except InputError:
        raise
    except VerificationError as error:
        raise InputError(_cause(str(error))) from error
    except Exception as error:  # the libraries raise many kinds, depending on which byte is wrong
        raise InputError("it is not a reply in the form of RFC 3161") from error


def read_certificates(path: Path) -> list[x509.Certificate]:
    """Read the certificates in a PEM file, or raise InputError."""
    try:
        return certificates_in(path.read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def certificates_in(pem: bytes, name: str) -> list[x509.Certificate]:
    """Read certificates from PEM text, or raise an InputError that calls it `name`."""
    try:
        return x509.load_pem_x509_certificates(pem)
    except (ValueError, x509.InvalidVersion) as error:
        raise InputError(f"{name} does not hold certificates in PEM form.") from error


def as_pem(certificates: Iterable[x509.Certificate]) -> str:
    """Return certificates as PEM text."""
    return "".join(certificate.public_bytes(Encoding.PEM).decode() for certificate in certificates)


def _with_certificates_sorted(reply: bytes) -> bytes:
    """rfc3161-client reads only a sorted set, but OpenSSL sends the chain in its own order. That is not signed."""
    from asn1crypto.tsp import TimeStampResp  # slow to import, and most processes never read a reply

    with suppress(ValueError, TypeError, KeyError):  # a refusal has none
        sent = [each.dump() for each in TimeStampResp.load(reply)["time_stamp_token"]["content"]["certificates"]]
        return reply.replace(b"".join(sent), b"".join(sorted(sent)), 1)
    return reply


def _described(response: TimeStampResponse, trusted: Sequence[x509.Certificate]) -> Token:
    sent = [x509.load_der_x509_certificate(each) for each in response.signed_data.certificates]
    (named,) = response.signed_data.signer_infos
    (signer,) = (each for each in sent if (each.issuer, each.serial_number) == (named.issuer, named.serial_number))
    issuers = {signer.issuer}
    while more := {each.issuer for each in (*sent, *trusted) if each.subject in issuers} - issuers:
        issuers |= more
    used = [each for each in dict.fromkeys(trusted) if each.subject in issuers]
    return Token(response.tst_info.gen_time, printable(signer.subject.rfc4514_string()), used)


def _cause(error: str) -> str:
    if distrust := re.search(r'Verify error: ?([^"]+)', error):
        return f"the trusted certificates do not vouch for its authority ({distrust[1]})"
    if error.startswith("Error while verifying"):
        return "its signature does not match its content"
    return _CAUSES.get(error, f"it does not meet RFC 3161 ({error.rstrip('.')})")
