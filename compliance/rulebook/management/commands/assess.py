from pathlib import Path
from typing import Any

from compliance.rulebook.command_line import FileCommand
from rules import words
from rules.procedure.assessment import Assessment
from rules.procedure.casefile import CaseFile, assess_file


class Command(FileCommand):
    help = "Work out status, deadlines and suspensions for the case histories in a JSON or YAML file."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        results = self.work_out(file, CaseFile, assess_file)
        if options["json"]:
            self.print_json({"cases": [result.as_json() for result in results]})
            return
        self.print_table("Cases", ("Case", "Status", "Deadlines", "Suspension"), map(_summary, results))
        for result in results:
            trace = ((fired.section, fired.because, fired.rule) for fired in result.trace)
            self.print_table(f"Why, for case {result.history.id}", ("Section", "Because", "Rule"), trace)
            for caution in result.cautions:
                self.stdout.write(f"Caution: {caution}")


def _summary(result: Assessment) -> tuple[str, str, str, str]:
    deadlines = "\n".join(f"{d.clock.label}: {d.due} ({d.state})" for d in result.standing.runs)
    suspended = "none"
    if suspension := result.suspension:
        until = f"to {words.instant(suspension.ends)}" if suspension.ends else "no end date yet"
        suspended = f"{suspension.days} days, {until}"
    return result.history.id, words.name(result.standing.status), deadlines, suspended
