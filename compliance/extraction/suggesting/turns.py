"""Finds the turns of a conversation: who said what, and when."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from compliance.extraction.suggesting.dates import TIME, find_dates
from compliance.extraction.suggesting.labels import heading_role
from compliance.extraction.suggesting.passages import Cell, Cells, Passage, blank, pattern, words

_NAME = r"(?P<name>[a-z][\w.@&'/-]*(?:,? [\w.@&'/]+){0,3}?)(?: ?\([^()~]{1,40}\))?"
_STAMP = r"[\[(]?~[~\s,T]*[\])]?"
_TURNS = [
    pattern(form)
    for form in (
        rf"{_STAMP}[\s-]*<?{_NAME}(?: says)?(?::|>|  )\s*",
        rf"\[~[~\s,T]*\]\s*{_NAME}$",
        rf"{_NAME}[\s,-]*{_STAMP}(?::\s*|\s+|$)",
        rf"{_NAME}:\s+",
    )
]
# Where spaces were collapsed, nothing ends a name, but its first word is enough to tell who speaks.
_COLLAPSED_TURN = pattern(rf"{_STAMP}[\s-]*(?P<name>[a-z][\w.@-]*) ")
_NOT_A_NAME = words(r"from|to|cc|subject|attn|phone|fax|title|name|by|email|address|re|tel|contact|signature")
_SPEECH = pattern(r"\?|\b(?:i|you|u|need|looking|thanks|thx)\b")
_LOGGED = words(r"order|bid|offer")
_PREFIX = 90


@dataclass(frozen=True)
class Turn:
    """One message. `stamp` is the part of its row that says who sent it and when."""

    speaker: str
    stamp: Passage
    message: Passage


def find_turns(rows: Sequence[Cells]) -> tuple[list[Cells], list[Turn]]:
    """The rows before a conversation, and its turns. There are none unless two people speak."""
    preamble, turns = _find_turns(rows, _TURNS)
    if turns:
        return preamble, turns
    preamble, turns = _find_turns(rows, [_COLLAPSED_TURN])
    is_talk = len({turn.speaker for turn in turns}) < len(turns) and any(
        _SPEECH.search(turn.message.text) for turn in turns
    )
    return (preamble, turns) if is_talk else (list(rows), [])


def _find_turns(rows: Sequence[Cells], forms: Sequence[re.Pattern[str]]) -> tuple[list[Cells], list[Turn]]:
    preamble: list[Cells] = []
    turns: list[tuple[str, Cell, list[Cell]]] = []
    for row in rows:
        text = Passage(row).text
        head = blank(text[:_PREFIX], ((each.start, each.end) for each in find_dates(text[:_PREFIX])))
        head = blank(head, (match.span() for match in TIME.finditer(head)))
        match = next((match for form in forms if (match := form.match(head)) and _is_speaker(match)), None)
        if match:
            message = [replace(row[-1], text=text[match.end() :])] if text[match.end() :] else []
            turns.append((match["name"].lower(), replace(row[0], text=text[: match.end()]), message))
        elif turns:
            turns[-1][2].extend((replace(row[0], wrapped=True), *row[1:]))
        else:
            preamble.append(row)
    counts = Counter(speaker for speaker, _, _ in turns)
    if not _is_conversation(turns, counts):
        return list(rows), []
    spoken: list[Turn] = []
    for speaker, stamp, message in turns:
        if counts[speaker] == 1 and not TIME.search(stamp.text) and not spoken:
            preamble.append((stamp, *message))
        elif message:
            spoken.append(Turn(speaker, Passage((stamp,)), Passage(tuple(message))))
    return preamble, spoken


def _is_speaker(match: re.Match[str]) -> bool:
    name = match["name"]
    if _NOT_A_NAME.fullmatch(name) or _LOGGED.search(name):
        return False
    return (
        match.re is not _TURNS[2]
        or match[0].rstrip()[-1] in ":])"
        or (match.end() == len(match.string) and not heading_role(name))
    )


def _is_conversation(turns: list[tuple[str, Cell, list[Cell]]], counts: Counter[str]) -> bool:
    """Rows with no times must read as speech, or they could be a form's repeated fields."""
    if len(counts) < 2:
        return False
    if 2 * sum(bool(TIME.search(stamp.text)) for _, stamp, _ in turns) > len(turns):
        return True
    spoken = sum(bool(_SPEECH.search(cell.text)) for _, _, cells in turns for cell in cells)
    return spoken >= 2 and sum(count for count in counts.values() if count > 1) >= max(4, len(turns) / 2)
