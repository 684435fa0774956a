from pathlib import Path
from typing import Any

from compliance.backups.command_line import BackupCommand
from compliance.backups.restoring import restore


class Command(BackupCommand):
    help = "Fill an empty database and the evidence store from a backup of this release or an earlier one."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with self.failing_as(f"Could not restore {file}"):
            outcome = restore(file)
        outcome.remarks.append("Run `verify`, and then start the service.")
        self.report(f"Restored {outcome.contents}.", outcome, as_json=options["json"])
