"""A dossier's timestamps: which records they date, their files in the zip, and how a reader checks them."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from cryptography.x509 import Certificate

from audits.dossiers import format
from audits.dossiers.format import Dated, Entry, Stamp
from compliance.ledger.report import printable
from compliance.ledger.timestamps import tokens, tree
from rules.errors import InputError

_GUIDE = """\
An outside authority has signed each statement in this folder, with the time (RFC 3161). A statement's `root` is a hash
of records in the issuing office's ledger, so those records existed by then.

Get the authority's root certificate from the authority itself, and save it beside this folder as authority.pem. The
.pem files here are what the issuing office trusted, and prove nothing, since whoever altered a dossier could replace
them too. Then run these commands in the unpacked dossier. The first of each pair checks the signature, and the second
prints the time. -attime has the certificates judged as of that time, so the check passes after they have expired.

{commands}

Each .json file lists the records that its timestamp covers, with the hashes that lead from each to the `root`.
This command follows those, and says by when each record existed:

caiso-compliance verify_dossier FILE --key KEY --authority authority.pem
"""


@dataclass(frozen=True)
class Existed:
    """A record that a timestamp dates. `trusted` is whether the reader's own certificates vouch for the authority."""

    record: str
    table: str
    row: int
    by: datetime
    timestamp: int
    authority: str
    trusted: bool


def command_for(stamp: Stamp) -> str:
    """Return the command with which anyone can check a timestamp."""
    statement, reply = (format.timestamp_path(stamp.number, ending) for ending in ("txt", "tsr"))
    return f"openssl ts -verify -data {statement} -in {reply} -CAfile authority.pem -attime {int(stamp.at.timestamp())}"


def files_of(stamps: Sequence[Stamp]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the content of each file in the zip's folder of timestamps."""
    for stamp in stamps:
        dated = json.dumps([each.model_dump() for each in stamp.dated], indent=1)
        yield format.timestamp_path(stamp.number, "txt"), stamp.statement.encode()
        yield format.timestamp_path(stamp.number, "tsr"), stamp.reply
        yield format.timestamp_path(stamp.number, "pem"), stamp.certificates.encode()
        yield format.timestamp_path(stamp.number, "json"), dated.encode()
    if stamps:
        pairs = (
            f"{command_for(stamp)}\nopenssl ts -reply -in {format.timestamp_path(stamp.number, 'tsr')} -text"
            for stamp in stamps
        )
        yield format.TIMESTAMPS_GUIDE, _GUIDE.format(commands="\n\n".join(pairs)).encode()


def name_of(entry: Entry) -> str:
    """Say which record an entry is."""
    record = entry.record
    names = {
        format.CASE: "The case",
        format.EVENT: f"Event {entry.row} ({record.get('type')})",
        format.EXHIBIT: f"Exhibit of document {record.get('document_id')}",
        format.LETTER: f"Letter {record.get('filename')}",
        format.DOCUMENT: f"Document {entry.row} ({record.get('filename')})",
        format.REQUEST: f"Request {entry.row}",
        format.RECEIPT: f"Locker receipt {entry.row} (SHA-256 {record.get('sha256')})",
    }
    return printable(names.get(entry.table, f"Row {entry.row} of {entry.table}"))


def checked(
    number: int,
    read: Callable[[str], bytes],
    entries: Mapping[tuple[str, int], Entry],
    authorities: Sequence[Certificate],
) -> list[Existed]:
    """Return the records that one timestamp dates, or raise InputError.

    `entries` are by table and row. With no `authorities`, the dossier's own certificates are used.
    """
    statement, reply, own, dated = (read(format.timestamp_path(number, end)) for end in ("txt", "tsr", "pem", "json"))
    certificates = authorities or tokens.certificates_in(own, format.timestamp_path(number, "pem"))
    token, stated, found = tokens.checked(reply, statement, certificates), json.loads(statement), []
    trusted = bool(authorities)
    if stated["format"] != tree.FORMAT:
        raise InputError(f"its format is {stated['format']!a:.60}, and this release reads {tree.FORMAT}")
    for each in map(Dated.model_validate, json.loads(dated)):
        if (entry := entries.get((each.table, each.row))) is None:
            raise InputError(f"it dates {each.table} {each.row}, which is missing or changed")
        leaf = tree.leaf(each.salt, entry.table, entry.row, entry.digest, entry.hash)
        if tree.root_from(leaf, each.path) != stated["root"]:
            raise InputError(f"{each.table} {each.row} is not what was stamped")
        found.append(Existed(name_of(entry), each.table, each.row, token.at, number, token.authority, trusted))
    return found
