from argparse import ArgumentParser
from pathlib import Path
from typing import IO, Any

from audits.market_checks.descriptions import describe, holds
from audits.market_checks.json_results import json_document
from audits.market_checks.services.screenings import screening_of, settings_from
from audits.market_checks.services.tables import screened
from compliance.imports.command_line import add_table_options, flags_named, open_file, with_flag
from compliance.imports.tables.options import Options
from compliance.progress import progress_bar
from compliance.runtime.commands import PlainCommand
from rules import words
from rules.errors import InputError
from rules.library import shipped
from rules.screening.catalogue import all_checks, check_named
from rules.screening.check import Check
from rules.screening.results import CAUTION, FINDINGS, Result
from rules.screening.run import Screening

_SHOWN = 200


class Command(PlainCommand):
    help = "Run one market check on a table. It needs no database, and stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME", nargs="?", help="the check; --list names them")
        parser.add_argument("path", metavar="FILE", nargs="?")
        parser.add_argument("--json", action="store_true")
        parser.add_argument("--findings", action="store_true", help="leave out the rows that need no attention")
        parser.add_argument("--set", metavar="NAME=VALUE", action="append", default=[], help="give a setting")
        parser.add_argument("--edition", metavar="NAME", help="short for --set edition=NAME")
        instead = parser.add_argument_group("in place of a file").add_mutually_exclusive_group()
        instead.add_argument("--list", action="store_true", help="name the checks and their columns")
        instead.add_argument("--columns", action="store_true", help="describe a check's columns, settings and outputs")
        instead.add_argument("--sample", action="store_true", help="print a check's sample table")
        add_table_options(parser)

    def handle(self, *args: Any, name: str | None, path: str | None, **said: Any) -> None:
        if said["list"]:
            self._list(as_json=said["json"])
        elif name is None:
            raise InputError("Name a check and a file. `screen --list` names the checks.")
        elif said["sample"]:
            self.stdout.write(check_named(name).sample().read_text(encoding="utf-8"), ending="")
        elif said["columns"]:
            self._explain(check_named(name), as_json=said["json"])
        else:
            screening = screening_of(name, settings_from(said["set"], said["edition"]), shipped())
            if path is None:
                raise InputError(f"Name the file to screen. `screen {name} --sample` prints an example.")
            with open_file(path) as file, flags_named():
                show = self._as_json if said["json"] else self._as_table
                show(screening, file, path, Options.chosen(said), findings_only=said["findings"])

    def _list(self, *, as_json: bool) -> None:
        if as_json:
            self.print_json({"checks": [describe(check) for check in all_checks()]})
            return
        for check in all_checks():
            columns = (f"[{each.name}]" if each.optional else each.name for each in check.all_columns())
            self.stdout.write(f"{check.name}: {check.title} ({check.section})\n    {', '.join(columns)}")
        self.stdout.write("\nA column in brackets is optional. `screen NAME --columns` describes each.")

    def _explain(self, check: type[Check], *, as_json: bool) -> None:
        if as_json:
            self.print_json(describe(check))
            return
        self.stdout.write(f"{check.title} ({check.section})\n\n{check.description()}\n\n")
        columns = ((c.name, "" if c.optional else "yes", holds(c), c.help) for c in check.all_columns())
        self.print_table("Columns", ("Name", "Required", "Holds", "Meaning"), columns)
        if settings := [(each.name, each.default, holds(each), each.help) for each in check.all_settings()]:
            self.print_table("Settings, given with --set NAME=VALUE", ("Name", "Default", "Holds", "Meaning"), settings)
        for title, fields in (("Each row gains", check.outputs), ("Totals", check.totals)):
            if fields:
                self.print_table(title, ("Name", "Holds", "Meaning"), ((f.name, holds(f), f.help) for f in fields))

    def _as_json(self, screening: Screening, file: IO[bytes], path: str, options: Options, findings_only: bool) -> None:
        with progress_bar(Path(path).name) as progress:
            pieces = json_document(screening, file, path, options, progress, findings_only=findings_only)
        for piece in pieces:
            self.stdout.write(piece, ending="")

    def _as_table(
        self, screening: Screening, file: IO[bytes], path: str, options: Options, findings_only: bool
    ) -> None:
        check = screening.check
        findings: list[Result] = []
        first: list[Result] = []
        with (
            progress_bar(Path(path).name) as progress,
            screened(screening, file, path, options, progress) as (results, report),
        ):
            for result in results:
                if len(first) <= _SHOWN:
                    first.append(result)
                if result.verdict in FINDINGS and len(findings) < _SHOWN:
                    findings.append(result)
        shown = findings if findings_only or len(first) > _SHOWN else first
        names = ["id", "verdict", *(each.name for each in check.outputs), "section"]
        lines = ([*(row[name] for name in names), " ".join(row["working"])] for row in map(screening.as_json, shown))
        self.print_table(check.title, [*names, "working"], lines)
        if totals := screening.totals:
            self.print_table("Totals", list(totals[0]), (list(line.values()) for line in totals))
        for label, remarks in (("Note", report.notes), ("Skipped", report.skipped)):
            for line in remarks.lines(with_flag):
                self.stdout.write(f"{label}: {line}")
        for pack in check.packs_used.values():
            self.stdout.write(f"Edition: {pack.file.edition}.")
        for caution in sorted(screening.cautions):
            self.stdout.write(f"{CAUTION} {caution}")
        counts = ", ".join(f"{words.name(each)} {count:,}" for each, count in screening.counts.items() if count)
        self.stdout.write(f"Rows: {counts or 'none'}.")
        if len(first) > _SHOWN:
            self.stdout.write(f"The table shows findings only, and at most {_SHOWN}. Add --json for every row.")
