from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from audits.dossiers.checking import Verdict, verify_dossier
from compliance.ledger import signing
from compliance.ledger.report import printable
from compliance.ledger.timestamps import tokens
from compliance.runtime.commands import PlainCommand
from rules.dates import pacific

_UNPROVED = (
    "Proved: the dossier agrees with itself, and its decisions follow from its own events and rules.\n"
    "NOT proved: who made it, or that it is unaltered. No key was given, and whoever altered a dossier could sign it "
    "again with a key of their own. Get the public key from the issuing office, and give it with --key."
)


class Command(PlainCommand):
    help = "Check a dossier and replay its decisions. It needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument(
            "--key", type=Path, action="append", default=[], help="the issuer's public key; may be repeated"
        )
        parser.add_argument(
            "--authority",
            type=Path,
            action="append",
            default=[],
            metavar="FILE",
            help="the certificates of a timestamp authority that you trust; may be repeated",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, file: Path, key: list[Path], **options: Any) -> None:
        authorities = [each for path in options["authority"] for each in tokens.read_certificates(path)]
        verdict = verify_dossier(file, [signing.read_public_key(path) for path in key], authorities)
        report, manifest = verdict.report, verdict.manifest
        if options["json"]:
            ok = not report.problem_count
            about = manifest.model_dump(include={"case", "copy_for", "made_at"}) if manifest else {}
            proof = {"ok": ok, "authentic": ok and verdict.authentic, "key": verdict.key, **about}
            found = {"checked": report.checked, "not_checked": verdict.not_checked, "problems": report.problems}
            existed = [vars(each) | {"by": pacific.iso(each.by)} for each in verdict.existed if ok]
            self.print_json(proof | found | {"existed": existed})
        elif not report.problem_count:
            self._describe(verdict)
        if report.problem_count:
            head = f"{file} does not verify. Differences: {report.problem_count:,}"
            raise CommandError("\n".join([head, *report.problems]))

    def _describe(self, verdict: Verdict) -> None:
        if manifest := verdict.manifest:
            self.stdout.write(printable(f"Case {manifest.case}, {manifest.copy_for} copy, made at {manifest.made_at}"))
        self.print_table("Checked", ("What", "How many"), verdict.report.checked.items())
        if verdict.existed:
            rows = ((each.record, pacific.iso(each.by), each.timestamp, each.authority) for each in verdict.existed)
            by = "Existed by" if verdict.existed[0].trusted else "Said to exist by"
            self.print_table("Timestamps", ("Record", by, "Timestamp", "Authority"), rows)
        for note in verdict.not_checked:
            self.stdout.write(note)
        signed = f"The dossier verifies. It is as it was signed with the key {verdict.key}, and its decisions replay."
        self.stdout.write(signed if verdict.authentic else _UNPROVED)
