from argparse import ArgumentParser
from typing import Any

from compliance.rulebook.deadline import deadline
from compliance.runtime.commands import PlainCommand


class Command(PlainCommand):
    help = "Print the date that is N Business Days after DATE, by the default calendar."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("start", metavar="DATE", help="YYYY-MM-DD; it is day 0")
        parser.add_argument("days", metavar="N", type=int)

    def handle(self, *args: Any, start: str, days: int, **options: Any) -> None:
        self.stdout.write(deadline(start, days))
