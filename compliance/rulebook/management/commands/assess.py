from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from compliance.runtime.commands import PlainCommand
from rules import words
from rules.dates.calendar import default_calendar
from rules.files.source import PlacedError, Source
from rules.library import shipped
from rules.procedure.assessment import Assessment
from rules.procedure.casefile import CaseFile, assess_file


class Command(PlainCommand):
    help = "Work out status, deadlines and suspensions for the case histories in a JSON or YAML file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        source = Source.read(file)
        try:
            results = assess_file(source.parse(CaseFile), shipped(), default_calendar())
        except PlacedError as error:
            raise CommandError(source.locate(error)) from error
        if options["json"]:
            self.print_json({"cases": [result.as_json() for result in results]})
            return
        self.print_table("Cases", ("Case", "Status", "Deadlines", "Suspension"), map(_summary, results))
        for result in results:
            steps = ((step.section, step.because, step.rule) for step in result.trace)
            self.print_table(f"Why, for case {result.history.id}", ("Section", "Because", "Rule"), steps)
            for caution in result.cautions:
                self.stdout.write(f"Caution: {caution}")


def _summary(result: Assessment) -> tuple[str, str, str, str]:
    deadlines = "\n".join(f"{d.clock.label}: {d.due} ({d.state})" for d in result.standing.runs)
    suspension = "none"
    if bar := result.suspension:
        suspension = f"{bar.days} days, " + (f"to {words.instant(bar.ends)}" if bar.ends else "no end date yet")
    return result.history.id, words.name(result.standing.status), deadlines, suspension
