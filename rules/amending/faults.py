"""Every fault in a pack's text with its line, for an editor to show in place."""

import re
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from rules import words
from rules.amending import untrusted
from rules.amending.patching import editable
from rules.amending.provisions import Place as Provision
from rules.amending.provisions import is_listed, members
from rules.engine.pack import Pack
from rules.engine.schema import PackFile
from rules.errors import InputError
from rules.files.source import Place, PlacedError, Source, each_of, fields_at, problems_of
from rules.files.syntax_faults import yaml_advice

_WITH_LINE = re.compile(rf"{untrusted.NAME}(?:, line (\d+)(?:, column \d+)?)?:? (.*)", re.DOTALL)
_NAMED = re.compile(r"\b(decision|parameter|fact|event) (\w+)")
_GROUPS = {
    "decision": ("decisions",),
    "parameter": ("parameters",),
    "fact": ("facts",),
    "event": ("procedure", "events"),
}


@dataclass(frozen=True)
class Fault:
    """`line` is None if the fault is in the pack as a whole."""

    line: int | None
    says: str


def of_unusable(text: str) -> list[Fault]:
    """Return all that can be found wrong with a text that does not compile. This compiles it, as a trial does."""
    source = Source(untrusted.NAME, text)
    if error := _unreadable(text):
        return [_of_syntax(str(error), error.__cause__)]
    found = (Fault(source.line_of(each.place), _says(each)) for each in _errors(source))
    return sorted(dict.fromkeys(found), key=lambda fault: fault.line or 0)


def of_breach(source: Source, file: PackFile, sentence: str) -> Fault:
    """Put a breach of the contract beside the first thing that it names and that the pack still has."""
    there: dict[str, Container[str]] = {"decision": file.decisions, "parameter": file.parameters, "fact": file.facts}
    events = file.procedure.events if file.procedure else {}
    places = [(*_GROUPS[kind], name) for kind, name in _NAMED.findall(sentence) if name in there.get(kind, events)]
    return Fault(source.line_of(places[0]) if places else None, sentence)


def of_example(source: Source, place: Place, name: str, problem: str) -> Fault:
    """Put an example's failure beside its first line."""
    said = re.sub(r"^gives\.(\S+)", lambda found: words.name(found[1]).replace(".", ", "), problem)
    said = re.sub("^fired ", "the rules that hold are ", "no rule holds" if said == "fired nothing" else said)
    return Fault(source.line_of(place), f"The example “{name}” fails: {said.rstrip('.')}.")


def line_of_provision(text: str, provision: Provision) -> int | None:
    """Return the line on which a provision begins, or else the nearest thing that would hold it."""
    source, place = Source(untrusted.NAME, text), list[str | int]()
    if _unreadable(text):
        return None
    with suppress(LookupError, TypeError, ValueError):
        value = source.data()
        for depth, part in enumerate(provision):
            inside = members(provision[:depth], value)
            value = inside[part]
            place.append(list(inside).index(part) if is_listed(provision[:depth]) else part)
    return source.line_of(tuple(place)) if place else None


def _unreadable(text: str) -> InputError | None:
    """Why the text is not YAML within the limits, if it is not."""
    try:
        untrusted.read(text)
    except InputError as error:
        return None if isinstance(error.__cause__, ValidationError) else error
    return None


def _errors(source: Source) -> Iterator[PlacedError]:
    """A misspelt key is read as it was meant, so that it hides no fault behind it."""
    data = editable(source.data())
    try:
        file = PackFile.model_validate(data)
    except ValidationError as error:
        first = problems_of(error, model=PackFile)
        meant = {
            place for each in error.errors() if each["type"] == "extra_forbidden" for place in _mend(data, each["loc"])
        }
        yield from (each for each in first if each.place not in meant)
        try:
            file = PackFile.model_validate(data)
        except ValidationError:
            return
    try:
        Pack(file, source)
    except PlacedError as error:
        yield from each_of(error)


def _mend(data: Any, place: Place) -> Iterator[Place]:
    """Give the key its likely name, or drop it. Yields the place that it then has."""
    with suppress(LookupError, TypeError, AttributeError):  # it was written in a short form
        for part in place[:-1]:
            data = data[part]
        value = data.pop(place[-1])
        if (name := words.nearest(place[-1], fields_at(PackFile, place[:-1]))) and name not in data:
            data[name] = value
            yield (*place[:-1], name)


def _says(error: PlacedError) -> str:
    problem = error.problem.removeprefix("Input ")
    subject = next((part for part in reversed(error.place) if isinstance(part, str)), "")
    if subject and re.match(r"(is|has|should|does|tests|expands|ends) ", problem):
        problem = f"“{subject}” {problem}"
    return words.sentence_case(problem) + ("" if problem.endswith((".", "?")) else ".")


def _of_syntax(message: str, cause: BaseException | None) -> Fault:
    found = _WITH_LINE.match(message)
    line, says = (int(found[1]) if found[1] else None, found[2]) if found else (None, message)
    says = yaml_advice(says) or f"{words.sentence_case(says).rstrip('.')}."
    begun = getattr(cause, "context_mark", None)
    if begun and "never closed" in says:
        line = begun.line + 1
    return Fault(line, f"{says} The text cannot be read past this fault.")
