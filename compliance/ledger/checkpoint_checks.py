"""Whether the checkpoints are genuine, and the chains still run through what they signed."""

import json
from collections.abc import Iterable, Sequence

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from django.db import connection

from compliance.ledger import checkpoints, hashing, signing
from compliance.ledger.models import Checkpoint, Head
from compliance.ledger.report import Report
from rules.errors import InputError

_NEVER_SIGNED = """
    SELECT chain FROM (
        SELECT chain, hash FROM ledger_head WHERE signed
        EXCEPT SELECT key, value ->> 1 FROM ledger_checkpoint, jsonb_each(document -> 'content' -> 'heads')
    ) AS heads ORDER BY chain LIMIT 1000
"""


def check_stored(report: Report, trusted: Sequence[Ed25519PublicKey]) -> None:
    """Report each stored checkpoint that is forged or out of sequence, and each chain that no longer matches one."""
    previous = hashing.START
    for checkpoint in Checkpoint.objects.iterator(10):
        name, follows, previous = f"Checkpoint {checkpoint.number}", previous, checkpoint.hash
        report.checked["checkpoints"] += 1
        try:
            content = signing.signed_content(checkpoint.document, trusted)
        except InputError as error:
            report.differs(f"{name} cannot be trusted: {error}.")
            continue
        if (hashing.sha256(content), content.get("previous")) != (checkpoint.hash, follows):
            report.differs(f"{name} does not follow from the one before.")
        _check_heads(report, name, content.get("heads", {}))
    report.unsigned_chains = Head.objects.filter(signed=False).count()
    with connection.cursor() as cursor:
        cursor.execute(_NEVER_SIGNED)
        for (chain,) in cursor:
            report.differs(f"The chain {chain} is marked as signed, but no checkpoint holds its last link.")


def check_copies(report: Report, copies: Iterable[tuple[str, bytes]], trusted: Sequence[Ed25519PublicKey]) -> None:
    """Report each copy of a checkpoint that is forged, or that the database has lost."""
    for name, text in copies:
        report.checked["copies of checkpoints"] += 1
        try:
            content = signing.signed_content(json.loads(text), trusted)
            if content.get("format") != checkpoints.FORMAT:
                raise InputError("it is not a checkpoint")
        except (InputError, ValueError, RecursionError) as error:
            report.differs(f"The checkpoint in {name} cannot be trusted: {error}.")
            continue
        if not Checkpoint.objects.filter(number=content["number"], hash=hashing.sha256(content)).exists():
            report.differs(f"The database has lost checkpoint {content['number']}, which {name} holds.")
            _check_heads(report, f"The checkpoint in {name}", content["heads"])


def _check_heads(report: Report, name: str, heads: dict[str, list[object]]) -> None:
    if not heads:
        return
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT chain, number, hash IS NULL
            FROM unnest(%s::text[], %s::int[], %s::text[]) AS h (chain, number, signed)
            LEFT JOIN ledger_link USING (chain, number) WHERE hash IS DISTINCT FROM signed ORDER BY chain
            """,
            [list(heads), *map(list, zip(*heads.values(), strict=True))],
        )
        for chain_name, number, missing in cursor.fetchall():
            fate = "cut off before" if missing else "rewritten up to"
            report.differs(f"{name} shows that the chain {chain_name} was {fate} link {number}.")
