"""Limits on a pack that someone has typed or uploaded. They are checked before any value is built from it."""

import re
from dataclasses import dataclass
from functools import lru_cache

import yaml

from rules.engine.schema import PackFile
from rules.errors import InputError
from rules.files.source import Source, marked_encoding
from rules.files.yaml_loader import with_loader

NAME = "The pack"
MAX_CHARACTERS = 400_000
MAX_BYTES = 4 * MAX_CHARACTERS + 4  # in UTF-32, with its mark
MAX_DEPTH = 24
MAX_ALIASES = 2_000
# With every alias written out. A value counts as its characters and ten more.
MAX_EXPANDED = 2_000_000
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


@dataclass
class _Extent:
    anchor: str | None
    size: int = 10
    depth: int = 0


def decoded(raw: bytes) -> str:
    """Decode an uploaded pack, or raise an InputError if it is too large or is not text."""
    if len(raw) > MAX_BYTES:
        raise InputError(f"{NAME} is over the limit of {MAX_CHARACTERS:,} characters.")
    try:
        return raw.decode(marked_encoding(raw) or "utf-8")
    except UnicodeDecodeError as error:
        raise InputError("The file is not UTF-8 text. A pack is a YAML file, saved as UTF-8.") from error


def tidied(text: str) -> str:
    """Return the text with one kind of line ending, since a browser sends its own.

    Raise an InputError if it is too long, or holds a character that cannot be stored.
    """
    if len(text := re.sub("\r\n?", "\n", text.removeprefix("\ufeff"))) > MAX_CHARACTERS:
        raise InputError(f"{NAME} has {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}.")
    if found := _UNSTORABLE.search(text):
        raise InputError(f"{NAME} holds the character U+{ord(found[0]):04X}, so it is not plain text.")
    return text if text.endswith("\n") else f"{text}\n"


@lru_cache(maxsize=32)
def read(text: str) -> PackFile:
    """Check a pack's text against the limits, and parse it. Nothing is compiled or run."""
    source = Source(NAME, tidied(text))
    try:
        with_loader(_check_limits, source.text)
    except yaml.YAMLError:
        source.data()  # meets the same fault, and words it
        raise
    return source.parse(PackFile)


def _check_limits(text: str, loader: type[yaml.SafeLoader]) -> None:
    enclosing, aliases = [_Extent(None)], 0
    anchors: dict[str | None, _Extent] = {}
    for event in yaml.parse(text, loader):
        if getattr(event, "tag", None):
            raise _fault(event, "a pack has no use for tags such as !!python, and may not hold one")
        if len(enclosing) > MAX_DEPTH + 1:
            raise _fault(event, f"lists and mappings may be nested at most {MAX_DEPTH} deep")
        match event:
            case yaml.CollectionStartEvent():
                enclosing.append(_Extent(event.anchor, depth=1))
                continue
            case yaml.CollectionEndEvent():
                done = enclosing.pop()
                anchors[done.anchor] = done
            case yaml.ScalarEvent():
                if _UNSTORABLE.search(event.value):
                    raise _fault(event, "an escape stands for a character that is not text")
                done = anchors[event.anchor] = _Extent(event.anchor, 10 + len(event.value))
            case yaml.AliasEvent():
                if (aliases := aliases + 1) > MAX_ALIASES:
                    raise _fault(event, f"a pack may use at most {MAX_ALIASES:,} aliases")
                if event.anchor not in anchors:
                    raise _fault(event, f"*{event.anchor} must come after the whole of the value that it names")
                done = anchors[event.anchor]
            case _:
                continue
        holder = enclosing[-1]
        holder.size, holder.depth = holder.size + done.size, max(holder.depth, done.depth + 1)
        if holder.size > MAX_EXPANDED:
            raise _fault(event, f"with its aliases written out, the pack is over {MAX_EXPANDED:,} characters")
        if done.depth > MAX_DEPTH:
            raise _fault(event, f"lists and mappings may be nested at most {MAX_DEPTH} deep")


def _fault(event: yaml.Event, problem: str) -> InputError:
    line = f", line {event.start_mark.line + 1}" if event.start_mark else ""
    return InputError(f"{NAME}{line}: {problem}.")
