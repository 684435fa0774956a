from collections.abc import Sequence
from pathlib import Path
from typing import Any

from compliance.rulebook.command_line import FileCommand
from rules import words
from rules.costs.working import Line
from rules.opportunity.calculator import opportunity_costs
from rules.opportunity.inputs import OpportunityFile
from rules.opportunity.results import UNITS, LimitCost


class Command(FileCommand):
    help = "Work out the Opportunity Cost of each of a unit's limits, from a JSON or YAML file."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        result = self.work_out(file, OpportunityFile, lambda read, packs, _: opportunity_costs(read, packs))
        if options["json"]:
            self.print_json(result.as_json())
            return
        self.print_table("Opportunity Costs", ("Limit", "Allowed", "Used", "Cost", "Use"), map(_summary, result.limits))
        self._print_working("Transitions", [each.line for each in result.transitions])
        self._print_working("Working for the forecast", result.forecast_working)
        self._print_working("Working for the profit", result.working)
        for each in result.limits:
            self._print_working(f"Working for {each.limit.id}", each.working)
        self.print_table("Readings", ("Name", "Our reading"), result.readings.items())

    def _print_working(self, title: str, lines: Sequence[Line]) -> None:
        if lines:
            rows = ((line.label, line.arithmetic, line.shown, line.section) for line in lines)
            self.print_table(title, ("Item", "Arithmetic", "Amount", "Section"), rows)


def _summary(each: LimitCost) -> tuple[str, ...]:
    cost = "none" if each.cost is None else words.money(each.cost)
    allowed = f"{each.allowed:,} {UNITS[each.limit.kind]}"
    return each.limit.id, allowed, words.number(each.used), cost, each.trace[0].because
