"""A sanction's inputs in a form that can be stored, and worked out again years later."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rules.conduct.ladders import Ladders
from rules.conduct.sanctions import judge
from rules.conduct.violations import Packs, Sanction, Violation
from rules.engine.pack import Pack
from rules.errors import InputError

FORMAT = 1
Json = dict[str, Any]


@dataclass(frozen=True)
class Entry:
    """A violation, with the packs that judge it."""

    violation: Violation
    packs: Mapping[str, Pack]

    def judged(self, ladders: Ladders, instead: Packs | None = None) -> Sanction:
        return judge(self.violation, ladders, instead or (lambda name, day: self.packs[name]))

    def as_json(self, name_of: Callable[[Pack], Json]) -> Json:
        packs = {name: name_of(pack) for name, pack in self.packs.items()}
        return {"violation": self.violation.model_dump(mode="json", exclude_defaults=True), "packs": packs}

    @classmethod
    def read(cls, stored: Json, pack_named: Callable[[Json], Pack]) -> "Entry":
        packs = {name: pack_named(each) for name, each in stored["packs"].items()}
        return cls(Violation.model_validate(stored["violation"]), packs)


@dataclass(frozen=True)
class Record:
    """A violation with the participant's earlier ones, which are `before`, in order."""

    entry: Entry
    before: Sequence[Entry]

    def sanction(self, instead: Packs | None = None) -> Sanction:
        """Work the sanction out again. With `instead`, return what other packs would make of the same facts."""
        ladders = Ladders()
        for earlier in self.before:
            earlier.judged(ladders, instead)
        return self.entry.judged(ladders, instead)

    def as_json(self, name_of: Callable[[Pack], Json]) -> Json:
        before = [each.as_json(name_of) for each in self.before]
        return {"format": FORMAT, "entry": self.entry.as_json(name_of), "before": before}

    @classmethod
    def read(cls, stored: Json, pack_named: Callable[[Json], Pack]) -> "Record":
        if stored["format"] != FORMAT:
            raise InputError(f"This release reads format {FORMAT} of a sanction, not {stored['format']}.")
        return cls(Entry.read(stored["entry"], pack_named), [Entry.read(each, pack_named) for each in stored["before"]])


def outcome(result: Json) -> tuple[object, ...]:
    """Return what a sanction comes to, whatever the wording of its working."""
    return tuple(result[name] for name in ("sanction", "amount", "market_adjustment", "needs_ferc_approval"))


def packs_named(stored: Json) -> list[Json]:
    """Return the reference to each pack that a stored sanction needs in order to replay."""
    return [name for entry in (stored["entry"], *stored["before"]) for name in entry["packs"].values()]


def differences(stored: Json, amount: Decimal, pack_named: Callable[[Json], Pack]) -> Iterator[str]:
    """Yield how a stored sanction, and the amount imposed, differ from the sanction worked out again."""
    again = Record.read(stored, pack_named).sanction().as_json()
    if (outcome(again), _rules(again)) != (outcome(stored["result"]), _rules(stored["result"])):
        yield f"replays as {again['sanction']}, {again['amount']}, under {_rules(again)}"
    # Only the time limits may hold it below what the rules give, and the replay of the case checks that step.
    last = stored["imposed"]["trace"][-1]["facts"]
    held = last.get("worked_amount") == again["amount"]
    if amount != Decimal((last["assessed_amount"] or 0) if held else again["amount"]):
        yield f"imposes {amount}, where its working gives {again['amount']}"


def _rules(result: Json) -> str:
    return ", ".join(fired["rule"] for fired in result["trace"])
