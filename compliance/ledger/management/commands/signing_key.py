from argparse import ArgumentParser
from typing import Any

from compliance.ledger import checkpoints, signing
from compliance.ledger.services import Topic, log
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Print the public key that verifies checkpoints and dossiers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--rotate", action="store_true", help="first replace the key; old signatures still verify")

    def handle(self, *args: Any, rotate: bool, **options: Any) -> None:
        if rotate:
            self.require_migrated()
            log(
                Topic.OPERATION,
                f"Changed the signing key to {signing.fingerprint(checkpoints.keys().rotate())}",
                by=None,
            )
        self.stdout.write(signing.public_pem(checkpoints.keys().private().public_key()), ending="")
