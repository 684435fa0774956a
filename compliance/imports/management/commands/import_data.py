import json
from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

from compliance.imports import command_line, output, services
from compliance.imports.kinds import Kind, all_kinds, given_columns, kind_named
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import Report
from compliance.imports.tables.rows import Row
from compliance.progress import progress_bar
from compliance.runtime.commands import DataCommand
from rules.errors import InputError

_GIVEN = "given_"


class Command(DataCommand):
    help = "Import a CSV file, a workbook, OASIS's XML or a zip of them. If any row has an error, nothing is stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND", help="; ".join(f"{each.name}: {each.help}" for each in all_kinds()))
        parser.add_argument("path", metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="show the rows, and store nothing")
        parser.add_argument("--json", action="store_true")
        command_line.add_table_options(parser)
        for name in given_columns():
            parser.add_argument(
                command_line.flag(name), dest=_GIVEN + name, metavar="VALUE", help="for a file without that column"
            )

    def handle(self, *args: Any, path: str, dry_run: bool, **arguments: Any) -> None:
        kind = kind_named(arguments["kind"])
        options = Options.chosen(arguments, _given(kind, arguments))
        with command_line.open_file(path) as file, command_line.flags_named():
            if not dry_run:
                self._import(kind, file, path, options, as_json=arguments["json"])
            elif arguments["json"]:
                self._preview_as_json(kind, file, path, options)
            else:
                self._preview(kind, file, path, options)

    def _import(self, kind: Kind, file: IO[bytes], path: str, options: Options, *, as_json: bool) -> None:
        self.migrate()
        with progress_bar(Path(path).name) as progress:
            result = services.import_file(kind, file, path, by=None, options=options, progress=progress)
        if as_json:
            self.print_json(asdict(result.counts) | output.remarks(result.report))
        else:
            self._print_remarks(result.report)
            self.stdout.write(f"{kind.name}: {result.counts}.")

    def _preview(self, kind: Kind, file: IO[bytes], path: str, options: Options) -> None:
        sample = services.Sample()
        with progress_bar(Path(path).name) as progress:
            report = services.preview_file(kind, file, path, on_row=sample.add, options=options, progress=progress)
        if names := sample.names:
            cells = (
                [None if row.get(name) is None else output.text(row[name]) for name in names] for row in sample.first
            )
            self.print_table(f"The first {len(sample.first)} of {sample.count:,} rows", names, cells)
        self._print_remarks(report)
        skipped = report.skipped.count + report.gaps.count
        self.stdout.write(f"{kind.name}: {sample.count:,} read, {skipped:,} skipped. Nothing was stored.")

    def _preview_as_json(self, kind: Kind, file: IO[bytes], path: str, options: Options) -> None:
        encode = json.JSONEncoder(default=output.text).encode
        # The rows wait on disk: there may be millions, and an error in the last means that none is printed.
        with TemporaryFile("w+") as lines:

            def keep(row: Row) -> None:
                lines.write(encode(row.values) + "\n")

            with progress_bar(Path(path).name) as progress:
                report = services.preview_file(kind, file, path, on_row=keep, options=options, progress=progress)
            lines.seek(0)
            self.stdout.write('{\n  "rows": [', ending="")
            for index, line in enumerate(lines):
                self.stdout.write(f"{',' if index else ''}\n    {line[:-1]}", ending="")
        self.stdout.write("\n  ]," + json.dumps(output.remarks(report), indent=2).removeprefix("{"))

    def _print_remarks(self, report: Report) -> None:
        for label, remarks in (("Note", report.notes), ("Skipped", report.skipped), ("Gap", report.gaps)):
            for line in remarks.lines(command_line.with_flag):
                self.stdout.write(f"{label}: {line}")


def _given(kind: Kind, arguments: dict[str, Any]) -> dict[str, str]:
    given = {key.removeprefix(_GIVEN): value for key, value in arguments.items() if key.startswith(_GIVEN) and value}
    if stray := given.keys() - set(given_columns([kind])):
        raise InputError(f"{command_line.flag(min(stray))} does not apply to {kind.name}.")
    return given
