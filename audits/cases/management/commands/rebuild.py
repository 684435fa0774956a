from typing import Any

from django.core.management import CommandError

from audits.cases.services.rebuilding import rebuild
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Write each case's status, deadlines, suspension, assignee and requests again from its events."

    def handle(self, *args: Any, **options: Any) -> None:
        self.require_migrated()
        mended, faults = 0, []
        for case, fault in rebuild():
            if fault:
                faults.append(f"Case {case}: {fault}.")
            else:
                mended += 1
                self.stdout.write(f"Rebuilt {case}.")
        self.stdout.write(f"Cases rebuilt: {mended:,}")
        if faults:
            raise CommandError("\n".join(["Some cases were left as they were. Run `verify`.", *faults]))
