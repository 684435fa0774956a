"""What the letter of a formal step says. It is addressed to the coordinator, so it holds nothing from `details`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from audits.cases.models import Case, Event
from audits.cases.proceedings import Table, proceeding_of
from audits.cases.step_fields import label_of
from compliance.accounts.models import Role
from compliance.registry.selectors import letterhead
from compliance.rulebook.selectors import citation
from rules import words
from rules.dates import pacific
from rules.engine.schema import EventType, Notice
from rules.procedure.assessment import Assessment
from rules.procedure.casefile import read_fields
from rules.procedure.suspensions import Suspension, state_of


@dataclass(frozen=True)
class Part:
    heading: str = ""
    facts: Sequence[tuple[str, str]] = ()
    table: Table | None = None
    text: str = ""


@dataclass(frozen=True)
class LetterText:
    office: str
    address: Sequence[tuple[str, str]]
    title: str
    parts: Sequence[Part]
    small_print: str
    office_lines: Sequence[str] = ()

    @property
    def plain(self) -> str:
        """Return the letter as plain text, with a table's cells set apart by "|"."""
        paragraphs = ["\n".join([self.office, *self.office_lines]), "\n".join(map(": ".join, self.address)), self.title]
        for part in self.parts:
            rows = [list(part.table.columns), *part.table.rows] if part.table else []
            lines = [part.heading, *map(": ".join, part.facts), *map(" | ".join, rows), part.text]
            paragraphs.append("\n".join(filter(None, lines)))
        return "\n\n".join(filter(None, [*paragraphs, self.small_print]))


def letter_text(case: Case, event: Event, assessment: Assessment, notice: Notice) -> LetterText:
    """Compose an event's letter. The event need not be stored, so that a letter can be read before it is issued."""
    pack, proceeding = assessment.history.pack, proceeding_of(case)
    spec = pack.procedure.events[event.type]
    short, typed = _fields(event, spec)
    table, head = proceeding.table(event), letterhead()
    parts = [
        Part(text=pack.say(notice.text, assessment.standing.facts)),
        Part(facts=[*proceeding.named(event.particulars).items(), *short]),
        *([Part(table.title, table=table)] if table else ()),
        *typed,
        *([_suspension(assessment.suspension, assessment)] if assessment.suspension else ()),
        *_deadlines(assessment),
        *([Part("Caution", text="\n".join(assessment.cautions))] if assessment.cautions else ()),
        Part("Issued by", text=_issuer(event, head.office)),
    ]
    small_print = (
        f"This letter gives the case as it stood at {words.instant(event.recorded_at)}. All times are Pacific. "
        f"Rules applied: {pack.file.title}, version {pack.version} ({citation(pack)}). "
        "This service is independent of the California ISO."
    )
    return LetterText(head.office, _address(case, event, spec, notice), spec.label, parts, small_print, head.lines)


def _address(case: Case, event: Event, spec: EventType, notice: Notice) -> list[tuple[str, str]]:
    roles = sorted(notice.to, key=lambda role: role != Role.COORDINATOR)
    addressee, *copies = (str(case.coordinator) if role == Role.COORDINATOR else _role(role) for role in roles)
    rows = {
        "To": addressee,
        "Copy to": ", ".join(copies),
        "Date": words.day(pacific.day_of(event.recorded_at)),
        "Took effect": words.instant(event.at) if event.at != event.recorded_at else "",
        "Reference": case.reference,
        "Resource": ", ".join(filter(None, [str(case.resource), case.resource.name])) if case.resource else "",
        "Tariff section": spec.section,
    }
    return [(label, value) for label, value in rows.items() if value]


def _fields(event: Event, spec: EventType) -> tuple[list[tuple[str, str]], list[Part]]:
    """The short values, and each text under its own heading."""
    values = read_fields(spec, event.data)
    short, typed = [], []
    for name, field in spec.fields.items():
        if values.get(name) in (None, ""):
            continue
        label, said = label_of(name, field), field.say(values[name])
        if field.type == "text":
            typed.append(Part(label, text=said))
        else:
            short.append((label, words.sentence_case(said)))
    return short, typed


def _deadlines(assessment: Assessment) -> Iterator[Part]:
    for deadline in assessment.standing.runs:
        if deadline.state == "open" and deadline.is_owed:
            clock = deadline.clock
            who = f"This is {'open to' if clock.optional else 'owed by'} the {_role(clock.owed_by)}."
            working = deadline.step.because.removeprefix(f"{clock.label}: ")
            heading = f"{clock.label}: by the end of {words.day(deadline.due)}"
            yield Part(heading, text=f"{who} {working} (Section {clock.section})")


def _suspension(suspension: Suspension, assessment: Assessment) -> Part:
    state = state_of(suspension.starts, suspension.ends, assessment.as_of, lifted=suspension.lifted)
    dates = [
        ("Length imposed", f"{suspension.days} days"),
        ("From", words.instant(suspension.starts)),
        ("Until", words.instant(suspension.ends) if suspension.ends else "No end date yet"),
    ]
    *reasons, _dates_in_words = suspension.steps
    because = "\n".join(f"{fired.because} (Section {fired.section})" for fired in reasons)
    return Part(f"Suspension: {state}", dates, text=because)


def _issuer(event: Event, office: str) -> str:
    if event.actor is None:
        return f"{office}, automatically."
    person = f"{event.actor} ({_role(event.role)})"
    if event.role == Role.COORDINATOR:
        return f"{office}, automatically, to acknowledge a step taken by {person}."
    return f"{person}, through {office}."


def _role(role: str) -> str:
    return dict(Role.choices).get(role) or words.sentence_case(words.name(role))
