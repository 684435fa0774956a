from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from compliance.backups.command_line import BackupCommand
from compliance.backups.creating import back_up


class Command(BackupCommand):
    help = "Write the database, the evidence, the checkpoints and the public keys to one file. The service may run."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--with-private-keys", action="store_true", help="add the signing key and the secret key")
        parser.add_argument("--replace", action="store_true", help="replace FILE, once the new backup is whole")

    def handle(self, *args: Any, file: Path, with_private_keys: bool, replace: bool, **options: Any) -> None:
        with self.failing_as(f"Could not back up to {file}"):
            if file.exists() and not file.is_file():
                raise CommandError(f"{file} is not an ordinary file. Name the file to write.")
            if file.exists() and not replace:
                raise CommandError(f"{file} already exists. Choose another name, or add --replace.")
            if not file.parent.is_dir():
                raise CommandError(f"There is no folder {file.parent}.")
            self.require_migrated()
            outcome = back_up(file.resolve(), private_keys=with_private_keys)
        outcome.remarks.append("It is not encrypted, and holds confidential prices. Only its owner can read it.")
        self.report(f"{file} holds {outcome.contents}.", outcome, as_json=options["json"])
