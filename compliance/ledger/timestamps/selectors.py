"""Which timestamp covers a link, and the path between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import TypeVar, cast

from django.db import connection
from django.db.models import OuterRef, QuerySet, Subquery

from compliance.ledger import hashing
from compliance.ledger.models import Checkpoint, Link, Span, Timestamp
from compliance.ledger.sealed import Sealed
from compliance.ledger.timestamps import tree

S = TypeVar("S", bound=Sealed)

_LINKS = """
    SELECT salt, "table", "row", digest, hash
    FROM unnest(%s::text[], %s::int[], %s::int[]) AS span (name, first, last),
    LATERAL (SELECT * FROM ledger_link WHERE chain = name AND number BETWEEN first AND last OFFSET 0) AS link
"""


class Mismatch(Exception):
    """The ledger is not as it was when it was stamped."""


@dataclass(frozen=True)
class Path:
    """How one sealed row leads to the root in a timestamp's statement."""

    table: str
    row: int
    salt: str
    hashes: list[str]


def tree_of(spans: Iterable[Span]) -> tree.Tree:
    """Return the tree of the links that the spans now hold."""
    spans = list(spans)
    with connection.cursor() as cursor:
        cursor.execute(_LINKS, [[getattr(span, name) for span in spans] for name in ("chain", "first", "last")])
        return tree.Tree(tree.leaf(tree.leaf_salt(salt), *link) for salt, *link in cursor.fetchall())


def statement_of(checkpoint: int, root: str) -> str:
    """Return the statement that names a stored checkpoint and a root."""
    stored = Checkpoint.objects.filter(number=checkpoint).values_list("hash", flat=True).first()
    return tree.statement(checkpoint, stored or hashing.START, root)


def paths_of(links: QuerySet[Link]) -> Iterator[tuple[Timestamp, list[Path]]]:
    """Yield each timestamp that covers some of the links, with their paths, or raise Mismatch.

    A link is stamped once, by the first timestamp after its first checkpoint.
    """
    covered = defaultdict(list)
    for link in links.annotate(stamp=_of_span("timestamp")).exclude(stamp=None).order_by("table", "row"):
        covered[link.stamp].append(link)
    for timestamp in Timestamp.objects.filter(number__in=covered).prefetch_related("spans"):
        whole, paths = tree_of(timestamp.spans.all()), []
        if statement_of(timestamp.checkpoint, whole.root) != timestamp.statement:
            raise Mismatch
        for link in covered[timestamp.number]:
            salt = tree.leaf_salt(link.salt)
            leaf = tree.leaf(salt, link.table, link.row, link.digest, link.hash)
            paths.append(Path(link.table, link.row, salt, whole.path(leaf)))
        yield timestamp, paths


def with_times(rows: QuerySet[S]) -> QuerySet[S]:
    """Give each sealed row a `stamped_at`, which is None until a timestamp covers it."""
    links = Link.objects.filter(table=rows.model._meta.db_table, row=OuterRef("pk"))
    at = Subquery(links.annotate(at=_of_span("timestamp__at")).values("at"))
    return cast("QuerySet[S]", rows.annotate(stamped_at=at))


def waiting_since() -> datetime | None:
    """Return when the oldest checkpoint that is not yet stamped was signed."""
    done = Timestamp.objects.values_list("checkpoint", flat=True).last() or 0
    at = Checkpoint.objects.filter(number__gt=done).values_list("document__content__at", flat=True).first()
    return datetime.fromisoformat(at) if at else None


def _of_span(field: str) -> Subquery:
    spans = Span.objects.filter(chain=OuterRef("chain"), last__gte=OuterRef("number"), first__lte=OuterRef("number"))
    return Subquery(spans.order_by("last").values(field)[:1])
