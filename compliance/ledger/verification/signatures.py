"""Whether the checkpoints are genuine, and the chains still run through what they signed."""

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from django.db import connection

from compliance.ledger import checkpoints, hashing, signing
from compliance.ledger.models import Checkpoint, Head
from compliance.ledger.report import Report
from compliance.ledger.verification.dividing import Divided
from compliance.ledger.verification.scope import Scope, union
from rules.errors import InputError

Trusted = Sequence[Ed25519PublicKey]
_AT_ONCE = 100
_NEVER_SIGNED = """
    SELECT chain FROM (
        SELECT chain, hash FROM ledger_head {} AND signed
        EXCEPT SELECT key, value ->> 1 FROM ledger_checkpoint, jsonb_each(document -> 'content' -> 'heads')
        WHERE number > %s
    ) AS heads ORDER BY chain LIMIT 1000
"""
_GROWN = "JOIN unnest(%s::text[], %s::int[]) AS grown (chain, was) USING (chain) WHERE number > was"


def checks(trusted: Trusted, copies: Sequence[str]) -> dict[str, Divided]:
    """Return the checks of the stored checkpoints, and of the store's copies with these names."""
    return {
        "stored checkpoints": Divided(_stored, partial(_check_stored, trusted), _AT_ONCE),
        "copies of checkpoints": Divided(
            lambda scope: [name for name in copies if _covers(scope, name)],
            lambda report, names: check_copies(report, checkpoints.copies(names), trusted),
            _AT_ONCE,
        ),
    }


def content_of(text: bytes, trusted: Trusted) -> dict[str, Any]:
    """Return what a checkpoint's file says, or raise an InputError that says why it cannot be trusted."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError("it is not JSON, or is cut short") from error
    content = signing.signed_content(document, trusted)
    if content.get("format") != checkpoints.FORMAT:
        raise InputError("it is not a checkpoint")
    return content


def check_copies(report: Report, copies: Iterable[tuple[str, bytes]], trusted: Trusted) -> None:
    """Report each copy of a checkpoint that is forged, or that the database has lost."""
    for name, text in copies:
        report.checked["copies of checkpoints"] += 1
        try:
            content = content_of(text, trusted)
        except InputError as error:
            report.differs(f"The checkpoint in {name} cannot be trusted: {error}.")
            continue
        if not Checkpoint.objects.filter(number=content["number"], hash=hashing.sha256(content)).exists():
            report.differs(f"The database has lost checkpoint {content['number']}, which {name} holds.")
            check_heads(report, f"The checkpoint in {name}", content["heads"])


def check_stored(report: Report, trusted: Trusted) -> None:
    """Check every stored checkpoint, and the chains' marks. Kept for programs written for 0.1.0."""
    checks(trusted, ())["stored checkpoints"](report)
    check_marks(report, Scope())


def check_marks(report: Report, scope: Scope) -> None:
    """Count the chains that wait to be signed, and report each that is wrongly marked as signed."""
    report.unsigned_chains = Head.objects.filter(signed=False).count()
    with connection.cursor() as cursor:
        if scope.since is None or scope.slices.chosen:
            cursor.execute(_NEVER_SIGNED.format("WHERE true"), [0])
        else:
            cursor.execute(_NEVER_SIGNED.format(_GROWN), [list(scope.grown), list(scope.grown.values()), scope.since])
        for (chain,) in cursor:
            report.differs(f"The chain {chain} is marked as signed, but no checkpoint holds its last link.")


def check_heads(report: Report, name: str, heads: Mapping[str, list[Any]]) -> None:
    """Report each chain that does not run through the link that the checkpoint of this name signed."""
    if not heads:
        return
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT chain, number, hash IS NULL FROM (
                SELECT *, (SELECT hash FROM ledger_link WHERE chain = h.chain AND number = h.number)
                FROM unnest(%s::text[], %s::int[], %s::text[]) AS h (chain, number, signed) OFFSET 0
            ) AS heads WHERE hash IS DISTINCT FROM signed ORDER BY chain
            """,
            [list(heads), *map(list, zip(*heads.values(), strict=True))],
        )
        for chain_name, number, missing in cursor.fetchall():
            fate = "cut off before" if missing else "rewritten up to"
            report.differs(f"{name} shows that the chain {chain_name} was {fate} link {number}.")


def _stored(scope: Scope) -> Iterable[tuple[int]]:
    numbers = Checkpoint.objects.order_by().values_list("number")
    if scope.since is not None:
        numbers = union([numbers.filter(number__gte=scope.since), scope.slices.among(numbers)])
    return numbers.order_by("number")


def _check_stored(trusted: Trusted, report: Report, keys: list[tuple[int]]) -> None:
    numbers = [number for (number,) in keys]
    earlier = Checkpoint.objects.filter(number__in=[number - 1 for number in numbers])
    hashes = {0: hashing.START, **dict(earlier.values_list("number", "hash"))}
    for checkpoint in Checkpoint.objects.filter(number__in=numbers).iterator(10):
        name, follows = f"Checkpoint {checkpoint.number}", hashes.get(checkpoint.number - 1, "one that is lost")
        report.checked["checkpoints"] += 1
        try:
            content = signing.signed_content(checkpoint.document, trusted)
        except InputError as error:
            report.differs(f"{name} cannot be trusted: {error}.")
            continue
        if (hashing.sha256(content), content.get("previous")) != (checkpoint.hash, follows):
            report.differs(f"{name} does not follow from the one before.")
        check_heads(report, name, content.get("heads", {}))


def _covers(scope: Scope, copy: str) -> bool:
    """The service begins a copy's name with its number. A file of any other name is always read."""
    number = copy.partition("-")[0]
    if scope.since is None or not number.isdecimal():
        return True
    return int(number) >= scope.since or int(number) % scope.slices.of in scope.slices.chosen
