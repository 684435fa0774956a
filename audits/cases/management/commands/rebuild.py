from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from audits.cases.services.rebuilding import INDEXES, rebuild
from compliance.extraction.services.finding import read_again
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = (
        "Write each case's status, deadlines, suspension, assignee and requests again from its events, "
        "make the search index again, and have the worker read every document again."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        self.require_migrated()
        mended, faults = 0, []
        for case, fault in list(rebuild()):  # so that no line is written across the progress bar
            if fault:
                faults.append(f"Case {case}: {fault}.")
            else:
                mended += 1
                self.stdout.write(f"Rebuilt {case}.")
        self.stdout.write(f"Cases rebuilt: {mended:,}")
        if queued := read_again(timezone.now()):
            self.stdout.write(f"Files that the worker will read again: {queued:,}")
        for rebuild_index in INDEXES.values():
            rebuild_index()
        if faults:
            raise CommandError("\n".join(["Some cases were left as they were. Run `verify`.", *faults]))
