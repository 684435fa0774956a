"""What one version of a pack says that another does not."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any, Literal

from rules.amending.book import EXAMPLE, Provision, provisions
from rules.amending.merging import is_reordered
from rules.amending.provisions import Place
from rules.amending.wording import dated, heading, within
from rules.engine.schema import PackFile

_MOST_WORDS_COMPARED = 400


@dataclass(frozen=True)
class Detail:
    label: str
    before: str
    after: str

    @cached_property
    def marked(self) -> tuple[list[tuple[str, bool]], list[tuple[str, bool]]]:
        """Each side in runs of words, with whether the other side lacks them."""
        old, new = (re.findall(r"\S+\s*", text) for text in (self.before, self.after))
        runs = [("replace", 0, len(old), 0, len(new))]
        if max(len(old), len(new)) <= _MOST_WORDS_COMPARED:
            runs = [*SequenceMatcher(None, old, new, autojunk=False).get_opcodes()]
        return (
            [("".join(old[first:last]), how != "equal") for how, first, last, _, _ in runs if first < last],
            [("".join(new[first:last]), how != "equal") for how, _, _, first, last in runs if first < last],
        )


@dataclass(frozen=True)
class Difference:
    place: Place
    kind: str
    name: str
    section: str
    change: Literal["added", "changed", "removed"]
    details: list[Detail]

    @property
    def alters_an_example(self) -> bool:
        """This is how a wrong change could be made to pass."""
        return self.kind == EXAMPLE and self.change != "added"


def differences(old: PackFile | None, new: PackFile) -> list[Difference]:
    """Return the provisions that the new version adds, changes or removes, and any reordering of rules.

    Comments, layout, and the version's number, docket and dates are left out.
    """
    before, after = provisions(old) if old else {}, provisions(new)
    found = [each for place in after | before for each in _compared(before.get(place), after.get(place))]
    return [*found, *_reorderings(old, new)] if old else found


def at_issue(place: Place, theirs: PackFile, ours: PackFile) -> list[Difference]:
    """Return what each side says at a place where a merge found a conflict: theirs as before, and ours as after."""
    among = differences(theirs, ours)
    return (
        [each for each in among if each.place == place]
        or [each for each in among if each.place[: len(place)] == place]
        or [each for each in among if each.place == place[:-1]]
    )


def _compared(old: Provision | None, new: Provision | None) -> Iterator[Difference]:
    before, after = old.terms if old else {}, new.terms if new else {}
    details: list[Detail] = []
    for key, term in (before | after).items():
        was, now = before.get(key), after.get(key)
        if was and now and was.value == now.value:
            continue
        if new and new.kind == EXAMPLE and was and now and _are_mappings(was.value, now.value):
            details += _parts(term.label, was.value, now.value)
        else:
            details.append(Detail(term.label, was.text if was else "", now.text if now else ""))
    if details and (latest := new or old):
        change: Literal["added", "changed", "removed"] = "changed" if old and new else "added" if new else "removed"
        yield Difference(latest.place, latest.kind, latest.name, latest.section, change, details)


def _are_mappings(*values: Any) -> bool:
    return all(isinstance(value, Mapping) for value in values)


def _parts(label: str, old: Mapping[Any, Any], new: Mapping[Any, Any], *path: str) -> Iterator[Detail]:
    """An example's facts and results are nested, so each value that differs gets a row of its own."""
    for key in {**old, **new}:
        if _are_mappings(old.get(key), new.get(key)):
            yield from _parts(label, old[key], new[key], *path, str(key))
        elif key not in old or key not in new or old[key] != new[key]:
            sides = (dated(side[key]) if key in side else "" for side in (old, new))
            yield Detail(f"{label}: {within((*path, str(key)))}", *sides)


def _reorderings(old: PackFile, new: PackFile) -> Iterator[Difference]:
    """The first rule may prevail, so a rule that is moved, or added above others, is a change of its own."""
    for name, decision in new.decisions.items():
        if name in old.decisions:
            before, after = ([rule.id for rule in each.rules] for each in (old.decisions[name], decision))
            if is_reordered(before, after) or (decision.match == "first" and set(after) - set(before)):
                order = Detail("Order", "; ".join(map(heading, before)), "; ".join(map(heading, after)))
                yield Difference(("decisions", name, "rules"), "Order of rules", decision.title, "", "changed", [order])
