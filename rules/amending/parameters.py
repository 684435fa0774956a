"""New values for a pack's parameters: what they do to each example, and the pack's text with them in it."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rules import words
from rules.amending import patching
from rules.amending.differences import Detail
from rules.amending.examples import examples_in
from rules.amending.provisions import written
from rules.amending.upkeep import Action, Affected, Change, affected, as_written, quoting
from rules.amending.wording import heading
from rules.engine.pack import Pack
from rules.files.source import Place, PlacedError, placing

_PROSE = {"because", "text", "intro", "help", "label", "title", "says"}


@dataclass(frozen=True)
class Answer:
    """What the analyst chose for an example. With no `name`, it takes the one proposed."""

    action: Action
    name: str = ""


class Proposal:
    """What new values would do to a pack that has already passed its trial. Nothing is stored."""

    def __init__(self, pack: Pack, values: Mapping[str, object]) -> None:
        self.pack, self.changes = pack, list(_changes(pack, values))
        if not self.changes:
            raise PlacedError(("values",), f"Version {pack.version} already has these values. Change at least one.")
        found = (affected(pack, self.changes, place, data) for place, data in examples_in(written(pack.source.text)))
        self.examples: dict[str, Affected] = {self._key(each): each for each in found if each}

    @property
    def values(self) -> list[Detail]:
        """Each parameter that changes, with both its values in words."""
        types = self.pack.types
        return [Detail(heading(c.name), types[c.name].say(c.old), types[c.name].say(c.new)) for c in self.changes]

    @property
    def title(self) -> str:
        return "; ".join(f"{each.label}: {each.before} to {each.after}" for each in self.values)[:200]

    @property
    def wording(self) -> list[str]:
        """The sentences of the pack that spell out an old value. Only a person can tell whether they mean this one."""
        said = _sentences(written(self.pack.source.text), prose=False)
        return [each for each in dict.fromkeys(said) if any(re.search(quoting(c.old), each) for c in self.changes)]

    def text(self, answers: Mapping[str, Answer]) -> str:
        """Return the pack's text with the new values, and with each affected example as its answer says."""
        if answers.keys() - self.examples.keys():
            raise PlacedError(("examples",), "These answers are for other values. Look at the examples again.")
        if open_ := [f"“{each.name}”" for key, each in self.examples.items() if key not in answers]:
            raise PlacedError(("examples",), f"Say what becomes of each example: {words.first_few(open_)}.")
        values = patching.editable(written(self.pack.source.text))
        for change in self.changes:
            values["parameters"][change.name]["value"] = as_written(change.new)
        for key, example in self.examples.items():
            _at(values, example.place[:-1])[example.place[-1]] = _answered(example, answers[key], ("examples", key))
        return patching.patched(self.pack.source.text, values)

    def _key(self, example: Affected) -> str:
        """An answer holds only for the values and the example that were shown."""
        return hashlib.sha256(json.dumps([self.changes, example], default=str).encode()).hexdigest()[:16]


def _changes(pack: Pack, values: Mapping[str, object]) -> Iterator[Change]:
    for name, raw in values.items():
        if (parameter := pack.file.parameters.get(name)) is None:
            raise PlacedError(("values", name), f"is not a parameter of this pack{words.guess(name, pack.parameters)}")
        with placing(("values", name)):
            parameter.encode(value := parameter.read_setting(raw))
        if value != pack.parameters[name]:
            yield Change(name, pack.parameters[name], value)


def _answered(example: Affected, answer: Answer, place: Place) -> Any:
    option = next((each for each in example.options if each.action == answer.action), None)
    if option is None:
        offered = words.either(each.action for each in example.options)
        raise PlacedError((*place, "action"), f"For “{example.name}”, choose {offered}.")
    if option.example is None:
        return patching.REMOVED
    name = " ".join(answer.name.split()) or option.name
    # Where we cannot tell whether a moved example's name still holds, typing it again says that it does.
    may_stay = not option.needs_name or (option.action == "move" and not option.name)
    if not name or (name.casefold() == example.name.casefold() and not may_stay):
        raise PlacedError((*place, "name"), f"“{example.name}” may no longer show what its name says. Give it a name.")
    return option.example if name == example.name else {**option.example, "name": name}


def _at(values: Any, place: Place) -> Any:
    for part in place:
        values = values[part]
    return values


def _sentences(value: Any, *, prose: bool) -> Iterator[str]:
    if isinstance(value, dict):
        for key, item in value.items():
            if key != "examples":
                yield from _sentences(item, prose=prose or key in _PROSE or key == "readings")
    elif isinstance(value, list):
        for item in value:
            yield from _sentences(item, prose=prose)
    elif prose and isinstance(value, str):
        yield from re.split(r"(?<=[a-z)}]\.) (?=[A-Z])", re.sub(r"^\d+\. ", "", value))
