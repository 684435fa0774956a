import re
from collections.abc import Hashable, Iterator
from dataclasses import replace
from datetime import date

from rules.checks._groups import repeats
from rules.conduct.ladders import Ladders, same_name
from rules.conduct.sanctions import PACK, judge
from rules.conduct.sections import rule_meant, section_of
from rules.conduct.violations import Violation
from rules.errors import InputError
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import RESOURCE, Column, Output, Setting
from rules.screening.results import CannotJudge, Result, Row, Verdict

_MOST = 10**6
_NAMED = 5
_FACTS = (
    RESOURCE,
    Column("system_emergency", "boolean", "Whether a System Emergency existed", optional=True, aliases=("emergency",)),
    Column("days_late", "integer", "For a sanction that accrues by the day", optional=True, minimum=0, maximum=_MOST),
    Column("tolled_days", "integer", "Of those, days under FERC's review", optional=True, minimum=0, maximum=_MOST),
    Column(
        "excuse",
        "choice",
        "An excuse that staff accept (37.9.2)",
        choices=("uncontrollable_force", "safety_or_licensing", "emergency", "conflicting_directive"),
        optional=True,
    ),
    Column("excused_days", "integer", "If it covers only some days, how many", optional=True, minimum=0, maximum=_MOST),
    Column("manual_instruction", "boolean", "For 37.2: whether CAISO gave a non-automated instruction", optional=True),
    Column("energy_mwh", "number", "For 37.2.1: the Energy not delivered", optional=True, minimum=0, maximum=_MOST),
    Column("lmp", "money", "The LMP for that Energy", unit="$/MWh", optional=True, minimum=-_MOST, maximum=_MOST),
    Column("deviation_penalty", "boolean", "For 37.4: whether 11.23 may penalise it instead", optional=True),
    Column(
        "enhancement",
        "choice",
        "For 37.2: FERC's answer to a tripled amount",
        choices=("approved", "declined"),
        optional=True,
    ),
)


class Sanctions(GroupCheck):
    """Gives the sanction for each failure to keep the Rules of Conduct, from the participant's other rows. Those of one
    day are taken in the order of their ids, with any in a System Emergency first. Meter data is priced in a case."""

    name = "sanctions"
    title = "Sanctions under the Rules of Conduct"
    topic = Topic.CONDUCT
    section = "37"
    pack = PACK
    dated_by = "date"
    columns = (
        Column("participant", "text", "The Market Participant", aliases=("market_participant", "coordinator", "scid")),
        Column("section", "text", "The rule, such as 37.2.1 or 37.6.3 self-audit", aliases=("tariff_section", "rule")),
        Column("date", "date", "The violation's date; for late information, its due date", aliases=("violation_date",)),
        *_FACTS,
    )
    settings = (
        Setting(
            "first_day_failures",
            "choice",
            "What a unit's second failure to report is, on the day of its first of the month",
            choices=("one_failure", "a_violation"),
        ),
    )
    outputs = (
        Output("sanction", "choice", "The kind of sanction", choices=("penalty", "warning", "referral", "none")),
        Output("amount", "money", "The penalty, with any tripling", caiso="caiso_amount"),
        Output("needs_ferc_approval", "boolean", "Whether a tripled amount waits for FERC (37.2.5)"),
        Output("before_tripling", "money", "The penalty without its enhancement"),
    )

    def group_of(self, row: Row) -> Hashable:
        return same_name(row["participant"])

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        ladders = Ladders()
        doubtful: list[str] = []
        copies = repeats(rows, [column.name for column in self.columns if column.name != "participant"])
        for row in sorted(rows, key=_order):
            result = self.attempt(row, lambda row: self._judge(row, ladders))
            if result.verdict is Verdict.NOT_JUDGED:
                doubtful.append(row.id)
            elif doubtful:
                named = ", ".join(doubtful[-_NAMED:])
                result.working.append(f"This may change once the participant's rows not judged are mended: {named}.")
            if original := copies.get(row.number):
                result.working.append(f"It is the same as {original.id} but for its id. Take it out if it is a repeat.")
            yield result

    def _judge(self, row: Row, ladders: Ladders) -> Result:
        pack = self.pack_for(row)
        try:
            rule = rule_meant(pack, row["section"])
            facts = {column.name: row[column.name] for column in _FACTS if column.name in row}
            violation = Violation(id=row.id, participant=row["participant"], rule=rule, day=row["date"], **facts)
            sanction = judge(violation, ladders, lambda name, day: self.pack_on(day, name))
        except InputError as error:
            raise CannotJudge(str(error)) from error
        if row.get("energy_mwh"):
            row.need("lmp")
        if row.get("excused_days"):
            row.need("excuse")
        sums = [line for line in sanction.working if all(line.arithmetic != each.because for each in sanction.trace)]
        follows = [f"Counted before it: {', '.join(sanction.follows)}."] if sanction.follows else []
        result = self.result(row, Verdict.COMPUTED, *sanction.trace, *sums, *follows, section=section_of(rule))
        result.cautions = sanction.cautions
        if sanction.missing:
            return replace(result, verdict=Verdict.NOT_JUDGED, missing=[sanction.missing])
        outputs = {name: getattr(sanction, name) for name in ("amount", "needs_ferc_approval", "before_tripling")}
        verdict = Verdict.LEAD if sanction.kind == "referral" else Verdict.COMPUTED
        return replace(result, verdict=verdict, outputs={"sanction": sanction.kind, **outputs})


def _order(row: Row) -> tuple[date, bool, str, str]:
    """By nothing but what the row says, so that its place in the file does not matter. V2 comes before V10."""
    id = re.sub(r"\d+", lambda digits: digits[0].zfill(20), row.get("id", ""))
    return row.get("date", date.min), not row.get("system_emergency"), id, repr(sorted(row.items()))
