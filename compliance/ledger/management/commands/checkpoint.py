from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from compliance.ledger import checkpoints
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Sign the ledger now, and print the checkpoint. Keep it elsewhere, and give it to `verify --checkpoint`."

    def handle(self, *args: Any, **options: Any) -> None:
        self.require_migrated()
        if (latest := checkpoints.sign_heads(timezone.now())) is None:
            raise CommandError("The ledger is empty, so there is nothing to sign.")
        self.stdout.write(checkpoints.as_file(latest), ending="")
