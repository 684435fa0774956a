from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, get_args

from rich.console import Console

from compliance.imports.command_line import add_table_options
from compliance.market_days.command_line import day_in
from compliance.rulebook.command_line import FileCommand
from rules import words
from rules.errors import InputError, RulesError
from rules.markets.commitment_costs import CommitmentWhatIf, Phase
from rules.markets.day import MarketDay
from rules.markets.matpower import Convention
from rules.markets.mitigation import Mitigation
from rules.markets.result import DEFAULT_GAP, DEFAULT_SECONDS, Lmp, Progress, Result, Scheduled

_SHOWN = 50
_ENDINGS = {
    "optimal": "The schedule is optimal.",
    "within_gap": "The schedule is within the gap asked for, and is not proven optimal.",
    "stopped": "The run stopped at its time limit, so the schedule is not proven within the gap asked for.",
}


class Command(FileCommand):
    help = "Run a shadow market on a MATPOWER case, a PGLib-UC case or a market day. It needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--hours", metavar="N", type=int, help="keep only the first N hours")
        add(
            "--gap", metavar="FRACTION", type=float, default=DEFAULT_GAP, help=f"{DEFAULT_GAP} unless given; 0 is exact"
        )
        add("--seconds", metavar="N", type=float, default=DEFAULT_SECONDS, help=f"{DEFAULT_SECONDS} unless given")
        add("--convention", choices=get_args(Convention), default="matpower", help="how to read a MATPOWER branch")
        add("--mitigate", action="store_true", help="run the mitigation pass first, and clear the mitigated bids")
        add(
            "--commitment-mitigation",
            choices=get_args(Phase),
            help="a what-if: mitigate, and also apply this phase of the proposal on commitment costs",
        )
        add_table_options(parser, one_table=False)

    def handle(self, *args: Any, file: Path, gap: float, seconds: float, **options: Any) -> None:
        from rules.markets.runs import run_market  # listing the commands need not load the solver

        found = day_in(file, options)
        day, mitigate = found.day, options["mitigate"]
        with Console(stderr=True).status("Clearing") as status:
            try:
                run = run_market(
                    day,
                    mitigation=mitigate,
                    commitment_phase=options["commitment_mitigation"],
                    gap=gap,
                    seconds=seconds,
                    progress=lambda now: status.update(_said(now)),
                )
            except RulesError as error:
                raise InputError(f"{file}: {error}") from error
        unjudged = run.mitigation.not_judged if run.mitigation else ()
        result = run.result.model_copy(update={"notes": (*found.notes, *unjudged, *run.result.notes)})
        if options["json"]:
            more = {"mitigation": run.mitigation.model_dump(mode="json")} if run.mitigation else {}
            self.print_json(result.model_dump(mode="json") | more)
            return
        if run.mitigation:
            self._show_mitigation(run.mitigation)
        self._show(day, result)

    def _show_mitigation(self, mitigation: Mitigation) -> None:
        tests = [
            (d.interval, d.branch, d.contingency, words.name(d.designation), d.pivotal_suppliers)
            for d in mitigation.designations
        ]
        self._some("Competitive paths", ("Interval", "Branch", "Contingency", "Found", "Potentially pivotal"), tests)
        bids = [
            (b.interval, b.resource, b.configuration, _price(b.before[-1].price), _price(b.after[-1].price))
            for b in mitigation.energy_bids
        ]
        self._some("Mitigated bids", ("Interval", "Resource", "Configuration", "Last step as bid", "Mitigated"), bids)
        if not bids:
            self.stdout.write(f"No {'Energy Bid' if mitigation.commitment else 'bid'} was mitigated.")
        if mitigation.commitment:
            self._show_commitment(mitigation.commitment)

    def _show_commitment(self, found: CommitmentWhatIf) -> None:
        tests = [
            (c.interval, c.branch, c.contingency, words.name(c.designation), words.first_few(c.failed))
            for c in found.constraints
        ]
        self._some("Critical constraints", ("Interval", "Branch", "Contingency", "Found", "Resources that fail"), tests)
        bids = [
            (
                f"{b.resource} {b.configuration}" + f" to {b.to_configuration}" * bool(b.to_configuration),
                words.name(b.component),
                words.first_few(list(map(str, b.intervals))),
                _price(b.before),
                _price(b.after),
            )
            for b in found.bids
        ]
        self._some("Commitment costs lowered", ("Resource", "Bid", "Intervals", "As bid", "Lowered to"), bids)
        for line in (*found.not_judged, found.statement):
            self.stdout.write(line)

    def _show(self, day: MarketDay, result: Result) -> None:
        headings: tuple[str, ...] = (
            "Interval",
            "Start",
            "Load, MW",
            "On line",
            "Energy price",
            "Lowest LMP",
            "Highest LMP",
        )
        self.print_table("Prices", headings, _intervals(day, result))
        headings = ("Resource", "Intervals on line", "MWh", "Bid cost")
        self._some("Schedule", headings, list(_resources(day, result)))
        headings = ("Interval", "Branch", "Contingency", "Flow, MW", "Limit, MW", "Shadow price")
        rows = [
            (c.interval, c.branch, c.contingency, f"{c.flow_mw:,.1f}", f"{c.limit_mw:,.1f}", _price(c.shadow_price))
            for c in result.constraints
        ]
        self._some("Binding constraints", headings, rows)
        headings = ("Interval", "Kind", "Of", "MW", "Scheduling price", "Pricing price")
        rows = [
            (
                r.interval,
                words.name(r.kind),
                r.name,
                f"{r.mw:,.3f}",
                _price(r.scheduling_price),
                _price(r.pricing_price),
            )
            for r in result.relaxations
        ]
        self._some("Relaxations", headings, rows)
        for note in result.notes:
            self.stdout.write(f"Note: {note}")
        if result.penalty_cost:
            self.stdout.write(f"The relaxations add {words.money(result.penalty_cost)} of penalties to the bid cost.")
        self.stdout.write(
            f"The bid cost is {words.money(result.objective)}, its floor {words.money(result.bound)} and the gap "
            f"{result.gap:.4%}. {_ENDINGS[result.status]}\n{result.statement}"
        )

    def _some(self, title: str, headings: tuple[str, ...], rows: list[Any]) -> None:
        if rows:
            self.print_table(title, headings, rows[:_SHOWN])
        if len(rows) > _SHOWN:
            self.stdout.write(f"The table shows {_SHOWN} of {len(rows):,} rows. Add --json for them all.")


