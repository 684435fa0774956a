import json
from argparse import ArgumentParser
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

from compliance.imports import services
from compliance.imports.command_line import (
    add_table_options,
    flag,
    flags_named,
    open_file,
    progress_bar,
    table_options,
    with_flag,
)
from compliance.imports.kinds import Kind, all_kinds, kind_named
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import Remark, Report
from compliance.imports.tables.rows import Row
from compliance.runtime.commands import DataCommand
from rules import pacific
from rules.errors import InputError

_ROWS_SHOWN = 20
_GIVEN = "given_"


class Command(DataCommand):
    help = "Import a CSV file, a workbook, OASIS's XML or a zip of them. If any row has an error, nothing is stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND", help="; ".join(f"{each.name}: {each.help}" for each in all_kinds()))
        parser.add_argument("path", metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="show the rows, and store nothing")
        parser.add_argument("--json", action="store_true")
        add_table_options(parser)
        for name in sorted({column.name for kind in all_kinds() for column in kind.columns if column.option}):
            parser.add_argument(flag(name), dest=_GIVEN + name, metavar="VALUE", help="for a file without that column")

    def handle(self, *args: Any, path: str, dry_run: bool, **arguments: Any) -> None:
        kind = kind_named(arguments["kind"])
        options = table_options(arguments, _given(kind, arguments))
        with open_file(path) as file, flags_named():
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
        counts = asdict(result.counts)
        if as_json:
            self.print_json(counts | _remarks(result.report))
        else:
            self._print_remarks(result.report)
            self.stdout.write(f"{kind.name}: {', '.join(f'{count:,} {what}' for what, count in counts.items())}.")

    def _preview(self, kind: Kind, file: IO[bytes], path: str, options: Options) -> None:
        shown: list[Row] = []
        count = 0

        def keep(row: Row) -> None:
            nonlocal count
            count += 1
            if count <= _ROWS_SHOWN:
                shown.append(row)

        with progress_bar(Path(path).name) as progress:
            report = services.preview_file(kind, file, path, on_row=keep, options=options, progress=progress)
        if names := list(dict.fromkeys(name for row in shown for name in row.values)):
            cells = ([None if row[name] is None else _text(row[name]) for name in names] for row in shown)
            self.print_table(f"The first {len(shown)} of {count:,} rows", names, cells)
        self._print_remarks(report)
        self.stdout.write(
            f"{kind.name}: {count:,} read, {report.skipped.count + report.gaps.count:,} skipped. Nothing was stored."
        )

    def _preview_as_json(self, kind: Kind, file: IO[bytes], path: str, options: Options) -> None:
        encode = json.JSONEncoder(default=_text).encode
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
        self.stdout.write("\n  ]," + json.dumps(_remarks(report), indent=2).removeprefix("{"))

    def _print_remarks(self, report: Report) -> None:
        for label, remarks in (("Note", report.notes), ("Skipped", report.skipped), ("Gap", report.gaps)):
            for line in remarks.lines(with_flag):
                self.stdout.write(f"{label}: {line}")


def _given(kind: Kind, arguments: dict[str, Any]) -> dict[str, str]:
    given = {key.removeprefix(_GIVEN): value for key, value in arguments.items() if key.startswith(_GIVEN) and value}
    if stray := given.keys() - {column.name for column in kind.columns if column.option}:
        raise InputError(f"{flag(min(stray))} does not apply to {kind.name}.")
    return given


def _remarks(report: Report) -> dict[str, object]:
    """A gap is a row left out too, so it is also under `skipped`."""
    return {
        "skipped": [_placed(remark) for remark in report.gaps.listed + report.skipped.listed],
        "skipped_count": report.gaps.count + report.skipped.count,
        "gaps": [_placed(remark) for remark in report.gaps.listed],
        "gap_count": report.gaps.count,
        "notes": [remark.reason for remark in report.notes.listed],
    }


def _placed(remark: Remark) -> dict[str, object]:
    return {"file": remark.file, "reason": remark.reason, "row": remark.row, "column": remark.column}


def _text(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return pacific.iso(value) if isinstance(value, datetime) else str(value)
