from argparse import ArgumentParser
from typing import Any

from compliance.imports.kinds import kind_named
from compliance.imports.tables.columns import Column, template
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
        headings = ["Column", "Also headed", "Holds", "Required", "Meaning"]
        self.print_table(kind.help, headings, map(_explained, kind.columns))


def _explained(column: Column) -> list[str]:
    holds = ", ".join(column.choices) or column.type
    return [column.name, ", ".join(column.other_headings), holds, "yes" if column.required else "", column.help]
