"""Reads from the ledger what goes into a case's dossier."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from http import HTTPStatus

from django.db.models import Q

from audits.automated_requests.models import Lodgement
from audits.cases.models import Case
from audits.cases.selectors.histories import history_of, suspended_siblings
from audits.dossiers import redaction
from audits.dossiers.format import DOCUMENT, EVENT, EXHIBIT, RECEIPT, REQUEST, Chain, Copy, Dated, Entry, Stamp
from compliance.ledger import hashing
from compliance.ledger.models import Link
from compliance.ledger.sealed import sealed_models
from compliance.ledger.services import records
from compliance.ledger.timestamps import selectors as timestamps
from compliance.web.statuses import Declined
from rules.errors import InputError


class Damaged(Declined):
    status, code = HTTPStatus.CONFLICT, "record_damaged"


@dataclass(frozen=True)
class Contents:
    """`siblings` are the coordinator's earlier cases that may have escalated this one."""

    copy: Copy
    own: Chain
    siblings: list[Chain]
    documents: list[Entry]
    requests: list[Entry]
    receipts: list[Entry] = field(default_factory=list)
    stamps: list[Stamp] = field(default_factory=list)

    @property
    def chains(self) -> list[Chain]:
        return [self.own, *self.siblings]


def gather(case: Case, copy: Copy) -> Contents:
    """Read the case's chains, documents, requests, receipts and timestamps, without what this copy withholds."""
    if copy != "full" and not case.disclosed:
        raise InputError(f"The coordinator has not been told of {case}, so there is no coordinator's copy.")
    # The case's own chain is read first, so that its siblings have every event that it can have rested on.
    own = _chain(case)
    siblings = [redaction.as_sibling(_chain(other)) for other in _earlier_failures(case)]
    requests = _rows(case, REQUEST, case.requests.values_list("pk", flat=True))
    if copy != "full":
        own, *siblings = redaction.for_coordinator([own, *siblings])
        requests = [entry.without(*redaction.OF_REQUESTS) for entry in requests]
    documents = _rows(case, DOCUMENT, [exhibit["document_id"] for exhibit in own.records(EXHIBIT)])
    receipts = _receipts(case, documents)
    stamps = _stamps(case, [*filter(redaction.may_be_dated, own.entries), *documents, *requests, *receipts])
    return Contents(copy, own, siblings, documents, requests, receipts, stamps)


def _receipts(case: Case, documents: list[Entry]) -> list[Entry]:
    """The first locker receipt for each document. What the coordinator has not produced stays in its locker."""
    hashes = {document.record["sha256"] for document in documents}
    lodged = Lodgement.objects.filter(coordinator=case.coordinator_id, sha256__in=hashes)
    first = lodged.order_by("sha256", "lodged_at", "pk").distinct("sha256").values_list("pk", flat=True)
    return [entry.showing(redaction.IN_RECEIPTS) for entry in _rows(case, RECEIPT, first)]


def _stamps(case: Case, entries: list[Entry]) -> list[Stamp]:
    rows = defaultdict(list)
    for entry in entries:
        rows[entry.table].append(entry.row)
    links = Link.objects.filter(Q(*(Q(table=table, row__in=ids) for table, ids in rows.items()), _connector=Q.OR))
    stamps = []
    try:
        for each, paths in timestamps.paths_of(links):
            dated = [Dated(table=path.table, row=path.row, salt=path.salt, path=path.hashes) for path in paths]
            stamps.append(Stamp(each.number, each.at, each.statement, bytes(each.reply), each.certificates, dated))
    except timestamps.Mismatch as error:
        raise _damaged(case) from error
    return stamps


def _earlier_failures(case: Case) -> list[Case]:
    history = history_of(case)
    procedure = history.pack.procedure
    if procedure.suspension is None:
        return []
    starts = procedure.suspension.starts
    if any(procedure.events[event.type].mends == starts.event for event in history.events):
        return list(suspended_siblings(case))  # its own failure has had more than one date
    if (own := history.first(starts)) is None:
        return []
    failures = {other: past.first(starts) for other, past in suspended_siblings(case).items()}
    return [other for other, failure in failures.items() if failure is None or failure.order < own.order]


def _chain(case: Case) -> Chain:
    entries = _entries(case, list(Link.objects.filter(chain=case.chain).order_by("number")))
    if not any(entry.table == EVENT for entry in entries):
        raise _damaged(case)
    return Chain(name=case.chain, entries=entries)


def _rows(case: Case, table: str, ids: Iterable[int]) -> list[Entry]:
    wanted = set(ids)
    if len(links := list(Link.objects.filter(table=table, row__in=wanted).order_by("row"))) != len(wanted):
        raise _damaged(case)
    return _entries(case, links)


def _entries(case: Case, links: list[Link]) -> list[Entry]:
    """A changed row is refused: withheld whole, it would pass in the dossier, under the service's signature."""
    ids, models, entries = defaultdict(list), sealed_models(), []
    for link in links:
        ids[link.table].append(link.row)
    stored = {table: records(models[table], rows) if table in models else {} for table, rows in ids.items()}
    for link in links:
        record = stored[link.table].get(link.row, {})
        if hashing.digest(link.salt, record) != link.digest:
            raise _damaged(case)
        fields = {name: (hashing.field_salt(link.salt, name), value) for name, value in hashing.parts(record)}
        entries.append(Entry(table=link.table, row=link.row, digest=link.digest, hash=link.hash, fields=fields))
    return entries


def _damaged(case: Case) -> Damaged:
    return Damaged(f"The record behind {case} does not match the ledger. Ask the operator to run `verify`.")
