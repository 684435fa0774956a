"""Asks the operator's authority to stamp what the checkpoints have signed. No row is locked while it answers."""

import hashlib
import logging
from datetime import timedelta
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request

from django.conf import settings
from django.db import transaction
from django.db.models import OuterRef, Subquery
from django.utils import timezone

from compliance import locks, outbound
from compliance.ledger import checkpoints, signing
from compliance.ledger.models import Checkpoint, Head, Span, Timestamp
from compliance.ledger.report import printable
from compliance.ledger.timestamps import copies, selectors, tokens
from rules import words
from rules.errors import InputError

logger = logging.getLogger(__name__)
ACCEPTANCE = "caiso-compliance timestamp acceptance 1"
SILENT_SECONDS, MOST_SECONDS = 10, 30
# A dossier builds the whole tree of each timestamp that it holds, and authorities limit how often they are asked.
MOST_LINKS, MOST_REQUESTS = 5_000, 10
_MOST_SKEW = timedelta(minutes=15)
_HEADERS = {"Content-Type": "application/timestamp-query", "User-Agent": "caiso-compliance"}


def stamp_or_warn() -> None:
    """Stamp what waits. A failure is logged, and the next run tries again."""
    try:
        stamp_waiting()
    except InputError as error:
        logger.warning("The ledger was not timestamped, and will be tried again. %s", error)


def stamp_waiting() -> int:
    """Stamp the oldest links that are signed and not stamped, or raise an InputError that says why not.

    Return how many timestamps that took. It is 0 if nothing waits, or another process is stamping.
    """
    made = 0
    with locks.unless_taken("timestamp") as free:
        if free:
            try:
                while made < MOST_REQUESTS and _stamp_next():
                    made += 1
            finally:
                copies.write_missing()
    return made


def try_authority() -> None:
    """Ask for a token and throw it away, or raise an InputError that says why the authority cannot be used."""
    _ask(b"caiso-compliance trial")


def accepted(timestamp: Timestamp) -> dict[str, object]:
    """Return what the service signs of a timestamp, so that `verify` knows which certificates were then trusted."""
    return {
        "format": ACCEPTANCE,
        "number": timestamp.number,
        "reply": hashlib.sha256(timestamp.reply).hexdigest(),
        "certificates": hashlib.sha256(timestamp.certificates.encode()).hexdigest(),
    }


def _stamp_next() -> bool:
    number, done = Timestamp.objects.values_list("number", "checkpoint").last() or (0, 0)
    if not Checkpoint.objects.filter(number__gt=done).exists():
        return False
    reached, spans = _unstamped(done)
    statement = selectors.statement_of(reached, selectors.tree_of(spans).root)
    reply, token = _ask(statement.encode())
    timestamp = Timestamp(
        number=number + 1,
        checkpoint=reached,
        at=token.at,
        statement=statement,
        reply=reply,
        certificates=tokens.as_pem(token.certificates),
    )
    timestamp.acceptance = signing.sign(checkpoints.keys().private(), accepted(timestamp))
    for span in spans:
        span.timestamp = timestamp
    with transaction.atomic():
        timestamp.save(force_insert=True)
        Span.objects.bulk_create(spans)
    return True


def _unstamped(done: int) -> tuple[int, list[Span]]:
    """The next links after the checkpoint `done`, and the last checkpoint that they complete."""
    spans: dict[str, Span] = {}
    room = MOST_LINKS
    while checkpoint := Checkpoint.objects.filter(number__gt=done).first():
        heads = checkpoint.document["content"]["heads"]
        for chain, stamped in _stamped_up_to(heads.keys() - spans.keys()).items():
            spans[chain] = Span(chain=chain, first=stamped + 1, last=stamped)
        for chain, (signed, _) in sorted(heads.items()):
            taken = min(max(signed - spans[chain].last, 0), room)
            spans[chain].last += taken
            room -= taken
        if any(spans[chain].last < signed for chain, (signed, _) in heads.items()):
            break
        done = checkpoint.number
    return done, [span for span in spans.values() if span.last >= span.first]


def _stamped_up_to(chains: set[str]) -> dict[str, int]:
    last = Subquery(Span.objects.filter(chain=OuterRef("chain")).order_by("-last").values("last")[:1])
    found = dict(Head.objects.filter(chain__in=chains).values_list("chain", last))
    return {chain: found.get(chain) or 0 for chain in chains}


def _ask(statement: bytes) -> tuple[bytes, tokens.Token]:
    trusted, request = tokens.read_certificates(Path(settings.TIMESTAMP_CA_FILE)), tokens.request_for(statement)
    reply = _post(request.as_bytes())
    try:
        token = tokens.checked(reply, statement, trusted, request.nonce)
    except InputError as error:
        raise InputError(f"The timestamp authority's reply cannot be used: {error}.") from error
    if abs(token.at - (now := timezone.now())) > _MOST_SKEW:  # a link is stamped once, so a wrong time would stand
        raise InputError(
            f"The timestamp authority's clock says {words.instant(token.at)}, and ours says {words.instant(now)}."
        )
    return reply, token


def _post(query: bytes) -> bytes:
    request = Request(settings.TIMESTAMP_URL, query, _HEADERS)  # noqa: S310 - the setting allows only http and https
    try:
        return outbound.read(request, silent=SILENT_SECONDS, seconds=MOST_SECONDS, size=tokens.LARGEST_REPLY)
    except outbound.OverLimit as error:
        limits = f"is over {tokens.LARGEST_REPLY // 1024} KB, or took over {MOST_SECONDS} seconds"
        raise InputError(f"The timestamp authority's reply {limits}.") from error
    except HTTPError as error:
        with error:
            raise InputError(f"The timestamp authority answered with HTTP {error.code}.") from error
    except (OSError, HTTPException) as error:
        cause = printable(str(getattr(error, "reason", error)))
        raise InputError(f"The timestamp authority cannot be reached: {cause}.") from error
