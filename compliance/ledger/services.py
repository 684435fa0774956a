import json
import secrets
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeVar

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from compliance import prepared
from compliance.ledger import hashing
from compliance.ledger.models import Action, Revision
from compliance.ledger.sealed import Sealed

if TYPE_CHECKING:
    from compliance.accounts.models import User

S = TypeVar("S", bound=Sealed)
Topic = Action.Topic

_TAKE_HEAD = """
    INSERT INTO ledger_head (chain, number, hash, signed) VALUES (%s, 0, %s, false)
    ON CONFLICT (chain) DO UPDATE SET signed = false RETURNING number, hash
"""
_ADD_LINKS = """
    WITH added AS (
        INSERT INTO ledger_link (chain, number, "table", "row", salt, digest, hash)
        SELECT %(chain)s::text, (link->>0)::integer, link->>1, (link->>2)::bigint, link->>3, link->>4, link->>5
        FROM jsonb_array_elements(%(links)s::jsonb) AS link
    )
    UPDATE ledger_head SET number = %(number)s, hash = %(hash)s WHERE chain = %(chain)s::text
"""


def seal(row: S) -> S:
    """Add a new row to its chain. Call it in the transaction that stores the row."""
    seal_all([row])
    return row


@transaction.atomic(savepoint=False)
def seal_all(rows: Iterable[Sealed]) -> None:
    """Add new rows to their chains, each with a first revision if it has `revised` fields."""
    chains: dict[str, list[Sealed]] = defaultdict(list)
    for row in rows:
        chains[row.chain] += [row, _revision(row)] if row.revised else [row]
    for chain in sorted(chains):  # one order of locking, so that two writers cannot each wait for the other
        _extend(chain, chains[chain])


@transaction.atomic(savepoint=False)
def seal_revision(row: Sealed) -> None:
    """Add to a row's chain what its `revised` fields now hold."""
    seal(_revision(row))


@transaction.atomic
def log(
    topic: Action.Topic,
    text: str,
    *,
    by: "User | None",
    details: Mapping[str, Any] | None = None,
    now: datetime | None = None,
) -> Action:
    """Add a sealed entry to the log.

    `by` is None for the operator, the service or a stranger. The topic is locked until commit, so log last.
    """
    at = now or timezone.now()
    return seal(Action.objects.create(at=at, actor=by, topic=topic, text=text, details=details or {}))


def changes_between(before: Mapping[str, object], after: Mapping[str, object]) -> str:
    """Word for the log how some named values changed. It is "" if none did."""
    changed = (name for name in after if before[name] != after[name])
    return "; ".join(f"{name} from {before[name] or 'none'} to {after[name] or 'none'}" for name in changed)


def records(model: type[Sealed], ids: Iterable[int]) -> dict[int, dict[str, Any]]:
    """Return rows by id, as the database holds them and in the form that is hashed."""
    names = [field.attname for field in model.fixed_fields()]
    rows = (dict(zip(names, row, strict=True)) for row in _fixed_values(model, list(ids)))
    return {row["id"]: hashing.record_of(row) for row in rows}


@prepared.Query
def _fixed_values(model: type[Sealed], ids: list[int]) -> QuerySet[Any, tuple[Any, ...]]:
    return model._base_manager.filter(pk__in=ids).order_by().values_list(*(f.attname for f in model.fixed_fields()))


def revised_records(model: type[Sealed], ids: Iterable[int]) -> dict[int, dict[str, Any]]:
    """Return what each row's `revised` fields now hold, in the form of a revision's `record`."""
    many = [field.name for field in model._meta.many_to_many if field.name in model.revised]
    rows = model._base_manager.filter(pk__in=list(ids)).order_by()
    found = {row.pop("pk"): row for row in rows.values("pk", *(name for name in model.revised if name not in many))}
    for name in many:
        for pk, related in sorted(pair for pair in rows.values_list("pk", name) if pair[1] is not None):
            found[pk].setdefault(name, []).append(related)
    return {pk: hashing.record_of(row) for pk, row in found.items()}


def _revision(row: Sealed) -> Revision:
    record = revised_records(type(row), [row.pk])[row.pk]
    return Revision.objects.create(table=row._meta.db_table, row=row.pk, in_chain=row.chain, record=record)


def _extend(chain: str, rows: list[Sealed]) -> None:
    ((number, previous),) = prepared.execute(_TAKE_HEAD, [chain, hashing.START])
    stored = {model: records(model, (r.pk for r in rows if type(r) is model)) for model in {type(r) for r in rows}}
    links = []
    for row in rows:
        number, table, salt = number + 1, row._meta.db_table, secrets.token_hex(16)
        digest = hashing.digest(salt, stored[type(row)][row.pk])
        previous = hashing.link(previous, chain, number, table, row.pk, digest)
        links.append((number, table, row.pk, salt, digest, previous))
    prepared.execute(_ADD_LINKS, {"chain": chain, "links": json.dumps(links), "number": number, "hash": previous})
