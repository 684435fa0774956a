"""What a copy leaves out. A withheld field or row leaves its salted hash behind, so the chain still verifies."""

from collections.abc import Collection, Iterator
from datetime import datetime

from audits.dossiers.format import CASE, EVENT, EXHIBIT, LETTER, Chain, Entry
from compliance.rulebook.selectors import stored_calendar, stored_pack
from rules.engine.standard import PACK_CHANGED
from rules.procedure import replay

# `inputs` may hold dispatches from another coordinator's time with the resource.
OF_REQUESTS = ("inputs", "recorded_by_id")
# Staff are told no more of a locker receipt.
IN_RECEIPTS = ("id", "coordinator_id", "sha256", "lodged_at")
_OUTLINE = ("id", "case_id", "type", "at", "calendar_id", "internal")
_PRIVATE = {"text", "money", "number"}

# A type of internal step, with one of its fields, or with "" for the step itself.
Fact = tuple[str, str]


def as_sibling(chain: Chain) -> Chain:
    """Cut another case's chain down to what the replay of this one can need."""

    def shown(entry: Entry) -> Entry:
        if entry.table == EVENT:
            return entry.showing((*_OUTLINE, "data", *_pack_named(entry)))
        return entry if entry.table == CASE else entry.showing(())

    return Chain(name=chain.name, entries=[*map(shown, chain.entries)])


def for_coordinator(chains: list[Chain]) -> list[Chain]:
    """Withhold from the chains what the coordinator may not see. The first chain is the case's own.

    An internal step is withheld whole, unless a result that the coordinator is shown rests on it. Then its type and
    time are given, with each date or choice that the result needs. Its texts and figures never are: should a result
    rest on one, the result is withheld too.
    """
    failing = _unreplayed(chains)  # these stay, so that a fault in the record is not passed off as a secret
    outlined: set[Fact] = set()
    if lost := _unreplayed(_redacted(chains, outlined)) - failing:
        outlined = {fact for chain in chains for fact in _givable(chain)}
        lost = _unreplayed(_redacted(chains, outlined)) - failing
        for type, field in sorted(outlined):  # a step comes before its fields, and takes them with it
            fewer = {fact for fact in outlined if fact[0] != type or (field and fact[1] != field)}
            if fewer != outlined and _unreplayed(_redacted(chains, fewer)) - failing <= lost:
                outlined = fewer
    own, *siblings = _redacted(chains, outlined)
    entries = [e.without("assessment") if e.table == EVENT and e.row in lost else e for e in own.entries]
    return [Chain(name=own.name, entries=entries), *siblings]


def may_be_dated(entry: Entry) -> bool:
    """Tell whether a copy may hold an entry's timestamp, which would show when a withheld step was recorded."""
    return "recorded_at" in entry.fields if entry.table == EVENT else bool(entry.fields)


def _givable(chain: Chain) -> Iterator[Fact]:
    specs = stored_pack(chain.rules[max(chain.rules)]["pack"]).procedure.events
    for event in chain.records(EVENT):
        if event.get("internal"):
            fields = specs[event["type"]].fields
            yield event["type"], ""
            yield from ((event["type"], name) for name in event.get("data", ()) if fields[name].type not in _PRIVATE)


def _redacted(chains: list[Chain], outlined: Collection[Fact]) -> list[Chain]:
    result = []
    for chain in chains:
        internal = {event["id"] for event in chain.records(EVENT) if event.get("internal")}
        entries = [_entry(entry, internal, outlined) for entry in chain.entries]
        while not entries[-1].fields:  # or it would show that staff have been at work since
            entries.pop()
        result.append(Chain(name=chain.name, entries=entries))
    return result


def _entry(entry: Entry, internal: Collection[int], outlined: Collection[Fact]) -> Entry:
    record = entry.record
    if entry.table == EVENT and entry.row in internal:
        given = [f"data.{field}" for type, field in outlined if type == record["type"]]
        given += _pack_named(entry)
        return entry.showing((*_OUTLINE, *given) if given else ())
    if entry.table == EVENT:
        return entry.without("details")
    if entry.table == CASE or (entry.table in (EXHIBIT, LETTER) and record.get("event_id") not in internal):
        return entry
    return entry.showing(())


def _pack_named(entry: Entry) -> list[str]:
    """No later event replays without knowing of a move to another pack."""
    return ["particulars"] if entry.record["type"] == PACK_CHANGED else []


def _unreplayed(chains: list[Chain]) -> set[int]:
    """The open events whose assessments do not follow from these chains, down to the facts that they quote."""
    events = [event for event in chains[0].records(EVENT) if not event.get("internal")]
    own, *others = (chain.history(stored_pack, stored_calendar) for chain in chains)
    lost = set()
    for event in events:
        try:
            again = replay.assessment_at(own, others, event["id"], datetime.fromisoformat(event["recorded_at"]))
            pairs = zip(event["assessment"]["trace"], (each.as_json()["facts"] for each in again.trace), strict=False)
            quoted = all(facts.get(name, value) == value for s, facts in pairs for name, value in s["facts"].items())
            if not quoted or any(replay.assessment_differences(again, event["assessment"])):
                lost.add(event["id"])
        except replay.FAULTS:
            lost.add(event["id"])
    return lost
