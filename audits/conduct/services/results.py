"""The facts and the sanction that go out with the results of an investigation (37.8.6)."""

from collections.abc import Iterator

from audits.cases.models import Case, Event
from audits.cases.proceedings import Table
from audits.cases.selectors.histories import assessment_of, pack_of
from audits.cases.services.recording import record_consequence
from audits.cases.step_fields import label_of
from audits.conduct.selectors.sanctions import DETERMINED, participant_named
from audits.conduct.services.determining import STATED, in_words, notice_facts, propose
from rules import words
from rules.conduct.violations import Sanction
from rules.costs.working import dollars
from rules.errors import InputError, Refusal
from rules.procedure.assessment import Assessment
from rules.procedure.casefile import read_fields
from rules.procedure.standing import order_refusals

NOTIFIED = "results_notified"
# Of what staff enter, only this is told to the participant.
_TOLD = {
    "opened": ("rule", "violation_date"),
    "order_facts_entered": ("manual_instruction", "system_emergency", "energy_mwh", "lmp"),
    "outage_facts_entered": ("system_emergency", "deviation_penalty"),
    "delay_entered": ("late_until",),
    "review_recorded": ("sought_on", "resolved_on"),
    "meter_data_entered": ("found_by", "after_reissue", "rerun", "first_day", "last_day"),
    "excuse_decided": ("excuse", "days"),
}
_UNKNOWN = "Not yet worked out. Before any sanction, you will get new results and a new time to respond."
_Row = tuple[str, str]


def keep_statement(case: Case, notice: Event, assessment: Assessment) -> None:
    """Record what the letter states, so that the determination can be held to it."""
    if spec := assessment.history.pack.procedure.events.get(STATED):
        data: dict[str, object] = {
            "facts": "\n".join(map(": ".join, _fact_rows(case, assessment))),
            "late_until": assessment.standing.facts.get("delay_entered_late_until"),
        }
        if found := _proposed(case, assessment):
            data |= {"sanction": found.kind, "amount": found.amount}
            data["market_adjustment"] = found.market_adjustment or None
        record_consequence(case, STATED, read_fields(spec, data), at=notice.at, now=notice.recorded_at)


def table(event: Event) -> Table | None:
    """Return the table of facts and sanction for a letter of results, and None for any other letter."""
    if event.type != NOTIFIED or STATED not in pack_of(event.case).procedure.events:
        return None
    assessment = assessment_of(event.case, event.recorded_at)
    sanction = _proposed(event.case, assessment)
    proposed = _sanction_rows(sanction) if sanction else [("Sanction proposed", _UNKNOWN)]
    rows = [*_fact_rows(event.case, assessment), *proposed]
    return Table("The facts, and the sanction that they carry", {"Item": 35, "As it now stands": 65}, rows)


def is_outgrown(sanction: Sanction, assessment: Assessment) -> bool:
    """Return whether results have been notified, and the sanction needs new ones before it can be determined."""
    pack, facts = assessment.history.pack, assessment.standing.facts
    if not (facts[NOTIFIED] and (asked := notice_facts(sanction, assessment))):
        return False
    longer = any(fired.rule == "delay-is-longer-than-stated" for fired in order_refusals(pack, DETERMINED, facts))
    return longer or bool(pack.findings("fair_notice", {**facts, **asked}))


def _proposed(case: Case, assessment: Assessment) -> Sanction | None:
    """Return the sanction, or None while a fact that it needs is lacking."""
    try:
        return propose(case, assessment).sanction
    except (InputError, Refusal):
        return None


def _fact_rows(case: Case, assessment: Assessment) -> Iterator[_Row]:
    events, facts = assessment.history.pack.procedure.events, assessment.standing.facts
    yield "Market Participant", participant_named(case.coordinator, facts.get("opened_participant"))
    for step, names in _TOLD.items():
        for name in names:
            if (value := facts.get(f"{step}_{name}")) is not None:
                field = events[step].fields[name]
                yield label_of(name, field), field.say(value)
    if facts.get("excuse_clock") in {"open", "missed"}:
        yield "Excuse claimed", "not yet decided"


def _sanction_rows(sanction: Sanction) -> Iterator[_Row]:
    said = f"A penalty of {dollars(sanction.amount)}" if sanction.amount else words.sentence_case(str(sanction.kind))
    yield "Sanction proposed", f"{said}, if FERC approves" if sanction.needs_ferc_approval else said
    if sanction.market_adjustment:
        yield "Market adjustment proposed", dollars(sanction.market_adjustment)
    for index, line in enumerate(in_words(sanction).splitlines()):
        yield "" if index else "Working", line
