from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.management import CommandError

from compliance.runtime.commands import PlainCommand
from rules.dates.calendar import default_calendar


class Command(PlainCommand):
    help = "Print the date that is N Business Days after DATE, by the default calendar."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("start", metavar="DATE", help="YYYY-MM-DD; it is day 0")
        parser.add_argument("days", metavar="N", type=int)

    def handle(self, *args: Any, start: str, days: int, **options: Any) -> None:
        if days < 0:
            raise CommandError(f"N should be zero or more, not {days}")
        try:
            day = date.fromisoformat(start)
        except ValueError as error:
            raise CommandError(f"DATE should be a date such as 2025-11-21, not {start!r}") from error
        self.stdout.write(default_calendar().add(day, days).isoformat())
