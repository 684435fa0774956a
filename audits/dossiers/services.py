"""Writes a case's dossier. Files pass through in pieces, so a large one never sits in memory."""

import hashlib
import json
import re
import zipfile
from collections.abc import Iterable
from datetime import datetime
from typing import IO, Any

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.utils import timezone

from audits.cases.models import Case
from audits.dossiers import dating, format, markets
from audits.dossiers.exhibits import taken_back
from audits.dossiers.format import EVENT, LETTER, Copy, Listed, Manifest
from audits.dossiers.gathering import Contents, gather
from audits.thresholds.models import RuleSet
from compliance.accounts.models import User
from compliance.evidence.services.scanning import is_quarantined
from compliance.evidence.storage import store
from compliance.ledger import checkpoints, signing
from compliance.ledger.services import Topic, log
from compliance.rulebook.models import CalendarVersion, PackVersion
from compliance.rulebook.verification import calendar_text
from rules.conduct.records import packs_named
from rules.dates import pacific


def copy_for(user: User, asked: Copy | None) -> Copy:
    """Return the copy that was asked for, or else the fullest that the user may have. Refuse one that they may not."""
    if asked == "full" and not user.is_audit_staff:
        raise PermissionDenied("Only audit staff may have the full copy of a dossier.")
    return asked or ("full" if user.is_audit_staff else "coordinator")


def filename(case: Case, copy: Copy) -> str:
    """Name the zip after the case and the copy."""
    return f"{case}-dossier-{copy}-copy.zip"


def write_dossier(case: Case, copy: Copy, target: IO[bytes], *, by: User | None) -> Manifest:
    """Write the signed zip to `target`, and log that it was taken.

    The caller has checked that `by` may see the case. None is the operator.
    """
    from audits.dossiers import narrative  # ReportLab is slow to import

    now, contents, key = timezone.now().replace(microsecond=0), gather(case, copy), checkpoints.keys().private()
    manifest = _outline(case, contents, now)
    with zipfile.ZipFile(target, "w") as archive:
        writer = _Writer(archive, manifest, now)
        for chain in contents.chains:
            writer.text(format.chain_path(chain.name), chain.model_dump_json(indent=1, exclude_defaults=True))
        for entry in (*contents.documents, *contents.requests, *contents.receipts):
            writer.text(format.row_path(entry.table, entry.row), entry.model_dump_json(indent=1, exclude_defaults=True))
        for name, content in dating.files_of(contents.stamps):
            writer.add(name, [content])
        _write_rules(writer, contents)
        manifest.left_out.update(dict.fromkeys(taken_back(contents.own, contents.documents), format.TAKEN_BACK))
        for document in contents.documents:
            if manifest.left_out.get(document.record["sha256"]) != format.TAKEN_BACK:
                writer.stored("evidence", document.record)
        for letter in contents.own.records(LETTER):
            writer.stored("letters", letter)
        for path, sha256 in {p: s for run in markets.runs_in(contents.own) for p, s in run.files.items()}.items():
            writer.copy(path, sha256, zipfile.ZIP_DEFLATED)
        writer.text(format.KEY, signing.public_pem(key.public_key()))
        writer.add(format.PDF, [narrative.render(case, contents, manifest, signing.fingerprint(key.public_key()))])
        signed = json.dumps(signing.sign(key, manifest.model_dump(mode="json")), indent=1)
        archive.writestr(writer.described(format.MANIFEST), signed)
    files = {name: listed.sha256 for name, listed in manifest.files.items() if name.startswith("evidence/")}
    details = {"of": case.reference, "copy": copy, "files": sorted(files.values()), "head": manifest.heads[case.chain]}
    log(Topic.EVIDENCE, f"Took the dossier of {case} ({copy} copy)", by=by, details=details, now=now)
    return manifest


def _outline(case: Case, contents: Contents, now: datetime) -> Manifest:
    actors = User.objects.filter(pk__in={event.get("actor_id") for event in contents.own.records(EVENT)})
    rule_sets = RuleSet.objects.filter(pk__in={request.record["rule_set_id"] for request in contents.requests})
    return Manifest(
        case=case.reference,
        chain=case.chain,
        copy_for=contents.copy,
        made_at=pacific.iso(now),
        heads={chain.name: (len(chain.entries), chain.entries[-1].hash) for chain in contents.chains},
        rule_sets={each.pk: format.RuleSet(packs=each.packs, calendar=each.calendar_id) for each in rule_sets},
        names={
            "coordinator_id": {str(case.coordinator_id): str(case.coordinator)},
            "resource_id": {str(case.resource_id): str(case.resource)} if case.resource else {},
            "actor_id": {str(user.pk): str(user) for user in actors},
        },
        files={},
        left_out={},
    )


def _write_rules(writer: "_Writer", contents: Contents) -> None:
    rule_sets = writer.manifest.rule_sets.values()
    packs = {each["pack"] for chain in contents.chains for each in chain.rules.values()}
    packs.update(*(each.packs for each in rule_sets))
    for sanction in filter(None, map(format.sanction_of, contents.own.records(EVENT))):
        packs.update(name["digest"] for name in packs_named(sanction))
    packs.update(*(each.outcome.get("packs", ()) for each in markets.runs_in(contents.own)))
    packs.update(study["pack_id"] for study in contents.own.records(format.UPLIFT))
    calendars = {event["calendar_id"] for chain in contents.chains for event in chain.records(EVENT)}
    for pack in PackVersion.objects.filter(pk__in=packs).order_by("pk"):
        writer.text(format.pack_path(pack.digest), pack.source)
    for calendar in CalendarVersion.objects.filter(pk__in=calendars | {each.calendar for each in rule_sets}):
        writer.text(format.calendar_path(calendar.digest), calendar_text(calendar))


class _Writer:
    def __init__(self, archive: zipfile.ZipFile, manifest: Manifest, now: datetime) -> None:
        self.archive, self.manifest, self._time = archive, manifest, pacific.wall_clock(now).timetuple()[:6]

    def text(self, name: str, text: str) -> None:
        self.add(name, [text.encode()])

    def stored(self, folder: str, record: dict[str, Any]) -> None:
        if is_quarantined(sha256 := record["sha256"]):
            self.manifest.left_out[sha256] = format.QUARANTINED
            return
        name = re.sub(r"[^A-Za-z0-9._-]+", "_", record["filename"])[-100:].rstrip(".")  # safe on any system
        self.copy(f"{folder}/{record['id']}-{name}", sha256, zipfile.ZIP_STORED)

    def copy(self, name: str, sha256: str, compression: int) -> None:
        try:
            file = store.open_file(sha256)
        except FileNotFoundError:
            self.manifest.left_out[sha256] = format.MISSING
            return
        with file:
            self.add(name, File(file).chunks(), compression)

    def add(self, name: str, chunks: Iterable[bytes], compression: int = zipfile.ZIP_DEFLATED) -> None:
        digest, size = hashlib.sha256(), 0
        large = compression == zipfile.ZIP_STORED
        with self.archive.open(self.described(name, compression), "w", force_zip64=large) as member:
            for chunk in chunks:
                digest.update(chunk)
                size += member.write(chunk)
        self.manifest.files[name] = Listed(sha256=digest.hexdigest(), size=size)

    def described(self, name: str, compression: int = zipfile.ZIP_DEFLATED) -> zipfile.ZipInfo:
        info = zipfile.ZipInfo(name, self._time)
        info.compress_type, info.external_attr = compression, 0o100600 << 16
        return info
