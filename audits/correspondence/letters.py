"""The PDF letter of a formal step. It is addressed to the coordinator, so it holds nothing from `Event.details`."""

from django.conf import settings
from django.core.files.base import ContentFile
from django.utils.text import slugify

from audits.cases.models import Case, Event
from audits.cases.step_fields import label_of
from audits.correspondence.models import Letter
from compliance.accounts.models import Role
from compliance.evidence import store
from compliance.ledger.services import seal
from compliance.web import pdf
from rules import pacific, words
from rules.engine.schema import EventType, Notice
from rules.procedure.assessment import Assessment
from rules.procedure.casefile import read_fields
from rules.procedure.suspensions import Suspension


def issue(case: Case, event: Event, assessment: Assessment, notice: Notice) -> Letter:
    pack = assessment.history.pack
    spec = pack.procedure.events[event.type]
    blocks = [
        *pdf.masthead(settings.ISSUING_OFFICE),
        *pdf.facts(_particulars(case, event, spec, notice)),
        *pdf.title(spec.label),
        *pdf.text(pack.say(notice.text, assessment.standing.facts)),
        *_fields(event, spec),
        *_deadlines(assessment),
        *(_suspension(assessment.suspension, assessment) if assessment.suspension else ()),
        *pdf.heading("Issued by"),
        *pdf.text(_issuer(event)),
        *pdf.small_print(
            f"This letter gives the case as it stood at {words.instant(event.recorded_at)}. All times are Pacific. "
            f"Rules applied: {pack.file.title}, version {pack.version} ({pack.file.edition}). "
            "This service is independent of the California ISO."
        ),
    ]
    name = f"{case} {spec.label}"
    file = ContentFile(pdf.render(blocks, title=name, author=settings.ISSUING_OFFICE, footer=f"{name}. Confidential."))
    store.keep(file, sha256 := store.digest_of(file))
    filename = f"{case}-{pacific.day_of(event.recorded_at)}-{slugify(spec.label)}.pdf"
    return seal(Letter.objects.create(case=case, event=event, sha256=sha256, filename=filename))


def _particulars(case: Case, event: Event, spec: EventType, notice: Notice) -> list[tuple[str, str]]:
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


def _fields(event: Event, spec: EventType) -> pdf.Blocks:
    """Short values in a table, then each text under its own heading."""
    values = read_fields(spec, event.data)
    short, typed = [], []
    for name, field in spec.fields.items():
        if values.get(name) in (None, ""):
            continue
        label, said = label_of(name, field), field.say(values[name])
        if field.type == "text":
            typed += [*pdf.heading(label), *pdf.text(said)]
        else:
            short.append((label, words.sentence_case(said)))
    return [*pdf.facts(short), *typed]


def _deadlines(assessment: Assessment) -> pdf.Blocks:
    blocks = []
    for deadline in assessment.standing.deadlines.values():
        if deadline.state == "open" and deadline.is_owed:
            clock = deadline.clock
            who = f"This is {'open to' if clock.optional else 'owed by'} the {_role(clock.owed_by)}."
            working = deadline.step.because.removeprefix(f"{clock.label}: ")
            blocks += pdf.heading(f"{clock.label}: by the end of {words.day(deadline.due)}")
            blocks += pdf.text(f"{who} {working} (Section {clock.section})")
    return blocks


def _suspension(bar: Suspension, assessment: Assessment) -> pdf.Blocks:
    state = "in force" if bar.active_at(assessment.as_of) else "lifted" if bar.lifted else "ended"
    dates = [
        ("Length imposed", f"{bar.days} days"),
        ("From", words.instant(bar.starts)),
        ("Until", words.instant(bar.ends) if bar.ends else "No end date yet"),
    ]
    *reasons, _dates_in_words = bar.steps
    return [
        *pdf.heading(f"Suspension: {state}"),
        *pdf.facts(dates),
        *pdf.text("\n".join(f"{step.because} (Section {step.section})" for step in reasons)),
    ]


def _issuer(event: Event) -> str:
    office = settings.ISSUING_OFFICE
    if event.actor is None:
        return f"{office}, automatically."
    person = f"{event.actor} ({_role(event.role)})"
    if event.role == Role.COORDINATOR:
        return f"{office}, automatically, to acknowledge a step taken by {person}."
    return f"{person}, through {office}."


def _role(role: str) -> str:
    return dict(Role.choices).get(role) or words.sentence_case(words.name(role))
