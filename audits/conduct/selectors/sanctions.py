"""The sanction of a case, worked out from its facts and the participant's other violations that count."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from itertools import takewhile
from typing import Any

from django.db.models import QuerySet

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import histories_of, history_of
from audits.conduct.services import meter_data
from audits.conduct.services.opening import KIND
from compliance.registry.models import Coordinator
from compliance.rulebook.selectors import pack_in_force, stored_pack
from rules import words
from rules.conduct import meter, sanctions
from rules.conduct.ladders import same_name
from rules.conduct.records import Entry, Record
from rules.conduct.violations import Violation
from rules.engine.pack import Pack, given
from rules.engine.values import Facts
from rules.procedure.history import History
from rules.procedure.standing import standing

DETERMINED = "determined"
_ENHANCEMENT = {"enhancement_approved": "approved", "enhancement_declined": "declined"}


@dataclass(frozen=True)
class CountedViolation:
    """A determined violation that still counts."""

    case: Case
    facts: Facts
    entry: Entry
    result: dict[str, Any]
    crosses: bool  # whether its ladders take in the cases of other coordinators

    def seen_from(self, coordinator_id: int) -> Entry:
        """Return the entry as that coordinator may see it: it is not told the reference of another's case."""
        if self.case.coordinator_id == coordinator_id:
            return self.entry
        id = f"a violation of {words.day(self.entry.violation.day)} through another coordinator"
        return replace(self.entry, violation=self.entry.violation.model_copy(update={"id": id}))


def recalled(name: dict[str, Any], pack_of: Callable[[str], Pack] = stored_pack) -> Pack:
    """Return the pack that a determination names, under the readings that were chosen in it."""
    return pack_of(name["digest"]).with_parameters(name["parameters"])


def owed(pack: Pack, facts: Facts) -> Decimal | None:
    """Return the penalty, or None unless a violation stands."""
    fired = pack.decide("owed", facts)
    return given(fired, "penalty", Decimal) if given(fired, "stands", bool) else None


def participant_named(coordinator: Coordinator, name: object) -> str:
    """Return the participant's name, tidied. If it is blank or names the coordinator, return the coordinator's ID."""
    own = {"", *map(same_name, (coordinator.code, coordinator.name, str(coordinator)))}
    return coordinator.code if same_name(str(name or "")) in own else " ".join(str(name).split())


def names_of(participant: str) -> set[str]:
    """Return each way to write the participant. One that is a coordinator too goes by its ID and by its name."""
    own = {same_name(participant)}
    known = ({*map(same_name, (each.code, each.name, str(each)))} for each in Coordinator.objects.order_by("pk"))
    return next((names for names in known if own <= names), own)


def crosses_coordinators(pack: Pack) -> bool:
    return pack.parameters.get("ladder_scope") == "participant"


def last_determination(case: Case, as_of: datetime | None = None) -> Event | None:
    """Return the event of the case's latest determination, or of the latest by `as_of`."""
    determinations = case.events.filter(type=DETERMINED)
    return (determinations.filter(at__lte=as_of) if as_of else determinations).last()


def record_of(case: Case, now: datetime) -> Record:
    """Gather all that the sanction rests on. A case keeps the packs of its first determination."""
    history = history_of(case).until(now)
    violation, last = violation_of(case, history), last_determination(case)
    names = [sanctions.PACK, *([meter.PACK] if violation.meter else [])]
    packs = {name: pack_in_force(name, violation.day, fresh=True) for name in names}
    if last:
        packs |= Entry.read(last.details["sanction"]["entry"], recalled).packs
    # It keeps its place among those of its day.
    earlier = takewhile(lambda other: other.case != case, counted_violations(violation.participant, now))
    before = [
        other.seen_from(case.coordinator_id)
        for other in earlier
        if other.entry.violation.day <= violation.day
        if crosses_coordinators(history.pack) or other.case.coordinator_id == case.coordinator_id
    ]
    return Record(Entry(violation, packs), before)


def cases_of(participant: str) -> QuerySet[Case]:
    """Return the cases, with any coordinator, in which a sanction has been determined against the participant."""
    names, events = names_of(participant), Event.objects.filter(case__kind=KIND, type=DETERMINED)
    rows = events.values_list("case", "data__participant")
    return Case.objects.filter(pk__in={case for case, name in rows if same_name(str(name)) in names})


def counted_violations(participant: str, now: datetime) -> list[CountedViolation]:
    """Return the participant's determined violations that still count on a ladder.

    They are by date, and within a day as they were first determined. Meter data is on no ladder, and is left out.
    """
    events = Event.objects.filter(case__in=cases_of(participant), type=DETERMINED)
    events = events.exclude(details__sanction__entry__violation__has_key="meter").order_by("pk")
    rows = events.values_list("case", "details__sanction__entry", "details__sanction__result")
    latest = {case: (entry, result) for case, entry, result in rows}  # in the order of each case's first
    histories = {case.pk: (case, history) for case, history in histories_of(Case.objects.filter(pk__in=latest)).items()}
    found = []
    for pk, (stored, result) in latest.items():
        case, history = histories[pk]
        facts = standing(history, now).facts
        if (penalty := owed(history.pack, facts)) is not None:
            entry = Entry.read(stored, recalled)
            if facts.get("appeal_decided_outcome") == "modified":
                entry = replace(entry, violation=entry.violation.model_copy(update={"ferc_amount": penalty}))
            found.append(CountedViolation(case, facts, entry, result, crosses_coordinators(history.pack)))
    return sorted(found, key=lambda each: each.entry.violation.day)


def violation_of(case: Case, history: History) -> Violation:
    """Describe the violation as the sanction rules need it, from what has been entered in the case."""
    facts: dict[str, Any] = history.facts()
    day, excuse = facts["opened_violation_date"], facts.get("excuse_decided_excuse")
    said = {
        name: facts.get(f"{step}_{name}")
        for step in ("order_facts_entered", "outage_facts_entered")
        if facts[step]
        for name in history.pack.procedure.events[step].fields
    }
    for answer in (event.fields for event in history.events if event.type == "ferc_decided"):
        if answer["outcome"] in _ENHANCEMENT:
            said["enhancement"] = _ENHANCEMENT[str(answer["outcome"])]
        said["ferc_amount"] = answer.get("amount", said.get("ferc_amount"))
    if excuse != "no_excuse":
        said |= {"excuse": excuse, "excused_days": facts.get("excuse_decided_days")}
    return Violation(
        id=case.reference,
        participant=participant_named(case.coordinator, facts.get("opened_participant")),
        resource=case.resource.resource_id if case.resource else "",
        rule=facts["opened_rule"],
        day=day,
        days_late=_days(day, facts.get("delay_entered_late_until")),
        tolled_days=_days(facts.get("review_recorded_sought_on"), facts.get("review_recorded_resolved_on")) or 0,
        meter=meter_data.priced(case) if facts["meter_data_entered"] else None,
        **said,
    )


def _days(first: date | None, last: date | None) -> int | None:
    return max(0, (last - first).days) if first and last else None
