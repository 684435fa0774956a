import io
from argparse import ArgumentParser
from pathlib import Path
from typing import Any, get_args

from compliance.imports.command_line import add_table_options
from compliance.market_days.command_line import day_in
from compliance.market_days.writing import write_day, write_template
from compliance.runtime.commands import PlainCommand
from rules.errors import InputError
from rules.markets.matpower import Convention


class Command(PlainCommand):
    help = "Write a market day as a workbook: an empty template, or a day that clear can read. It needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("workbook", metavar="WORKBOOK", type=Path)
        add("--from", dest="source", metavar="FILE", type=Path, help="the day to write; without it, a template")
        add("--convention", choices=get_args(Convention), default="matpower", help="how to read a MATPOWER branch")
        add_table_options(parser, one_table=False)

    def handle(self, *args: Any, workbook: Path, source: Path | None, **options: Any) -> None:
        if workbook.suffix.lower() != ".xlsx":
            raise InputError(f"{workbook}: give the workbook a name that ends in .xlsx.")
        content = io.BytesIO()
        if source:
            found = day_in(source, options)
            for note in found.notes:
                self.stdout.write(f"Note: {note}")
            write_day(content, found.day)
        else:
            write_template(content)
        try:
            with workbook.open("xb") as file:
                file.write(content.getvalue())
        except OSError as error:
            raise InputError(f"{workbook}: cannot be written: {error.strerror}") from error
        self.stdout.write(f"Wrote {workbook}.")
