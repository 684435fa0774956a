"""What a dossier holds. docs/concepts/dossiers.md describes it. Later releases must go on reading every version."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, StringConstraints

from compliance.ledger import hashing
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.standard import PACK_CHANGED
from rules.procedure.history import Event, History, PackChange

FORMAT = "caiso-compliance dossier 1"
MANIFEST, KEY, PDF = "manifest.json", "public-key.pem", "dossier.pdf"
TIMESTAMPS_GUIDE = "timestamps/README.txt"
# Tables, under the names that the ledger has sealed.
CASE, EVENT, EXHIBIT, LETTER = "cases_case", "cases_event", "cases_exhibit", "correspondence_letter"
DOCUMENT, REQUEST = "evidence_document", "automated_requests_automatedrequest"
UPLIFT, RECEIPT = "uplift_upliftstudy", "automated_requests_lodgement"
QUARANTINED, MISSING, TAKEN_BACK = "quarantined", "missing", "taken_back"

Copy = Literal["full", "coordinator"]
Digest = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{64}$")]


class Entry(BaseModel):
    """A sealed row. Each of `fields` is a salt and a value; each of `withheld` is a commitment alone.

    With neither, the whole row is withheld. `hash` is that of its link.
    """

    table: str
    row: int
    digest: Digest
    hash: Digest
    fields: dict[str, tuple[str, Any]] = {}
    withheld: dict[str, Digest] = {}

    @property
    def record(self) -> dict[str, Any]:
        record: dict[str, Any] = {}
        for name, (_, value) in self.fields.items():
            field, dot, key = name.partition(".")
            (record.setdefault(field, {}) if dot else record)[key if dot else field] = value
        return record

    def withholds(self, field: str) -> bool:
        return any(name.partition(".")[0] == field for name in self.withheld)

    @property
    def is_intact(self) -> bool:
        if not (self.fields or self.withheld):
            return True
        shown = {name: hashing.commitment(salt, value) for name, (salt, value) in self.fields.items()}
        return hashing.sha256(self.withheld | shown) == self.digest and self.record.get("id", self.row) == self.row

    def showing(self, names: Iterable[str]) -> "Entry":
        """Return a copy that withholds all but the named fields. A name is that of a whole field, or of one key."""
        wanted = set(names)
        kept = {name: field for name, field in self.fields.items() if wanted & {name, name.partition(".")[0]}}
        hidden = {name: hashing.commitment(*field) for name, field in self.fields.items() if name not in kept}
        return self.model_copy(update={"fields": kept, "withheld": self.withheld | hidden if kept else {}})

    def without(self, *names: str) -> "Entry":
        return self.showing(name for name in self.fields if name.partition(".")[0] not in names)


class Chain(BaseModel):
    """A case's links, from the first."""

    name: str
    entries: list[Entry] = Field(min_length=1, max_length=20_000)

    def records(self, table: str) -> list[dict[str, Any]]:
        return [entry.record for entry in self.entries if entry.table == table and entry.fields]

    @property
    def case(self) -> dict[str, Any]:
        return self.records(CASE)[0]

    @property
    def reference(self) -> str:
        return f"{self.case['prefix']}-{self.case['id']:06}"

    @property
    def rules(self) -> dict[int, dict[str, Any]]:
        """Each `pack` that the case has followed, with its `parameters`, by the event that moved it there or else 0."""
        moves = {event["id"]: event["particulars"] for event in self.records(EVENT) if event["type"] == PACK_CHANGED}
        return {0: {"pack": self.case["pack_id"], "parameters": self.case.get("parameters", {})}, **moves}

    def history(self, packs: Callable[[str], Pack], calendars: Callable[[str], Calendar]) -> History:
        case = self.case
        followed = {
            row: packs(each["pack"]).with_parameters(each.get("parameters", {})) for row, each in self.rules.items()
        }
        changes = {row: PackChange(followed[before], followed[row]) for before, row in pairwise(followed)}
        pack, events = followed[max(followed)], []
        for entry in self.entries:
            if entry.table == EVENT and (event := entry.record):
                spec, at = pack.procedure.events[event["type"]], datetime.fromisoformat(event["at"])
                fields = {name: spec.fields[name].read(value) for name, value in event.get("data", {}).items()}
                calendar, change = calendars(event["calendar_id"]), changes.get(entry.row)
                events.append(Event(event["type"], at, calendar, fields, entry.row, pack_change=change))
        coordinator, resource = str(case["coordinator_id"]), str(case.get("resource_id", ""))
        return History(self.reference, coordinator, resource, pack, tuple(events))


class Dated(BaseModel):
    """How an entry leads to the root that a timestamp's statement names."""

    table: str
    row: int
    salt: str
    path: list[Digest] = Field(max_length=64)


@dataclass(frozen=True)
class Stamp:
    """A timestamp, and the entries of this dossier that it covers."""

    number: int
    at: datetime
    statement: str
    reply: bytes
    certificates: str
    dated: list[Dated]


class Listed(BaseModel):
    sha256: Digest
    size: int


class RuleSet(BaseModel):
    packs: list[Digest]
    calendar: Digest


class Manifest(BaseModel):
    """`heads` gives each chain's length and last hash. `left_out` says why a file, by its SHA-256, is absent."""

    format: str = FORMAT
    case: str
    chain: str
    copy_for: Copy
    made_at: str
    heads: dict[str, tuple[int, Digest]]
    rule_sets: dict[Digest, RuleSet]
    names: dict[str, dict[str, str]]
    files: dict[str, Listed]
    left_out: dict[Digest, str]


def chain_path(name: str) -> str:
    """Return where in the zip a case's chain is kept."""
    return f"events/{name.replace('/', '-')}.json"


def row_path(table: str, row: int) -> str:
    """Return where in the zip the record of a document, a locker receipt or a request is kept."""
    noun = {DOCUMENT: "document", RECEIPT: "receipt"}.get(table, "request")
    return f"records/{noun}-{row}.json"


def timestamp_path(number: int, ending: str) -> str:
    """Return where in the zip one of a timestamp's files is kept."""
    return f"timestamps/{number}.{ending}"


def timestamps_in(names: Iterable[str]) -> list[int]:
    """Return the numbers of the timestamps that have a file among these."""
    return sorted({int(found[1]) for name in names if (found := re.fullmatch(r"timestamps/([0-9]{1,10})\.\w+", name))})


def pack_path(digest: str) -> str:
    """Return where in the zip a pack's text is kept."""
    return f"packs/{digest}.yaml"


def calendar_path(digest: str) -> str:
    """Return where in the zip a calendar is kept."""
    return f"calendars/{digest}.json"


def sanction_of(event: dict[str, Any]) -> dict[str, Any] | None:
    """Return the working behind a Section 37 determination. Only the full copy has it."""
    return (event.get("details") or {}).get("sanction")
