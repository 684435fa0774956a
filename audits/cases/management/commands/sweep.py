from typing import Any

from django.utils import timezone

from audits.cases.services.sweep import sweep
from compliance.notices.services import deliver_due
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Record what has fallen due and mail what is waiting, once. `serve` does this by itself."

    def handle(self, *args: Any, **options: Any) -> None:
        self.migrate()
        self.stdout.write(f"Events recorded: {sweep()}. Mails tried: {deliver_due(timezone.now())}.")
