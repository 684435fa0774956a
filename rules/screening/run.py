"""Runs a check over a stream of rows."""

import pickle
import sqlite3
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from typing import Any

from rules import words
from rules.errors import EngineError
from rules.files.source import PlacedError
from rules.library import Library
from rules.screening.check import Check, GroupCheck, RowCheck
from rules.screening.fields import Output
from rules.screening.results import CAUTION, COMPARED, CannotJudge, Result, Row, Verdict

FORMAT = 1


class Screening:
    """One run of a market check over a table.

    `check` comes from `check_named`, and `settings` are the check's settings as text. Give the rows to `results`.
    `counts`, `totals`, `cautions` and `summary()` are complete once that is exhausted.
    """

    def __init__(self, check: type[Check], library: Library, settings: Mapping[str, str] | None = None) -> None:
        self.check = check(library, settings)
        self.counts = dict.fromkeys(Verdict, 0)
        self.cautions: set[str] = set()
        self._outputs = {output.name: output for output in check.outputs}
        self._compared = [(output, output.caiso) for output in check.outputs if output.caiso]
        self._columns = {column.name: column for column in check.all_columns()}

    def results(self, rows: Iterable[Row]) -> Iterator[Result]:
        """Judge the rows, and yield each result. A row that lacks a value is not judged, and the rest go on."""
        check = self.check
        if isinstance(check, RowCheck):
            judged: Iterator[Result] = (check.attempt(row, check.judge) for row in rows)
        elif isinstance(check, GroupCheck):
            judged = _by_group(check, rows)
        else:
            raise TypeError(f"{check.name} is neither a RowCheck nor a GroupCheck.")
        for result in judged:
            self._settle(result)
            self.counts[result.verdict] += 1
            yield result
        check.finish()

    def as_json(self, result: Result) -> dict[str, Any]:
        """Return one result as JSON holds it, with its verdict, outputs and working."""
        return {
            "id": result.row.id,
            "row": result.row.number,
            "verdict": result.verdict.value,
            **{name: output.written(result.outputs.get(name)) for name, output in self._outputs.items()},
            "missing": list(result.missing),
            "section": result.section,
            "working": result.working,
            "rules": list(result.rules),
            "edition": result.edition,
            "cautions": list(result.cautions),
        }

    def inputs(self, result: Result) -> dict[str, Any]:
        """Return a result's row as it was read, in the form that JSON holds."""
        return {name: each.written(result.row[name]) for name, each in self._columns.items() if name in result.row}

    @property
    def totals(self) -> list[dict[str, Any]]:
        """The lines of totals that the check added, in the form that JSON holds."""
        return [
            {each.name: each.written(each.settled(line.get(each.name))) for each in self.check.totals}
            for line in self.check.total_lines
        ]

    def summary(self) -> dict[str, Any]:
        """Return the run's settings, counts, totals, cautions and packs, in the form that JSON holds."""
        check = self.check
        return {
            "format": FORMAT,
            "check": check.name,
            "settings": {each.name: each.written(check.given.get(each.name)) for each in check.all_settings()},
            "counts": {verdict.value: count for verdict, count in self.counts.items()},
            "totals": self.totals,
            "cautions": sorted(self.cautions),
            "packs": [
                {"pack": pack.name, "version": pack.version, "edition": pack.file.edition}
                for _, pack in sorted(check.packs_used.items())
            ],
        }

    def _settle(self, result: Result) -> None:
        outputs = result.outputs
        for name, value in outputs.items():
            outputs[name] = self._outputs[name].settled(value)
        for output, theirs in self._compared:
            if theirs in result.row and outputs.get(output.name) is not None:
                _compare(result, output, outputs[output.name], result.row[theirs])
        if result.missing and result.verdict in (Verdict.COMPLIANT, Verdict.COMPUTED):
            result.verdict = Verdict.NOT_JUDGED
        if result.cautions:
            result.working += [f"{CAUTION} {each}" for each in result.cautions]
            self.cautions.update(result.cautions)
        try:
            result.edition = self.check.pack_for(result.row).file.edition
        except CannotJudge:  # the row has no date, or none that a version covers
            result.edition = None


def _compare(result: Result, output: Output, ours: Any, theirs: Any) -> None:
    """A difference outranks any other verdict; agreement only turns "computed" into "compliant"."""
    what, said = words.name(output.name), output.say(theirs)
    if output.agrees(ours, theirs):
        result.working.append(f"{COMPARED} {what}, {said}, agrees.")
        if result.verdict is Verdict.COMPUTED:
            result.verdict = Verdict.COMPLIANT
    elif doubts := [d for d in result.doubts if d.explains(output.name, abs(theirs) if output.paid_out else theirs)]:
        why = " ".join(doubt.reason for doubt in doubts)
        result.working.append(f"{COMPARED} {what} is {said}, where this table gives {output.say(ours)}. {why}")
        result.missing = [*result.missing, *(name for doubt in doubts for name in doubt.missing)]
        if result.verdict is not Verdict.DIFFERENCE:
            result.verdict = Verdict.NOT_JUDGED
    else:
        result.working.append(f"{COMPARED} {what} is {said}, where the tariff gives {output.say(ours)}.")
        result.verdict = Verdict.DIFFERENCE


def _by_group(check: GroupCheck, rows: Iterable[Row]) -> Iterator[Result]:
    """Groups come in the order of their first rows. The rows wait on disk, since a table may outgrow memory."""
    first_seen: dict[Hashable, int] = {}

    def placed() -> Iterator[tuple[int, int, bytes]]:
        for index, row in enumerate(rows):
            try:
                group = first_seen.setdefault(check.group_of(row), index)
            except CannotJudge:
                group = index
            yield group, row.number, pickle.dumps(dict(row))

    with closing(sqlite3.connect("")) as scratch:  # a temporary file that SQLite removes
        scratch.execute("CREATE TABLE waiting (grouping, number, cells)")
        scratch.executemany("INSERT INTO waiting VALUES (?, ?, ?)", placed())
        first_seen.clear()
        for _, group in groupby(scratch.execute("SELECT * FROM waiting ORDER BY grouping, rowid"), itemgetter(0)):
            members = [Row(pickle.loads(cells), number) for _, number, cells in group]  # noqa: S301 - written above
            yield from _judge_group(check, members)


def _judge_group(check: GroupCheck, rows: list[Row]) -> list[Result]:
    results: list[Result] = []
    fault = None
    try:
        check.group_of(rows[0])
        for result in check.judge(list(rows)):
            results.append(result)  # one at a time, so that those before a blank are kept
    except (CannotJudge, PlacedError) as error:
        fault = error
    done = {id(result.row) for result in results}
    left = [row for row in rows if id(row) not in done]
    if fault:
        results += [check.not_judged(row, fault) for row in (left[:1] if check.merges else left)]
    elif not results or (left and not check.merges):
        raise EngineError(f"{check.name} gave no result for row {left[0].number}.")
    try:
        check.need_whole(rows[0])
    except CannotJudge as doubt:
        results = [check.not_judged(r.row, doubt) if check.rests_on_whole(r) else r for r in results]
    order = {id(row): index for index, row in enumerate(rows)}
    return sorted(results, key=lambda result: order.get(id(result.row), len(rows)))
