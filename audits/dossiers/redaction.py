"""What a copy leaves out. A withheld field or row leaves its salted hash behind, so the chain still verifies."""

from collections.abc import Collection
from datetime import datetime

from audits.dossiers.format import CASE, EVENT, EXHIBIT, LETTER, Chain, Entry
from compliance.rulebook.selectors import stored_calendar, stored_pack
from rules import replay

# `inputs` may hold dispatches from another coordinator's time with the resource.
OF_REQUESTS = ("inputs", "recorded_by_id")
_OUTLINE = ("id", "case_id", "type", "at", "calendar_id", "internal")


def as_sibling(chain: Chain) -> Chain:
    """No more of another case than the replay of this one can need."""
    shown = {EVENT: (*_OUTLINE, "data")}
    entries = [entry if entry.table == CASE else entry.showing(shown.get(entry.table, ())) for entry in chain.entries]
    return Chain(name=chain.name, entries=entries)


def for_coordinator(chains: list[Chain]) -> list[Chain]:
    """The first chain is the case's own.

    An internal step is withheld whole, unless a result that the coordinator is shown rests on it. Then its type and
    time are given. If that is not enough, the result is withheld too: what an internal step says is never given.
    """
    internal = {event["type"] for chain in chains for event in chain.records(EVENT) if event.get("internal")}
    failing = _unreplayed(chains)  # these stay, so that a fault in the record is not passed off as a secret
    outlined: set[str] = set()
    if lost := _unreplayed(_redacted(chains, outlined)) - failing:
        outlined = internal
        lost = _unreplayed(_redacted(chains, outlined)) - failing
        for type in sorted(internal):
            if _unreplayed(_redacted(chains, outlined - {type})) - failing <= lost:
                outlined = outlined - {type}
    own, *siblings = _redacted(chains, outlined)
    entries = [e.without("assessment") if e.table == EVENT and e.row in lost else e for e in own.entries]
    return [Chain(name=own.name, entries=entries), *siblings]


def _redacted(chains: list[Chain], outlined: Collection[str]) -> list[Chain]:
    result = []
    for chain in chains:
        internal = {event["id"] for event in chain.records(EVENT) if event.get("internal")}
        entries = [_entry(entry, internal, outlined) for entry in chain.entries]
        while not entries[-1].fields:  # or it would show that staff have been at work since
            entries.pop()
        result.append(Chain(name=chain.name, entries=entries))
    return result


def _entry(entry: Entry, internal: Collection[int], outlined: Collection[str]) -> Entry:
    record = entry.record
    if entry.table == EVENT and entry.row in internal:
        return entry.showing(_OUTLINE if record["type"] in outlined else ())
    if entry.table == EVENT:
        return entry.without("details")
    if entry.table == CASE or (entry.table in (EXHIBIT, LETTER) and record.get("event_id") not in internal):
        return entry
    return entry.showing(())


def _unreplayed(chains: list[Chain]) -> set[int]:
    """The open events whose assessments do not follow from these chains, down to the facts that they quote."""
    events = [event for event in chains[0].records(EVENT) if not event.get("internal")]
    own, *others = (chain.history(stored_pack, stored_calendar) for chain in chains)
    lost = set()
    for event in events:
        try:
            again = replay.assessment_at(own, others, event["id"], datetime.fromisoformat(event["recorded_at"]))
            pairs = zip(event["assessment"]["trace"], (step.as_json()["facts"] for step in again.trace), strict=False)
            quoted = all(facts.get(name, value) == value for s, facts in pairs for name, value in s["facts"].items())
            if not quoted or any(replay.assessment_differences(again, event["assessment"])):
                lost.add(event["id"])
        except replay.FAULTS:
            lost.add(event["id"])
    return lost
