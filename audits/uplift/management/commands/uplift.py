from decimal import Decimal
from pathlib import Path
from typing import Any

from compliance.rulebook.command_line import FileCommand
from rules import words
from rules.uplift.inputs import UpliftFile
from rules.uplift.other_bids import uplift
from rules.uplift.results import COSTS, PAYMENT_NAMES, Uplift, say_interval

_COLUMNS = (*COSTS, "revenue", "net")


class Command(FileCommand):
    help = "Work out one resource's Bid Cost Recovery for one day, from a JSON or YAML file."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        study = self.work_out(file, UpliftFile, lambda day, library, _: uplift(day, library))
        if options["json"]:
            self.print_json(study.as_json())
            return
        when = f"for {words.day(study.settled.trading_day)}"
        if study.other:
            why = [study.fired.because, study.fired.reading] if study.fired else ["There is a gap.", ""]
            title = words.sentence_case(study.purpose or "")
            self.print_table(title, ("Amount", "Why", "Reading"), [(_money(study.amount), *why)])
            self._print(study.settled, f"{when}, as settled")
            self._print(study.other, f"with the {'supported' if study.purpose == 'overpayment' else 'revised'} bids")
        else:
            self._print(study.settled, when)

    def _print(self, day: Uplift, which: str) -> None:
        payments = ((words.sentence_case(PAYMENT_NAMES[name]), _money(each)) for name, each in day.payments.items())
        self.print_table(f"Uplift {which}", ("Payment", "Amount"), payments)
        if day.gaps:
            self.print_table("Gaps", ("What is missing",), ([gap.said] for gap in day.gaps))
        rows = [(each.market, say_interval(each), each.figures) for each in day.intervals]
        rows += [(market, "Day", figures) for market, figures in day.markets.items()]
        self.print_table(
            "Eligible costs and revenue",
            ("Market", "Interval", *(words.sentence_case(words.name(name)) for name in _COLUMNS)),
            ((market, when, *map(_money, each.as_json(day.is_known(market)).values())) for market, when, each in rows),
        )
        steps = ((step.where, step.fired.because, step.fired.section) for step in day.steps)
        self.print_table("Working", ("When", "Why", "Section"), steps)
        self.print_table("Readings", ("What we take the tariff to mean",), ([each] for each in day.readings))


def _money(amount: Decimal | str | None) -> str:
    return "unknown" if amount is None else words.money(Decimal(amount))
