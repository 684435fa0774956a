"""`verify`: every check of the record, on one snapshot, in memory that does not grow with it."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TypeVar

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from django.db import connection, transaction
from django.db.models import Exists, OuterRef
from django.utils.module_loading import autodiscover_modules

from compliance.ledger import checkpoint_checks, checkpoints, hashing, services, triggers
from compliance.ledger.models import Head, Link, Revision
from compliance.ledger.report import Report
from compliance.ledger.sealed import Sealed, sealed_models

__all__ = ["CHECKS", "CHUNK", "Report", "chunks", "verify"]

logger = logging.getLogger(__name__)
T = TypeVar("T")
CHUNK = 500


# What an app checks of its own records. It adds them in its apps.py.
CHECKS: dict[str, Callable[[Report], None]] = {}


def verify(
    kept_elsewhere: Iterable[tuple[str, bytes]] = (), trusted: Sequence[Ed25519PublicKey] | None = None
) -> Report:
    """Run every check of the record.

    `kept_elsewhere` are named copies of checkpoints. Without `trusted`, the service's own public keys are used.
    """
    report, trusted = Report(), trusted or checkpoints.keys().public()
    copies = chain(checkpoints.copies(), kept_elsewhere)  # listed before the snapshot, so none is newer than it
    autodiscover_modules("verification")  # an app written for 0.1.0 adds its checks when that file is imported
    checks: dict[str, Callable[[Report], None]] = {
        "chains": _check_chains,
        "sealed rows": _check_rows,
        "checkpoints": lambda report: checkpoint_checks.check_stored(report, trusted),
        "copies of checkpoints": lambda report: checkpoint_checks.check_copies(report, copies, trusted),
        **dict(sorted(CHECKS.items())),
    }
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        for model in triggers.unguarded():
            report.differs(f"The table {model._meta.db_table} has lost its guard against changes. Run `migrate`.")
        for name, check in checks.items():
            try:
                with transaction.atomic():
                    check(report)
            except Exception as error:  # a damaged record can break a check in any way, and the others must still run
                logger.debug("The check of %s broke off", name, exc_info=True)
                report.differs(f"The check of {name} broke off: {error!r}")
    return report


def chunks(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    """Yield the items in lists of at most `size`."""
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def _check_chains(report: Report) -> None:
    current, expected, previous = None, 0, hashing.START
    links = Link.objects.order_by("chain", "number").values_list("chain", "number", "table", "row", "digest", "hash")
    for name, number, table, row, digest, stored in links.iterator(10 * CHUNK):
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
    beyond = Link.objects.filter(~Exists(Head.objects.filter(chain=OuterRef("chain"), number__gte=OuterRef("number"))))
    for name in beyond.values_list("chain", flat=True).distinct().iterator(CHUNK):
        report.differs(f"The chain {name} runs on past its recorded end.")


def _check_rows(report: Report) -> None:
    models = sealed_models()
    for table in Link.objects.exclude(table__in=models).values_list("table", flat=True).distinct():
        report.differs(f"The ledger names an unknown table, {table}.")
    for table, model in models.items():
        noun, links = str(model._meta.verbose_name).capitalize(), Link.objects.filter(table=table)
        for chunk in chunks(links.order_by("row").values_list("row", "chain", "salt", "digest").iterator(CHUNK)):
            stored = services.records(model, (link[0] for link in chunk))
            for row, name, salt, digest in chunk:
                if row not in stored:
                    report.differs(f"{noun} {row} of the chain {name} has been deleted.")
                elif not _matches(salt, stored[row], digest):
                    report.differs(f"{noun} {row} of the chain {name} has been changed.")
        unsealed = model._base_manager.filter(~Exists(links.filter(row=OuterRef("pk"))))
        for row in unsealed.values_list("pk", flat=True).iterator(CHUNK):
            report.differs(f"{noun} {row} is in no chain: it was slipped in, or its link was removed.")
        if model.revised:
            _check_revisions(report, model, noun)


def _check_revisions(report: Report, model: type[Sealed], noun: str) -> None:
    for ids in chunks(model._base_manager.order_by("pk").values_list("pk", flat=True).iterator(CHUNK)):
        revisions = Revision.objects.filter(table=model._meta.db_table, row__in=ids)
        last = dict(revisions.order_by("pk").values_list("row", "record"))
        for pk, record in services.revised_records(model, ids).items():
            if last.get(pk) != record:
                report.differs(f"{noun} {pk} has been changed since it was last sealed.")


def _matches(salt: str, record: dict[str, object], digest: str) -> bool:
    try:
        return hashing.digest(salt, record) == digest
    except ValueError:
        return False
