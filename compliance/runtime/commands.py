"""Base classes of the product's commands."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from rich.console import Console
from rich.table import Table
from rich.text import Text

from compliance import progress
from rules.errors import RulesError


class PlainCommand(BaseCommand):
    """Reports bad input as a message, with no traceback."""

    requires_system_checks = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            with progress.shown(options.get("stderr") or sys.stderr):
                return super().execute(*args, **options)
        except RulesError as error:
            raise CommandError(str(error)) from error
        except OperationalError as error:
            raise CommandError(f"Cannot use the database: {error}") from error

    def print_json(self, data: object) -> None:
        self.stdout.write(json.dumps(data, indent=2))

    def print_table(self, title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        table = Table(title=Text(title), title_justify="left")
        for heading in headings:
            table.add_column(Text(heading), overflow="fold")
        for row in rows:
            table.add_row(*(Text("" if cell is None else str(cell)) for cell in row))  # Text: never markup
        console = Console(width=None if self.stdout.isatty() else 160)
        with console.capture() as capture:
            console.print(table)
        self.stdout.write(capture.get())


class DataCommand(PlainCommand):
    """A command on the service's data. `starting.run_command` has already acted on `--data-dir`."""

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, allow_abbrev=False, **kwargs)
        parser.add_argument("--data-dir", metavar="DIR", help="the folder for the embedded database and evidence")
        return parser

    def migrate(self) -> None:
        """Migrate the database. In production only check that its owner has done so."""
        if settings.PRODUCTION:
            self.require_migrated()
        else:
            call_command("migrate", interactive=False, verbosity=0)

    def require_migrated(self) -> None:
        """Refuse an empty or older database, which a command that only reads must not take for the record."""
        executor = MigrationExecutor(connection)
        if not executor.loader.applied_migrations:
            raise CommandError("The database is empty. Check --data-dir or DATABASE_URL, or run `migrate`.")
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is from an earlier version. Run `migrate` first.")
