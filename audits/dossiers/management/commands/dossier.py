import re
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any, get_args

from django.core.management import CommandError

from audits.cases.models import Case
from audits.dossiers import services
from audits.dossiers.format import Copy
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Write a case's dossier: one signed zip with a PDF, the events, evidence, letters, packs and calendars."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("case", metavar="CASE", help="its reference, such as RLA-000012, or its number")
        parser.add_argument("file", metavar="FILE", type=Path, nargs="?", help="the default is named for the case")
        parser.add_argument("--copy", choices=get_args(Copy), default="full", help="whose copy; the default is full")

    def handle(self, *args: Any, case: str, file: Path | None, copy: Copy, **options: Any) -> None:
        self.require_migrated()
        parts = re.fullmatch(r"(?:([A-Z]+)-)?([0-9]{1,18})", case.upper())
        found = parts and Case.objects.filter(pk=parts[2], **({"prefix": parts[1]} if parts[1] else {})).first()
        if not found:
            raise CommandError(f"There is no case {case}.")
        file = file or Path(services.filename(found, copy))
        if file.exists():
            raise CommandError(f"{file} already exists. Name another file.")
        try:
            with tempfile.TemporaryDirectory(dir=file.parent) as scratch:
                with (draft := Path(scratch, "draft")).open("wb") as target:
                    manifest = services.write_dossier(found, copy, target, by=None)
                draft.replace(file)
        except OSError as error:
            raise CommandError(f"{file} cannot be written: {error.strerror}") from error
        for sha256, why in manifest.left_out.items():
            self.stderr.write(f"The file {sha256} is left out: it is {why}.")
        self.stdout.write(f"Wrote {file}")
