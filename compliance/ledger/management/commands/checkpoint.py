from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.utils import timezone

from compliance.ledger import checkpoints
from compliance.ledger.models import Timestamp
from compliance.ledger.timestamps import stamping
from compliance.runtime.commands import DataCommand
from rules import words


class Command(DataCommand):
    help = "Sign the ledger now, and print the checkpoint. Keep it elsewhere, and give it to `verify --checkpoint`."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--timestamp", action="store_true", help="also have the timestamp authority stamp it now")

    def handle(self, *args: Any, timestamp: bool = False, **options: Any) -> None:
        if timestamp and not settings.TIMESTAMP_URL:
            raise CommandError("No timestamp authority is named. Set CAISO_TIMESTAMP_URL and CAISO_TIMESTAMP_CA_FILE.")
        self.require_migrated()
        if (latest := checkpoints.sign_heads(timezone.now())) is None:
            raise CommandError("The ledger is empty, so there is nothing to sign.")
        self.stdout.write(checkpoints.as_file(latest), ending="")
        if timestamp:
            if not stamping.stamp_waiting():
                stamping.try_authority()  # an earlier timestamp says nothing of the present settings
            if (stamp := Timestamp.objects.filter(checkpoint__gte=latest.number).first()) is None:
                raise CommandError("The checkpoint is not stamped yet, because earlier links come first. Try again.")
            self.stderr.write(f"The authority stamped it at {words.instant(stamp.at)}.", style_func=str)
