from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from compliance.ledger import signing, verification
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Check the chains, checkpoints and evidence, replay every decision, and compare the projections."

    def add_arguments(self, parser: ArgumentParser) -> None:
        many: dict[str, Any] = {"type": Path, "action": "append", "default": [], "metavar": "FILE"}
        parser.add_argument("--checkpoint", **many, help="a checkpoint that was kept elsewhere; may be repeated")
        parser.add_argument("--key", **many, help="trust this public key, and not the service's own; may be repeated")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, checkpoint: list[Path], key: list[Path], **options: Any) -> None:
        try:
            kept = [(str(path), path.read_bytes()) for path in checkpoint]
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}") from error
        self.require_migrated()
        report = verification.verify(kept, [signing.read_public_key(path) for path in key])
        if options["json"]:
            self.print_json({"ok": not report.problem_count, **vars(report)})
        else:
            self.print_table("Checked", ("What", "How many"), ((name, f"{n:,}") for name, n in report.checked.items()))
            if report.unsigned_chains:
                self.stdout.write(f"Chains with links that no checkpoint covers yet: {report.unsigned_chains:,}")
        if report.problem_count:
            lines = [f"The record does not verify. Differences: {report.problem_count:,}", *report.problems]
            raise CommandError("\n".join(lines))
        if not options["json"]:
            self.stdout.write("The record verifies.")
