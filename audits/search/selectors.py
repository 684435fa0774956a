"""Finds what a user may open. Access is checked in the query that finds, so a count holds nothing hidden."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import reduce
from operator import add
from typing import Any

from django.db import connection
from django.db.models import BooleanField, Exists, F, Func, IntegerField, Model, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Cast
from django.db.models.lookups import IsNull
from django.utils import timezone

from audits.cases.filters import matching
from audits.cases.models import Case
from audits.desk.selectors.lookups import listed_cases
from audits.search.models import Entry, Kind, Passage, Progress
from audits.search.queries import Piece, Query, Term, any_of, snippet
from audits.search.sources import SOURCES, Heading
from compliance.accounts.models import User
from compliance.evidence.services.serving import log_reading
from compliance.registry import selectors as registry
from compliance.registry.models import Coordinator, Resource

MOST_FOUND = 1_000
_MOST_JOINED = 6  # terms that the planner may start from; with many more, planning outlasts the search
_FEW = 5_000
# The planner sees neither the words nor the limit, so it always uses the index.
_WITH_WORDS = """
    WITH found AS MATERIALIZED (SELECT entry_id FROM search_passage WHERE kind = %s AND words @@ (SELECT %s::tsquery))
    SELECT entry_id FROM found LIMIT %s
"""


@dataclass(frozen=True)
class Hit:
    """A result. `place` says where in it the snippet lies."""

    kind: Kind
    record: Model
    heading: Heading
    place: str
    snippet: list[Piece]
    in_name: bool


@dataclass(frozen=True)
class Found:
    """The ids of the entries of one kind that match, latest first. With `more`, they are only the latest."""

    kind: Kind
    entries: list[int]
    more: bool


def cases_named(user: User, text: str, now: datetime) -> QuerySet[Case]:
    """Return the user's cases whose reference, resource or coordinator fits the text."""
    return listed_cases(user, now).filter(matching(text))


def resources_named(user: User, text: str, now: datetime) -> QuerySet[Resource]:
    """Return the user's resources whose ID, name or owner holds the text."""
    return registry.resources_for(user, timezone.localdate(now)).filter(registry.matching(text))


def coordinators_named(user: User, text: str) -> QuerySet[Coordinator]:
    """Return the user's coordinators whose ID or name holds the text."""
    return registry.coordinators_for(user).filter(Q(name__icontains=text) | Q(code__icontains=text))


def find(user: User, query: Query, kind: Kind, now: datetime) -> Found:
    """Return the entries of one kind that match the query, and that the user may open."""
    if not query.needed:
        return Found(kind, [], more=False)
    entries = Entry.objects.filter(_open_to(user, kind, now), kind=kind)
    if user.is_coordinator:  # only for speed: it spares checking each of its rivals' entries
        entries = entries.filter(coordinator__in=list(registry.coordinators_for(user)))
    own = Passage.objects.filter(entry=OuterRef("pk"), kind=kind)
    longest_first = sorted(query.needed, key=lambda terms: -len(any_of(terms)))
    few = _if_few(first := longest_first.pop(0), kind)
    entries = entries.filter(_row_by_row(own.filter(_matches(first))) if few is None else Q(pk__in=few))
    for number, terms in enumerate(longest_first):
        having = own.filter(_matches(terms))
        entries = entries.filter(Exists(having) if number < _MOST_JOINED else _row_by_row(having))
    if query.excluded:
        entries = entries.exclude(_row_by_row(own.filter(_matches(query.excluded))))
    found = list(entries.order_by("-at", "-id").values_list("pk", flat=True)[: MOST_FOUND + 1])
    return Found(kind, found[:MOST_FOUND], more=len(found) > MOST_FOUND)


def show(user: User, query: Query, entries: Sequence[int]) -> list[Hit]:
    """Return the results for entries that `find` gave the user. A snippet of a file is logged as a reading of it."""
    if not entries:
        return []
    score = reduce(add, (Cast(_matches(terms), IntegerField()) for terms in query.needed))
    passages = Passage.objects.filter(entry__in=entries).select_related("entry").defer("words").alias(score=score)
    best = {
        each.entry_id: each for each in passages.order_by("entry_id", "-score", "is_name", "pk").distinct("entry_id")
    }
    rows = {
        name: source.rows().in_bulk([each.entry.row for each in best.values() if each.entry.source == name])
        for name, source in SOURCES.items()
    }
    hits = []
    for passage in (best[entry] for entry in entries if entry in best):  # one may have been replaced since
        source, row = SOURCES[passage.entry.source], rows[passage.entry.source][passage.entry.row]
        heading, pieces = source.heading(row), snippet(query, passage.text, is_name=passage.is_name)
        if source.has_viewer and passage.opens_at:
            heading = replace(heading, url=f"{heading.url}?{passage.opens_at}#viewer")
        hits.append(Hit(source.kind, heading.file or row, heading, passage.place, pieces, passage.is_name))
    read = [hit.heading.file for hit in hits if hit.heading.file and not hit.in_name]
    log_reading("Saw a snippet of", read, of="a search's results", by=user)
    return hits


def is_behind() -> bool:
    """Tell whether many records are still waiting to be indexed, as after an upgrade."""
    return Progress.objects.filter(behind=True).exists()


def _if_few(terms: Sequence[Term], kind: Kind) -> list[int] | None:
    """The entries that have one of the terms, or None if many have.

    PostgreSQL takes a word that is common in one kind to be common in all, and would try every entry of the others.
    """
    with connection.cursor() as cursor:
        cursor.execute(_WITH_WORDS, [str(kind), any_of(terms), _FEW + 1])
        found = [entry for (entry,) in cursor.fetchall()]
    return found if len(found) <= _FEW else None


def _open_to(user: User, kind: Kind, now: datetime) -> Q:
    allowed = Q(pk__in=[])
    for name, source in SOURCES.items():
        if source.kind == kind:
            allowed |= Q(_row_by_row(source.open_to(user, now).filter(pk=OuterRef("row"))), source=name)
    return allowed


def _row_by_row(rows: QuerySet[Any]) -> IsNull:
    """As `Exists`, but PostgreSQL cannot answer it by reading the whole of the other table first."""
    return IsNull(Subquery(rows.order_by().values("pk")[:1]), False)


def _matches(terms: Sequence[Term]) -> Func:
    template = "(%(expressions)s::tsquery)"
    return Func(F("words"), Value(any_of(terms)), template=template, arg_joiner=" @@ ", output_field=BooleanField())
