from argparse import ArgumentParser
from typing import Any

from compliance.imports.kinds import kind_named
from compliance.imports.tables.columns import template
from compliance.runtime.commands import PlainCommand


class Command(PlainCommand):
    help = "Print a CSV file to fill in for import_data."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND")
        parser.add_argument("--explain", action="store_true", help="describe the columns instead")

    def handle(self, *args: Any, explain: bool, **options: Any) -> None:
        kind = kind_named(options["kind"])
        if not explain:
            self.stdout.write(template(kind.columns))
            return
        self.print_table(
            kind.help,
            ["Column", "Also headed", "Holds", "Required", "Meaning"],
            (
                [
                    each.name,
                    ", ".join(each.other_headings),
                    ", ".join(each.choices) or each.type,
                    "yes" * each.required,
                    each.help,
                ]
                for each in kind.columns
            ),
        )
