from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from compliance.ledger import signing, verification
from compliance.runtime.commands import DataCommand
from compliance.runtime.database.snapshots import cores_available
from compliance.runtime.processes import count

# Each takes a connection, of which PostgreSQL allows 100 by default.
_MOST_CORES_UNASKED = 16


class Command(DataCommand):
    help = "Check the chains, checkpoints and evidence, replay every decision, and compare the projections."

    def add_arguments(self, parser: ArgumentParser) -> None:
        many: dict[str, Any] = {"type": Path, "action": "append", "default": [], "metavar": "FILE"}
        parser.add_argument("--checkpoint", **many, help="a checkpoint that was kept elsewhere; may be repeated")
        parser.add_argument("--key", **many, help="trust this public key, and not the service's own; may be repeated")
        parser.add_argument(
            "--since", metavar="CHECKPOINT", help="check only what was added after this checkpoint: a number or a file"
        )
        parser.add_argument(
            "--cores",
            type=count,
            metavar="N",
            help=f"how many to use; by default all that are available, up to {_MOST_CORES_UNASKED}",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, checkpoint: list[Path], key: list[Path], **options: Any) -> None:
        kept, since = [*map(_read, checkpoint)], options["since"]
        if since is not None:
            since = int(since) if str(since).isdecimal() else _read(Path(since))
        self.require_migrated()
        trusted = [signing.read_public_key(path) for path in key]
        cores = options["cores"] or min(cores_available(), _MOST_CORES_UNASKED)
        report = verification.verify(kept, trusted, since=since, processes=cores if cores > 1 else 0)
        if options["json"]:
            self.print_json({"ok": not report.problem_count, **vars(report)})
        else:
            self._print(report)
        if report.problem_count:
            lines = [f"The record does not verify. Differences: {report.problem_count:,}", *report.problems]
            raise CommandError("\n".join(lines))
        if not options["json"]:
            what = "The record" if report.since is None else f"What was added after checkpoint {report.since}"
            self.stdout.write(f"{what} verifies.")

    def _print(self, report: verification.Report) -> None:
        self.print_table("Checked", ("What", "How many"), ((name, f"{n:,}") for name, n in report.checked.items()))
        if report.unsigned_chains:
            self.stdout.write(f"Chains with links that no checkpoint covers yet: {report.unsigned_chains:,}")
        if report.since is not None:
            self.stdout.write(
                f"Not checked: the rows, files and checkpoints from before checkpoint {report.since}. Only `verify` "
                "without --since shows whether one of those was changed or removed, or a row slipped in among them."
            )


def _read(path: Path) -> tuple[str, bytes]:
    try:
        return str(path), path.read_bytes()
    except OSError as error:
        raise CommandError(f"{error.filename}: {error.strerror}") from error