def _said(progress: Progress) -> str:
    return "Looking for a schedule" if progress.gap is None else f"The gap is {progress.gap:.3%}"


def _price(price: Decimal) -> str:
    return words.money(round(price, 2))


def _intervals(day: MarketDay, result: Result) -> Iterator[tuple[object, ...]]:
    lmps: dict[int, list[Lmp]] = defaultdict(list)
    for lmp in result.lmps:
        lmps[lmp.interval].append(lmp)
    for number, interval in enumerate(day.intervals, 1):
        prices, largest = [lmp.price for lmp in lmps[number]], max(lmps[number], key=lambda lmp: lmp.load_mw)
        load = sum(lmp.load_mw for lmp in lmps[number])
        on = sum(row.on for row in result.schedule[number - 1 :: len(day.intervals)])
        start = interval.start.isoformat(" ", "minutes") if interval.start else ""
        yield number, start, f"{load:,.1f}", on, *map(_price, (largest.energy, min(prices), max(prices)))


def _resources(day: MarketDay, result: Result) -> Iterator[tuple[object, ...]]:
    """Those that run, with the most energy first."""
    rows: dict[str, list[Scheduled]] = defaultdict(list)
    for row in result.schedule:
        if row.on:
            rows[row.resource].append(row)
    energy = {name: sum(r.mw * day.intervals[r.interval - 1].minutes for r in own) / 60 for name, own in rows.items()}
    for name in sorted(rows, key=lambda name: -energy[name]):
        yield name, len(rows[name]), f"{energy[name]:,.1f}", _price(sum((r.cost for r in rows[name]), Decimal(0)))
