from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command
from django.db import ProgrammingError
from django.db.migrations.exceptions import MigrationSchemaMissing

from compliance.runtime.commands import DataCommand
from compliance.runtime.database import roles
from rules.errors import InputError


class Command(DataCommand):
    help = "As the database's owner: migrate, then give the service's role what it needs, on later tables too."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("role", help="a PostgreSQL role that owns nothing")

    def handle(self, *args: Any, role: str, **options: Any) -> None:
        try:
            call_command("migrate", interactive=False, verbosity=0)
        except (ProgrammingError, MigrationSchemaMissing) as error:
            raise InputError(f"Run this with the owner's DATABASE_URL. Migrating failed: {error}") from error
        roles.grant(role)
        self.stdout.write(f"{role} can now read and write rows, and cannot alter the tables or their triggers.")
