from typing import Any

from django.utils import timezone

from audits.correspondence.webhooks.sending import deliver_due
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Post the webhook messages that are waiting, once. `serve` does this by itself."

    def handle(self, *args: Any, **options: Any) -> None:
        self.migrate()
        self.stdout.write(f"Webhook messages tried: {deliver_due(timezone.now())}.")
