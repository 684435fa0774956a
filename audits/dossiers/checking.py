"""`verify_dossier`: checks a dossier and makes its decisions again, from the zip alone."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from cryptography.x509 import Certificate
from pydantic import ValidationError

from audits.automated_requests.verification import differences as request_differences
from audits.conduct.selectors.sanctions import DETERMINED, recalled
from audits.conduct.services import opening
from audits.dossiers import dating, format, markets
from audits.dossiers.archive import Archive
from audits.dossiers.exhibits import taken_back
from audits.dossiers.format import DOCUMENT, EVENT, EXHIBIT, LETTER, Chain, Entry, Manifest
from audits.shadow_markets.verification import differences as market_differences
from audits.thresholds.services.rule_sets import digest_of
from compliance.ledger import hashing, signing
from compliance.ledger.report import Report, printable
from rules.conduct import records
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.errors import InputError, RulesError
from rules.files.source import Source, path_of
from rules.procedure import replay
from rules.procedure.caching import remembering
from rules.uplift import other_bids

_LARGEST_RULES = 1024 * 1024
_load = lru_cache(16)(partial(Pack.load, stored=True))


@dataclass
class Verdict:
    """`authentic` is whether a key that the caller trusts signed it. `existed` is what its timestamps date."""

    report: Report = field(default_factory=Report)
    authentic: bool = False
    key: str = ""
    manifest: Manifest | None = None
    not_checked: list[str] = field(default_factory=list)
    existed: list[dating.Existed] = field(default_factory=list)


def verify_dossier(path: Path, trusted: Sequence[Ed25519PublicKey], authorities: Sequence[Certificate] = ()) -> Verdict:
    """Check a dossier's signature, files, chains and timestamps, and replay its decisions.

    With no `trusted` key, the dossier's own is used, and the verdict is not `authentic`. With no `authorities`, the
    dossier's own certificates are used, and no time in the verdict is `trusted`.
    """
    verdict = Verdict()
    with closing(Archive(path)) as archive:
        with _named(verdict.report, "The manifest cannot be trusted"):
            document = json.loads(archive.read(format.MANIFEST))
            keys = trusted or [signing.public_key_in(archive.read(format.KEY), format.KEY)]
            content = signing.signed_content(document, keys)
            if content.get("format") != format.FORMAT:
                raise InputError(f"its format is {content.get('format')!a:.60}, and this release reads {format.FORMAT}")
            verdict.manifest = Manifest.model_validate(content)
            verdict.authentic, verdict.key = bool(trusted), document["key"]
        if verdict.manifest:  # nothing is parsed or run on the word of a manifest that fails
            _Check(archive, verdict.manifest, verdict).run(authorities)
    return verdict


@contextmanager
def _named(report: Report, what: str) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        first = error.errors()[0]
        report.differs(f"{what}: it is malformed at {path_of(first['loc']) or 'its start'}: {first['msg']}.")
    except replay.FAULTS as error:
        cause = str(error) if isinstance(error, RulesError) else f"it is malformed: {error!r}"
        report.differs(f"{what}: {cause.rstrip('.')}.")


class _Check:
    def __init__(self, archive: Archive, manifest: Manifest, verdict: Verdict) -> None:
        self.archive, self.manifest, self.report = archive, manifest, verdict.report
        self.not_checked, self.existed = verdict.not_checked, verdict.existed
        self.pack, self.calendar, self.replayer = cache(self._pack), cache(self._calendar), cache(self._replayer)
        self.intact: set[str] = set()

    def run(self, authorities: Sequence[Certificate]) -> None:
        self._files()
        chains = {}
        for name in self.manifest.heads:
            with _named(self.report, f"The chain {name}"):
                chains[name] = self._chain(name)
        self._timestamps(chains.get(self.manifest.chain), authorities)
        with _named(self.report, f"Case {self.manifest.case} cannot be replayed"):
            if chains.keys() != {self.manifest.chain, *self.manifest.heads}:
                raise InputError("a chain of its events cannot be read")
            own = chains.pop(self.manifest.chain)
            if own.reference != self.manifest.case:
                raise InputError(f"its events are those of {own.reference}")
            self._stored_files(own)
            for each in markets.runs_in(own):
                with _named(self.report, f"Shadow run {each.run['id']}"):
                    self._shadow_run(each)
            self._replay(own, list(chains.values()))
            self._uplift(own)
        for name in sorted(name for name in self.intact if name.startswith("records/request-")):
            with _named(self.report, name):
                self._request(self._entry(name))

    def _files(self) -> None:
        for name in sorted(self.archive.members.keys() - self.manifest.files.keys() - {format.MANIFEST}):
            self.report.differs(f"The file {name} is not in the manifest.")
        for name, listed in self.manifest.files.items():
            self.report.checked["files"] += 1
            if (member := self.archive.members.get(name)) is None:
                self.report.differs(f"The file {name} is missing.")
                continue
            with _named(self.report, "A file cannot be read"):
                if member.file_size == listed.size and self.archive.sha256(name) == listed.sha256:
                    self.intact.add(name)
                else:
                    self.report.differs(f"The file {name} has been changed.")

    def _read(self, name: str) -> bytes:
        if name not in self.intact:
            raise InputError(f"{name} is missing or changed")
        return self.archive.read(name)

    def _chain(self, name: str) -> Chain:
        chain, previous = Chain.model_validate(json.loads(self._read(format.chain_path(name)))), hashing.START
        for number, entry in enumerate(chain.entries, 1):
            self.report.checked["links"] += 1
            if not entry.is_intact:
                self.report.differs(f"Entry {number} of the chain {name} ({entry.table} {entry.row}) has been changed.")
            if hashing.link(previous, name, number, entry.table, entry.row, entry.digest) != entry.hash:
                self.report.differs(f"Entry {number} of the chain {name} does not follow from the one before.")
            previous = entry.hash
        if (len(chain.entries), previous) != self.manifest.heads[name]:
            self.report.differs(f"The chain {name} does not end where the manifest says.")
        return chain

    def _entry(self, name: str) -> Entry:
        entry = Entry.model_validate(json.loads(self._read(name)))
        if not entry.is_intact or format.row_path(entry.table, entry.row) != name:
            raise InputError(f"the record in {name} has been changed")
        return entry

    def _timestamps(self, own: Chain | None, authorities: Sequence[Certificate]) -> None:
        numbers = format.timestamps_in(self.manifest.files)
        entries = [entry for entry in (own.entries if own else ()) if entry.is_intact]
        for name in sorted(self.intact):
            if name.startswith("records/" if numbers else "records/receipt-"):  # only receipts are read nowhere else
                with _named(self.report, name):
                    entries.append(self._entry(name))
        shown = {(entry.table, entry.row): entry for entry in entries if entry.fields}
        for number in numbers:
            with _named(self.report, f"Timestamp {number} cannot be trusted"):
                self.report.checked["timestamps"] += 1
                self.existed += dating.checked(number, self._read, shown, authorities)
        if numbers and not authorities:
            self.not_checked.append(
                "The timestamp authority's certificate was NOT checked against one that you trust, so the times are "
                "not proved. Get its root certificate from the authority, and give it with --authority."
            )
        if (numbers or authorities) and (undated := len(shown.keys() - {(e.table, e.row) for e in self.existed})):
            self.not_checked.append(f"Records with no timestamp, whose times are the issuer's own word: {undated}")

    def _stored_files(self, own: Chain) -> None:
        held = {self.manifest.files[name].sha256 for name in self.intact}
        documents = [self._entry(format.row_path(DOCUMENT, each["document_id"])) for each in own.records(EXHIBIT)]
        gone = taken_back(own, documents)  # by the events, since the manifest's word could hide any file
        exhibits = [document.record for document in documents]
        for record in (*exhibits, *own.records(LETTER)):
            if self.manifest.left_out.get(record["sha256"]) == format.QUARANTINED:
                self.not_checked.append(printable(f"The file {record['filename']} was in quarantine, and is left out."))
            elif record["sha256"] in gone and record in exhibits:
                self.not_checked.append(printable(f"The file {record['filename']} was taken back, and is left out."))
            elif record["sha256"] not in held:
                self.report.differs(f"The dossier lacks {record['filename']} as it was recorded.")

    def _replay(self, own: Chain, siblings: list[Chain]) -> None:
        history, *others = (remembering(chain.history(self.pack, self.calendar)) for chain in (own, *siblings))
        replayer = cache(lambda pack: replay.Replayer([pack], Calendar({})))
        for event in own.records(EVENT):
            with _named(self.report, where := f"Event {event['id']} ({event['type']})"):
                if "assessment" in event:
                    self.report.checked["events replayed"] += 1
                    at = datetime.fromisoformat(event["recorded_at"])
                    again = replay.assessment_at(history, others, event["id"], at)
                    for difference in replay.assessment_differences(again, event["assessment"]):
                        self.report.differs(f"{where}: {difference}.")
                    replayer(again.history.pack).replay_within(event.get("details"))
                elif not event.get("internal"):
                    self.not_checked.append(printable(f"{where} rests on an internal step, and was not replayed."))
                if (history.pack.name, event["type"]) == (opening.KIND, DETERMINED):
                    self._sanction(event, where)
        if withheld := sum(bool(entry.withheld or not entry.fields) for entry in own.entries):
            if self.manifest.copy_for == "full":
                raise InputError("it is called a full copy, but withholds entries")
            self.not_checked.append(
                f"Entries withheld in whole or in part, whose hashes alone were checked: {withheld}"
            )

    def _sanction(self, event: dict[str, Any], where: str) -> None:
        if (stored := format.sanction_of(event)) is None:
            self.not_checked.append(
                printable(f"{where}: the sanction was not worked out again, since this copy withholds its data.")
            )
            return
        self.report.checked["sanctions replayed"] += 1
        named = partial(recalled, pack_of=self.pack)
        for difference in records.differences(stored, Decimal(event["data"]["amount"]), named):
            self.report.differs(f"{where}: it {difference}.")

    def _shadow_run(self, each: markets.ShadowRun) -> None:
        if not each.files:
            return
        for name, sha256 in each.files.items():
            if name not in self.intact or self.manifest.files[name].sha256 != sha256:
                raise InputError(f"the dossier lacks {name} as it was recorded")
        self.report.checked["shadow runs checked"] += 1
        day, answer = (self.archive.read_apart(name, markets.LARGEST) for name in each.files)
        for difference in market_differences(each.run, each.outcome, day, answer, self.pack):
            self.report.differs(f"Shadow run {each.run['id']}: {difference}")

    def _uplift(self, own: Chain) -> None:
        for study in own.records(format.UPLIFT):
            with _named(self.report, where := f"Uplift study {study['id']}"):
                self.report.checked["uplift studies replayed"] += 1
                for difference in other_bids.differences(study["inputs"], study["result"], self.pack(study["pack_id"])):
                    self.report.differs(f"{where}: {difference}.")

    def _request(self, entry: Entry) -> None:
        self.report.checked["requests replayed"] += 1
        for difference in request_differences(entry.record, self.replayer):
            self.report.differs(f"Request {entry.row}: {difference}.")
        note = "Thresholds were not recomputed, since this copy withholds the data behind them."
        if entry.withholds("inputs") and note not in self.not_checked:
            self.not_checked.append(note)

    def _rules_text(self, name: str, digest: str) -> str:
        if len(content := self._read(name)) > _LARGEST_RULES or hashlib.sha256(content).hexdigest() != digest:
            raise InputError(f"{name} is too large, or is not the one that was recorded")
        return content.decode()

    def _pack(self, digest: str) -> Pack:
        return _load(Source(name := format.pack_path(digest), self._rules_text(name, digest)))

    def _calendar(self, digest: str) -> Calendar:
        holidays = json.loads(self._rules_text(format.calendar_path(digest), digest))
        return Calendar({date.fromisoformat(day): name for day, name in sorted(holidays.items())})

    def _replayer(self, digest: str) -> replay.Replayer:
        rules = self.manifest.rule_sets[digest]
        if digest_of(rules.packs, rules.calendar) != digest:
            raise InputError("the manifest lists other packs than those that were recorded")
        return replay.Replayer(map(self.pack, rules.packs), self.calendar(rules.calendar))
