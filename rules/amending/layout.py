"""Writes merged values as text, from the lines that their authors wrote, with their comments."""

import re
import textwrap
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any

import yaml

from rules.amending.provisions import Place, is_group, is_listed, members, written
from rules.errors import InputError
from rules.files.source import Source

_ALIAS = re.compile(r"(?<![^\s\[{,])\*\w")


@dataclass(frozen=True)
class _Passage:
    """`lead` is the comments and blank lines above it. `head` is what its `body` has before the first of its parts."""

    lead: str
    body: str
    value: Any
    head: str = ""
    parts: dict[str, "_Passage"] = field(default_factory=dict)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def write(values: dict[str, Any], base: str, ours: str, theirs: str) -> tuple[str, bool]:
    """Return merged values as a pack's text, and whether the authors' layout could be kept.

    The text is read back, so it never says anything but `values`.
    """
    for expand in (False, True):  # one side may have changed or dropped an anchor that the other uses
        text = _splice((), values, _outline(base), _outline(ours), _outline(theirs), expand)
        with suppress(InputError, TypeError, ValueError):
            if written(text) == values:
                return text, True
    return _dump(values), False


def stamped(text: str, stamps: dict[str, Any]) -> str:
    """Return the same pack's text with these keys set at its top."""
    values = {}
    for key, value in written(text).items():
        if key not in stamps:
            values[key] = value
        if key == "pack":
            values.update(stamps)
    return write(values, text, text, text)[0]


def _splice(
    place: Place, value: Any, base: _Passage | None, ours: _Passage | None, theirs: _Passage | None, expand: bool
) -> str:
    def changed_first(part: str) -> list[_Passage]:
        by_us = ours and (base is None or getattr(ours, part) != getattr(base, part))
        return [side for side in ((ours, theirs) if by_us else (theirs, ours)) if side]

    if not (sides := changed_first("body")):
        return _dump({place[-1]: value})
    lead = changed_first("lead")[0].lead
    if value and all(side.parts for side in sides):
        old, our, their = (side.parts if side else {} for side in (base, ours, theirs))
        parts = (
            _splice((*place, key), member, old.get(key), our.get(key), their.get(key), expand)
            for key, member in members(place, value).items()
        )
        return lead + changed_first("head")[0].head + "".join(parts)
    for side in sides:
        if side.value == value and not (expand and _ALIAS.search(side.body)):
            return lead + side.body
    if not place:
        return _dump(value)
    indent = " " * (len(sides[0].body) - len(sides[0].body.lstrip(" ")))
    return lead + textwrap.indent(_dump([value] if is_listed(place[:-1]) else {place[-1]: value}), indent)


def _dump(value: Any) -> str:
    return yaml.dump(value, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=False, width=110)


@lru_cache(maxsize=32)
def _outline(text: str) -> _Passage:
    return _passage((), Source("The pack", text).nodes(), written(text), text, 0, 0, len(text))


def _passage(place: Place, node: Any, value: Any, text: str, lead: int, start: int, end: int) -> _Passage:
    whole = _Passage(text[lead:start], text[start:end], value)
    if not (is_group(place) and isinstance(node, yaml.CollectionNode)) or node.flow_style:
        return whole
    values = members(place, value)
    pairs = [(item, item) for item in node.value] if isinstance(node, yaml.SequenceNode) else node.value
    starts = [text.rfind("\n", 0, first.start_mark.index) + 1 for first, _ in pairs]
    # An alias or a `<<` stands for lines that are elsewhere.
    in_place = start <= starts[0] and all(one < following for one, following in pairwise([*starts, end]))
    if not in_place or len(values) != len(pairs) or any(first.value == "<<" for first, _ in pairs):
        return whole
    leads = [_lead(text, start, at) for at in starts]
    parts = {
        key: _passage((*place, key), inner, values[key], text, *bounds)
        for key, (_, inner), *bounds in zip(values, pairs, leads, starts, [*leads[1:], end], strict=True)
    }
    return _Passage(whole.lead, whole.body, value, text[start : leads[0]], parts)


def _lead(text: str, limit: int, at: int) -> int:
    while at > limit:
        above = text.rfind("\n", 0, at - 1) + 1
        if text[above:at].strip()[:1] not in {"", "#"}:
            break
        at = above
    return at
