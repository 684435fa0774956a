from pathlib import Path
from typing import Any

from compliance.rulebook.command_line import FileCommand
from rules import words
from rules.generated_bids.building import generated_bid
from rules.generated_bids.inputs import GeneratedBidFile
from rules.generated_bids.results import Part
from rules.screening.results import CAUTION, READING


class Command(FileCommand):
    help = (
        "Build the bid that CAISO would insert for one resource's Resource Adequacy Capacity, from a JSON or YAML file."
    )

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        result = self.work_out(file, GeneratedBidFile, generated_bid)
        if options["json"]:
            self.print_json(result.as_json())
            return
        for period in result.periods:
            self.stdout.write(f"{period.title}: {' '.join([period.outcome, *period.gaps])}")
            if period.parts:
                self.print_table("Generated Bid", ("Part", "MW", "Price"), map(_summary, period.parts))
            if lines := [(line.label, line.arithmetic, line.shown, line.section) for line in period.working]:
                self.print_table("Working", ("Item", "Arithmetic", "Amount", "Section"), lines)
            for fired in period.trace:
                self.stdout.write(f"{fired.because} ({fired.section})")
            self.stdout.write("")
        for reading in dict.fromkeys(fired.reading for each in result.periods for fired in each.trace if fired.reading):
            self.stdout.write(f"{READING} {reading}")
        for caution in result.cautions:
            self.stdout.write(f"{CAUTION} {caution}")


def _summary(part: Part) -> tuple[str, ...]:
    if part.to_mw is None:
        return part.title, "", words.money(part.price) + "/h" * (part.bid_type == "minimum_load")
    return part.title, f"{part.from_mw:f} to {part.to_mw:f}", f"{words.money(part.price)}/MWh"
