"""What `backup` and `restore` share."""

from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.management import CommandError
from django.db import DatabaseError

from compliance.backups.creating import Outcome
from compliance.evidence.storage.errors import StoreError, StoreFull
from compliance.runtime.commands import DataCommand


class BackupCommand(DataCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--json", action="store_true")

    @contextmanager
    def failing_as(self, failure: str) -> Iterator[None]:
        try:
            yield
        except StoreError as error:  # its own text is for a coordinator, and its cause has been logged
            state = "is full" if isinstance(error, StoreFull) else "cannot be used"
            raise CommandError(f"{failure}: the file store {state}.") from error
        except (OSError, DatabaseError) as error:
            raise CommandError(f"{failure}: {error}") from error

    def report(self, headline: str, outcome: Outcome, *, as_json: bool) -> None:
        lost = outcome.manifest.lost_evidence
        if as_json:
            facts = outcome.manifest.model_dump(mode="json", include={"format", "release", "taken_at", "lost_evidence"})
            self.print_json({"backup": outcome.id, **facts, "remarks": outcome.remarks})
        else:
            self.stdout.write("\n".join([headline, f"The backup's ID is {outcome.id}.", *outcome.remarks]))
        if lost:
            problem = "All else is there, but this evidence was missing or changed when the backup was taken:"
            raise CommandError("\n".join([problem, *lost]))
