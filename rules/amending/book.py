"""Every provision of a pack in words. The rule book prints these, and two versions are compared by them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from rules import words
from rules.amending.provisions import Place, distinct
from rules.amending.wording import Wording, heading, kind, plainly
from rules.engine.schema import Decision, PackFile, Procedure

EXAMPLE = "Example"
_MATCHES = {"one": "the one rule that holds", "first": "the first rule that holds", "all": "every rule that holds"}
_LABELS = {
    "when": "If",
    "because": "Reason given",
    "by": "Taken by",
    "during": "Allowed at",
    "action": "Button",
    "intro": "Words above the form",
    "fields": "Records",
    "internal": "Seen by audit staff alone",
    "repeats": "May be repeated",
    "also_voids": "Also strikes out",
    "seconds": "Confirms another person's",
    "one_meets_all": "One step meets every run",
    "dated": "Staff may give an earlier time",
    "starts": "Starts with",
    "business_days": "Business Days",
    "optional": "A right, not a duty",
    "remind_before": "Business Days ahead to remind",
    "match": "Decided by",
    "fires": "Rules that hold",
    "refused": "Refused by",
    "prefix": "References begin",
}

Sayers = Mapping[str, Callable[[Any], str]]


@dataclass(frozen=True)
class Term:
    """One thing that a provision says. Versions are compared by `value`, since the words also quote parameters."""

    label: str
    text: str
    value: Any


@dataclass(frozen=True)
class Provision:
    place: Place
    kind: str
    name: str
    terms: dict[str, Term]
    section: str = ""


def provisions(file: PackFile) -> dict[Place, Provision]:
    """Return every provision of a pack in words, by its place in the pack."""
    return {each.place: each for each in _Reader(file).all()}


class _Reader:
    def __init__(self, file: PackFile) -> None:
        self.file, self.say = file, Wording(file)

    def all(self) -> Iterator[Provision]:
        file, say = self.file, self.say
        for key in ("pack", "title", "short_title", "edition"):
            if text := getattr(file, key):
                yield _single((key,), "Heading", text)
        for name, parameter in file.parameters.items():
            said = {"value": say.value(parameter.value, parameter), "type": kind(parameter)}
            terms = {
                "value": Term("Value", said["value"], parameter.value),
                "type": Term("Kind", said["type"], said["type"]),
                **_terms(parameter, {"limits": lambda ends: f"{ends[0]} to {ends[1]}"}, *said, "choices", "optional"),
            }
            yield Provision(("parameters", name), "Parameter", heading(name), terms, parameter.section)
        for name, known in file.known_amendments.items():
            terms = _terms(known, {"starts": words.day, "says": str})
            yield Provision(("known_amendments", name), "Known amendment", heading(name), terms, known.section)
        for name, text in file.readings.items():
            yield _single(("readings", name), "Reading", text)
        for name, declared in file.facts.items():
            yield _single(("facts", name), "Fact", kind(declared))
        if file.procedure:
            yield from self._procedure(file.procedure)
        for name, decision in file.decisions.items():
            yield from self._decision(("decisions", name), decision)

    def _procedure(self, procedure: Procedure) -> Iterator[Provision]:
        say = self.say

        def each(one: Callable[[str], str]) -> Callable[[Any], str]:
            return lambda names: ", ".join(map(one, names))

        def length(name: str) -> str:
            return say.operand(name, None)

        sayers: Sayers = {
            **dict.fromkeys(("prefix", "label", "action", "intro"), str),
            **dict.fromkeys(("status", "timing", "counts", "length", "end"), say.decision),
            **dict.fromkeys(("findings", "checks"), each(say.decision)),
            **dict.fromkeys(("corrects", "voids", "seconds", "struck_out_by"), say.step),
            **dict.fromkeys(("reminder", "when_passed", "when_changed", "when_ended"), say.step),
            "also_voids": each(say.step),
            **dict.fromkeys(
                ("moved", "promised"), lambda d: f"to the {words.name(d.to)} date of {say.triggers([d.when])}"
            ),
            "restarted": lambda r: f"by {say.triggers(r.when)}" + (f", if {length(r.only_if)}" if r.only_if else ""),
            **dict.fromkeys(("starts", "met_by", "dropped_by"), say.triggers),
            **dict.fromkeys(("business_days", "days", "months", "years"), length),
            "remind_before": each(length),
            "during": each(lambda name: f"“{procedure.statuses.get(name, name)}”"),
            "fields": lambda fields: "; ".join(map(_field, fields, fields.values())),
            "notice": lambda n: f"{'Letter' if n.letter else 'Message'} to {plainly(n.to)}: {say.sentence(n.text)}",
            "extended": lambda terms: f"by {length(terms.by)}, on {say.triggers(terms.when)}",
            "tolled": lambda terms: (
                f"from {say.triggers(terms.starts)} until {say.triggers(terms.ends)}"
                + ", even while the clock is not running" * terms.throughout
            ),
        }
        general = _terms(procedure, sayers, "statuses", "events", "clocks", "suspension", "examples")
        yield Provision(("procedure",), "Procedure", "The kind of case", general)
        for name, label in procedure.statuses.items():
            yield _single(("procedure", "statuses", name), "Status", label)
        for name, event in procedure.events.items():
            yield Provision(("procedure", "events", name), "Step", event.label, _terms(event, sayers), event.section)
        for name, clock in procedure.clocks.items():
            yield Provision(("procedure", "clocks", name), "Clock", clock.label, _terms(clock, sayers), clock.section)
        if procedure.suspension:
            terms = _terms(procedure.suspension, {**sayers, "starts": lambda one: say.triggers([one])})
            yield Provision(("procedure", "suspension"), "Procedure", "Suspension", terms)
        yield from _examples(("procedure",), procedure.examples)

    def _decision(self, place: Place, decision: Decision) -> Iterator[Provision]:
        sayers: Sayers = {
            "title": str,
            "gives": lambda gives: "; ".join(f"{words.name(name)} ({kind(each)})" for name, each in gives.items()),
            "when": self.say.conditions,
            "then": lambda then: self.say.values(then, decision.gives),
            "because": self.say.sentence,
        }
        terms = _terms(decision, sayers, "rules", "examples", "usually", "match")
        terms["match"] = Term(_LABELS["match"], _MATCHES[decision.match], decision.match)
        yield Provision(place, "Decision", decision.title, terms)
        for key, rule in zip(distinct(rule.id for rule in decision.rules), decision.rules, strict=True):
            yield Provision((*place, "rules", key), "Rule", heading(key), _terms(rule, sayers, "id"), rule.section)
        if decision.usually:
            usually = {name: Term(heading(name), plainly(raw), raw) for name, raw in decision.usually.items()}
            yield Provision((*place, "usually"), EXAMPLE, f"What the examples of “{decision.title}” assume", usually)
        yield from _examples(place, decision.examples)


def _examples(place: Place, examples: tuple[Any, ...]) -> Iterator[Provision]:
    for name, example in zip(distinct(each.name for each in examples), examples, strict=True):
        yield Provision((*place, "examples", name), EXAMPLE, words.sentence_case(name), _terms(example, {}, "name"))


def _single(place: Place, sort: str, text: str) -> Provision:
    return Provision(place, sort, heading(place[-1]), {"text": Term("Says", text, text)})


def _field(name: str, declared: Any) -> str:
    more = declared.model_dump(exclude_defaults=True, exclude={"type", "choices", "optional", "label"})
    return f"{declared.label or words.name(name)} ({kind(declared)}{'; ' if more else ''}{plainly(more)})"


def _terms(model: BaseModel, sayers: Sayers, *without: str) -> dict[str, Term]:
    """Every field that is set, so that none can change unseen."""
    return {
        name: Term(_LABELS.get(name) or heading(name), sayers.get(name, plainly)(value), value)
        for name, field in type(model).model_fields.items()
        if name not in without and (value := getattr(model, name)) != field.default
    }
