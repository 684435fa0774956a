"""Whether each link follows from the one before, and each chain ends where its head says."""

from collections.abc import Iterator

from django.db import connection

from compliance.ledger import hashing
from compliance.ledger.models import Head, Link
from compliance.ledger.report import Report
from compliance.ledger.sealed import sealed_models
from compliance.ledger.verification.dividing import CHUNK, Divided
from compliance.ledger.verification.scope import LINKS_AFTER, Scope, union

_LINKS = f'SELECT chain, number, "table", "row", digest, hash FROM {LINKS_AFTER}'  # noqa: S608


def _chains(scope: Scope) -> Iterator[tuple[str, int]]:
    """Each chain's name, and the number of the link that is taken as sound, or 0."""
    grown, every = dict(scope.grown), [Link.objects.all(), Head.objects.all()]
    if scope.since is None or scope.slices.chosen:
        covered = every if scope.since is None else [scope.slices.among(rows, "chain") for rows in every]
        for (name,) in union(rows.values_list("chain") for rows in covered).order_by("chain").iterator(10 * CHUNK):
            grown.pop(name, None)
            yield name, 0
    yield from sorted(grown.items())


def _check(report: Report, chains: list[tuple[str, int]]) -> None:
    sound, tables, unknown = dict(chains), sealed_models(), set()
    heads, ended = Head.objects.in_bulk(sound), set()
    last = dict.fromkeys(sound, (0, hashing.START))
    for name, number, table, row, digest, stored in _links(sound):
        (before, previous), last[name] = last[name], (number, stored)
        if (head := heads.get(name)) and (head.number, head.hash) == (number, stored):
            ended.add(name)
        if number == sound[name] > 0:
            continue
        report.checked["links"] += 1
        if number != before + 1:
            report.differs(f"The chain {name} has lost link {max(before + 1, sound[name])}.")
        elif hashing.link(previous, name, number, table, row, digest) != stored:
            report.differs(f"Link {number} of the chain {name} does not follow from the one before.")
        if table not in tables:
            unknown.add(table)
    for name, (number, _) in last.items():
        if (head := heads.get(name)) and name not in ended:
            report.differs(f"The chain {name} should end at link {head.number}, which is missing or changed.")
        if number > (head.number if head else 0):
            report.differs(f"The chain {name} runs on past its recorded end.")
    for table in sorted(unknown):
        report.differs(f"The ledger names an unknown table, {table}.")


def _links(sound: dict[str, int]) -> Iterator[tuple[str, int, str, int, str, str]]:
    with connection.chunked_cursor() as cursor:
        cursor.execute(_LINKS, [list(sound), [number - 1 for number in sound.values()]])
        while links := cursor.fetchmany(10 * CHUNK):
            yield from links


check = Divided(_chains, _check)
