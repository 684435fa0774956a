"""`verify`: every check of the record, on one snapshot, in memory that does not grow with it."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import TypeVar

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from django.db import connection, transaction
from django.db.models import Exists, OuterRef

from compliance.ledger import checkpoints, hashing, signing, triggers
from compliance.ledger.models import Checkpoint, Head, Link, Revision
from compliance.ledger.sealed import sealed_models
from compliance.ledger.services import records, revised_record
from rules.errors import InputError

T = TypeVar("T")
CHUNK = 500
_MOST_LISTED = 200


@dataclass
class Report:
    checked: Counter[str] = field(default_factory=Counter)
    problems: list[str] = field(default_factory=list)
    problem_count: int = 0
    unsigned_chains: int = 0

    def differs(self, problem: str) -> None:
        self.problem_count += 1
        if len(self.problems) < _MOST_LISTED:
            self.problems.append(problem)


# What an app checks of its own records. It adds them when Django starts.
CHECKS: dict[str, Callable[[Report], None]] = {}


def verify(
    kept_elsewhere: Iterable[tuple[str, bytes]] = (), trusted: Sequence[Ed25519PublicKey] | None = None
) -> Report:
    """`kept_elsewhere` are named copies of checkpoints. Without `trusted`, the service's own public keys are used."""
    report, trusted = Report(), trusted or checkpoints.keys().public()
    copies = chain(checkpoints.copies(), kept_elsewhere)  # listed before the snapshot, so none is newer than it
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        for model in triggers.unguarded():
            report.differs(f"The table {model._meta.db_table} has lost its guard against changes. Run `migrate`.")
        _check_chains(report)
        _check_rows(report)
        _check_checkpoints(report, trusted)
        _check_copies(report, copies, trusted)
        for check in CHECKS.values():
            check(report)
    return report


def chunks(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def _check_chains(report: Report) -> None:
    current, expected, previous = None, 0, hashing.START
    links = Link.objects.order_by("chain", "number").values_list("chain", "number", "table", "row", "digest", "hash")
    for name, number, table, row, digest, stored in links.iterator(CHUNK):
        if name != current:
            current, expected, previous = name, 1, hashing.START
        if number != expected:
            report.differs(f"The chain {name} has lost link {expected}.")
        elif hashing.link(previous, name, number, table, row, digest) != stored:
            report.differs(f"Link {number} of the chain {name} does not follow from the one before.")
        expected, previous = number + 1, stored
        report.checked["links"] += 1
    last = Link.objects.filter(chain=OuterRef("chain"), number=OuterRef("number"), hash=OuterRef("hash"))
    for head in Head.objects.filter(~Exists(last)).iterator(CHUNK):
        report.differs(f"The chain {head.chain} should end at link {head.number}, which is missing or changed.")
    report.unsigned_chains = Head.objects.filter(signed=False).count()


def _check_rows(report: Report) -> None:
    models = sealed_models()
    for table in Link.objects.exclude(table__in=models).values_list("table", flat=True).distinct():
        report.differs(f"The ledger names an unknown table, {table}.")
    for table, model in models.items():
        noun, links = str(model._meta.verbose_name).capitalize(), Link.objects.filter(table=table)
        for chunk in chunks(links.order_by("row").values_list("row", "chain", "salt", "digest").iterator(CHUNK)):
            stored = records(model, (link[0] for link in chunk))
            for row, name, salt, digest in chunk:
                if row not in stored:
                    report.differs(f"{noun} {row} of the chain {name} has been deleted.")
                elif not _matches(salt, stored[row], digest):
                    report.differs(f"{noun} {row} of the chain {name} has been changed.")
        unsealed = model._base_manager.filter(~Exists(links.filter(row=OuterRef("pk"))))
        for row in unsealed.values_list("pk", flat=True).iterator(CHUNK):
            report.differs(f"{noun} {row} is in no chain: it was slipped in, or its link was removed.")
        for revised in model._base_manager.only("pk").iterator(CHUNK) if model.revised else ():
            last = Revision.objects.filter(table=table, row=revised.pk).order_by("pk").last()
            if last is None or last.record != revised_record(revised):
                report.differs(f"{noun} {revised.pk} has been changed since it was last sealed.")


def _matches(salt: str, record: dict[str, object], digest: str) -> bool:
    try:
        return hashing.digest(salt, record) == digest
    except ValueError:
        return False


def _check_checkpoints(report: Report, trusted: Sequence[Ed25519PublicKey]) -> None:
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


def _check_copies(report: Report, copies: Iterable[tuple[str, bytes]], trusted: Sequence[Ed25519PublicKey]) -> None:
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
