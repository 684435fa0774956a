from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from audits.dossiers.checking import Verdict, verify_dossier
from compliance.ledger import signing
from compliance.ledger.report import printable
from compliance.runtime.commands import PlainCommand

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
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, file: Path, key: list[Path], **options: Any) -> None:
        verdict = verify_dossier(file, [signing.read_public_key(path) for path in key])
        report, manifest = verdict.report, verdict.manifest
        if options["json"]:
            ok = not report.problem_count
            about = manifest.model_dump(include={"case", "copy_for", "made_at"}) if manifest else {}
            proof = {"ok": ok, "authentic": ok and verdict.authentic, "key": verdict.key, **about}
            found = {"checked": report.checked, "not_checked": verdict.not_checked, "problems": report.problems}
            self.print_json(proof | found)
        elif not report.problem_count:
            self._describe(verdict)
        if report.problem_count:
            head = f"{file} does not verify. Differences: {report.problem_count:,}"
            raise CommandError("\n".join([head, *report.problems]))

    def _describe(self, verdict: Verdict) -> None:
        if manifest := verdict.manifest:
            self.stdout.write(printable(f"Case {manifest.case}, {manifest.copy_for} copy, made at {manifest.made_at}"))
        self.print_table("Checked", ("What", "How many"), verdict.report.checked.items())
        for note in verdict.not_checked:
            self.stdout.write(note)
        signed = f"The dossier verifies. It is as it was signed with the key {verdict.key}, and its decisions replay."
        self.stdout.write(signed if verdict.authentic else _UNPROVED)
