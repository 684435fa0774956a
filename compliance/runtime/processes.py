"""What the service's three processes share: `web`, `worker` and `scheduler`."""

import logging
import os
import sys
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError

from django.conf import settings
from django.utils import timezone

from compliance.runtime import production
from compliance.runtime.commands import DataCommand

logger = logging.getLogger(__name__)

# As `serve` starts them: the arguments of `python -m`.
WORKER = ["compliance.runtime", "worker", "--supervised"]
MARKET_WORKER = [*WORKER, "--queue=markets"]
SCHEDULER = ["compliance.runtime", "scheduler", "--supervised"]


def web_server(listener: int) -> list[str]:
    """Return the arguments with which `serve` starts `web` on a socket that is already open."""
    return ["compliance.runtime", "web", "--supervised", f"--listener={listener}"]


def count(text: str) -> int:
    """Read an argument that is a whole number, 1 or more."""
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError("must be a whole number, 1 or more")
    return int(text)


class ServiceCommand(DataCommand):
    def require_fit_to_serve(self) -> None:
        from compliance.rulebook.selectors import check_operator_parameters  # this module loads before the models can

        check_operator_parameters()
        if settings.PRODUCTION:
            production.refuse(production.unsafe_to_serve())
        self.require_migrated()
        if settings.PRODUCTION:
            production.refuse(production.demo_accounts())

    def offer_set_up(self, base_url: str) -> None:
        """Print the address that makes the first administrator, if there is no user. The log never holds it."""
        from compliance.accounts.services import first_administrator

        if first_administrator.is_needed():
            hours = first_administrator.LINK_HOURS
            self.stdout.write(f"There is no user yet. Create the first administrator here, within {hours} hours:")
            self.stdout.write(f"  {base_url}{first_administrator.link(timezone.now())}")
            self.stdout.flush()


class ProcessCommand(ServiceCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        # `serve` has made the checks, and must be able to restart a process while the database is down.
        parser.add_argument("--supervised", action="store_true", help=SUPPRESS)

    def started(self, message: str) -> None:
        if settings.PRODUCTION:
            logger.info(message)
        else:
            logger.warning("%s CAISO_PRODUCTION is not set, so unsafe settings are not refused.", message)

    def run_celery(self, *arguments: str) -> None:
        from compliance.celery import app  # slow to import, and the web server does without it

        os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks of the code, which cannot differ between starts
        sys.exit(app.start(["--quiet", *arguments]))
