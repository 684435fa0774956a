"""Finds what has been added since a checkpoint, without reading what came before.

It goes by each chain's own numbers, not by time or by key. So a link is new if no checkpoint up to that one signed it,
even if its transaction began earlier or the checkpoint passed over its chain.
"""

from collections.abc import Iterator
from typing import Any

from django.db import connection

from compliance.ledger import hashing, signing
from compliance.ledger.models import Checkpoint
from compliance.ledger.report import Report
from compliance.ledger.verification.scope import Scope, Slices
from compliance.ledger.verification.signatures import Trusted, check_heads, content_of
from rules.errors import InputError

# A checkpoint's number, or the name and the text of its file.
Since = int | tuple[str, bytes]
_LAST_SIGNED = """
    SELECT max((SELECT id FROM ledger_link WHERE chain = h.chain AND number = h.number))
    FROM unnest(%s::text[], %s::int[]) AS h (chain, number)
"""
# The last part finds a link that was added behind the back of its chain's head.
_GROWN = """
    SELECT jsonb_object_keys(document -> 'content' -> 'heads') FROM ledger_checkpoint
    WHERE number > %s AND jsonb_typeof(document -> 'content' -> 'heads') = 'object'
    UNION SELECT chain FROM ledger_head WHERE NOT signed
    UNION SELECT chain FROM ledger_link WHERE id > %s
"""


def scope_since(report: Report, since: Since, slices: Slices, trusted: Trusted) -> Scope:
    """Return the scope, and report each chain in it that does not run through the link that was last signed.

    It is an InputError if the checkpoint is missing or cannot be trusted.
    """
    content = _content(since, trusted)
    number, heads = content["number"], content["heads"]
    with connection.cursor() as cursor:
        cursor.execute(_LAST_SIGNED, [list(heads), [head[0] for head in heads.values()]])
        cursor.execute(_GROWN, [number, cursor.fetchone()[0] or 0])
        chains = sorted(chain for (chain,) in cursor)
    grown, sought = {chain: heads.get(chain, [0])[0] for chain in chains}, set(chains) - heads.keys()
    for checkpoint in _holding(sought, before=number):
        if not (found := sought.intersection(checkpoint.document["content"]["heads"])):
            continue
        try:
            signed = signing.signed_content(checkpoint.document, trusted)["heads"]
        except InputError as error:
            report.differs(f"Checkpoint {checkpoint.number} cannot be trusted: {error}.")
            continue
        check_heads(report, f"Checkpoint {checkpoint.number}", {chain: signed[chain] for chain in found})
        grown |= {chain: signed[chain][0] for chain in found}
        sought -= found
    return Scope(number, grown, slices)


def _content(since: Since, trusted: Trusted) -> dict[str, Any]:
    if not isinstance(since, int):
        name, text = f"The checkpoint in {since[0]}", since[1]
    elif stored := Checkpoint.objects.filter(number=since).first():
        name, text = f"Checkpoint {since}", hashing.canonical(stored.document)
    else:
        latest = Checkpoint.objects.values_list("number", flat=True).last()
        known = f"The first is 1, and the latest is {latest}." if latest else "None has been signed yet."
        raise InputError(f"There is no checkpoint {since}. {known}")
    try:
        content = content_of(text, trusted)
    except InputError as error:
        raise InputError(f"{name} cannot be trusted: {error}.") from error
    if isinstance(since, int) and content["number"] != since:
        raise InputError(f"{name} cannot be trusted: it was signed as checkpoint {content['number']}.")
    return content


def _holding(sought: set[str], before: int) -> Iterator[Checkpoint]:
    """The earlier checkpoints that hold any of the chains, latest first. The caller takes out those that it has found.

    A busy chain is in most checkpoints, so the search begins near and reaches further for what is left.
    """
    reach = 16
    while sought and before > 1:
        near = Checkpoint.objects.filter(number__lt=before, number__gte=before - reach)
        holding = near.filter(document__content__heads__has_any_keys=sorted(sought)).order_by()
        for number in sorted(holding.values_list("number", flat=True), reverse=True):
            if sought:
                yield Checkpoint.objects.get(number=number)
        before, reach = before - reach, reach * 2
