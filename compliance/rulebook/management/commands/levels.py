from argparse import ArgumentParser
from decimal import Decimal
from pathlib import Path
from typing import Any

from compliance.rulebook.command_line import FileCommand
from rules import words
from rules.costs.inputs import LevelsFile
from rules.costs.levels import Level, reference_levels


class Command(FileCommand):
    help = "Work out one resource's reference levels and thresholds for one day, from a JSON or YAML file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--working", action="store_true", help="add each level's working and trace to the JSON")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        result = self.work_out(file, LevelsFile, reference_levels)
        if options["json"]:
            self.print_json(result.as_json(options["working"]))
            return
        headings = ("Level", "MW", "Set by", "Cost", "Default bid", "Threshold")
        self.print_table("Reference levels", headings, map(_summary, result.levels))
        gaps = [*result.gaps, *(f"For {level.title}: {gap}" for level in result.levels for gap in level.gaps)]
        if gaps:
            self.print_table("Gaps", ("What is missing",), ([gap] for gap in gaps))
        if result.cautions:
            self.print_table("Cautions", ("What to check",), ([caution] for caution in result.cautions))
        for level in result.levels:
            lines = ((line.label, line.arithmetic, line.shown, line.section) for line in level.working)
            self.print_table(f"Working for {level.title}", ("Item", "Arithmetic", "Amount", "Section"), lines)


def _summary(level: Level) -> tuple[str, ...]:
    span = "" if level.to_mw is None else f"{level.from_mw:f} to {level.to_mw:f}"
    amounts = map(_money, (level.cost, level.default, level.threshold))
    set_by = "automated request" if level.revised else words.name(level.option)
    return words.sentence_case(level.title), span, set_by, *amounts


def _money(amount: Decimal | None) -> str:
    return "none" if amount is None else words.money(amount)
