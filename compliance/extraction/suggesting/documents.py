"""Suggests a whole document's facts from those of its parts."""

import re
from dataclasses import replace

from compliance.extraction.suggesting import cues
from compliance.extraction.suggesting.dating import reckon, stamp_in
from compliance.extraction.suggesting.kinds import accepts, is_about_gas
from compliance.extraction.suggesting.parts import Findings, read_part
from compliance.extraction.suggesting.passages import Passage, pattern
from compliance.extraction.suggesting.periods import Reckoning, find_periods
from compliance.extraction.suggesting.prices import find_figures
from compliance.extraction.suggesting.results import Candidate, Suggestion
from compliance.extraction.suggesting.terms import find_hub
from compliance.extraction.suggesting.threads import Part, split
from compliance.extraction.text import Text

_SUPERSEDED = "It is in an earlier message, or in another part of the document."
_REPLY = pattern(r"subject:\s*re:")
_ANSWER = pattern(r"subject:\s*(?:re|fwd?):")
_FEWEST_WORDS = 5


def suggest(text: Text) -> Suggestion:
    """The kind, date and priced lines that a document seems to state, and candidates for what is not sure."""
    parts = split(text)
    plain = "\n".join(Passage(row).text for part in parts for row in (part.sent, part.subject, *part.rows) if row)
    if not parts or _is_noise(plain):
        return Suggestion()
    reckoning = reckon(plain)
    if text.pages[0].label != "message":
        parts = _newest_first(parts, reckoning)
    cover = stamp_in(Passage(parts[0].sent), reckoning) if parts[0].sent else None
    findings: list[Findings] = []
    for part in reversed(parts):
        answered = findings[-1].flows if findings and not part.attached else []
        findings.append(read_part(part, reckoning, answered, cover if part.attached else None))
    findings.reverse()
    suggestion = _combine(parts, findings)
    if is_about_gas(plain):
        return suggestion
    return Suggestion("other", dated=suggestion.dated) if suggestion.dated else Suggestion()


def _newest_first(parts: list[Part], reckoning: Reckoning) -> list[Part]:
    """Some programs print a thread from its oldest message."""
    first, last = (stamp_in(Passage(part.sent), reckoning) if part.sent else None for part in (parts[0], parts[-1]))
    if not first or not last or any(part.attached for part in parts):
        return parts
    # Within a day the times may be in different zones, so the subjects decide.
    answers = [bool(_ANSWER.match(Passage(part.subject).text)) for part in (parts[0], parts[-1]) if part.subject]
    return parts[::-1] if first.day <= last.day and answers == [False, True] else parts


def _is_noise(text: str) -> bool:
    """Whether there are too few words, as when OCR has read specks."""
    return len(re.findall(r"[A-Za-z]{3,}", text[:20_000])) < _FEWEST_WORDS and not is_about_gas(text)


def _combine(parts: list[Part], findings: list[Findings]) -> Suggestion:
    """The newest part with a price speaks for a thread, and attachments for a mail that only covers them."""
    priced = [index for index, each in enumerate(findings) if each.has_prices]
    attached = [index for index in priced if parts[index].attached and findings[index].suggestion.lines]
    if not priced:
        telling = (each.suggestion for part, each in zip(parts, findings, strict=True) if part.attached)
        return next((each for each in telling if each.kind), findings[0].suggestion)
    chosen = priced[0]
    if attached and (chosen > 0 or _prices(findings[0].suggestion) <= _prices(findings[attached[0]].suggestion)):
        chosen = attached[0]
    suggestion = findings[chosen].suggestion
    others = [index for index in priced if index != chosen]
    if chosen in attached:
        alike = {index for index in attached[1:] if _is_companion(suggestion, findings[index].suggestion)}
        more = tuple(line for index in sorted(alike) for line in findings[index].suggestion.lines)
        suggestion = replace(suggestion, lines=suggestion.lines + more)
        others = [index for index in others if index not in alike]
    elif chosen > 0:
        suggestion = _answered(suggestion, [Passage(row) for part in parts[:chosen] for row in part.rows])
        if not suggestion.dated and parts[0].subject and _REPLY.match(Passage(parts[0].subject).text):
            suggestion = replace(suggestion, dated=findings[0].suggestion.dated)
    earlier = tuple(each for index in others for each in _as_candidates(findings[index].suggestion))
    return replace(suggestion, candidates=suggestion.candidates + earlier)


def _prices(suggestion: Suggestion) -> set[object]:
    return {line.price for line in suggestion.lines}


def _is_companion(one: Suggestion, other: Suggestion) -> bool:
    """Whether two attachments are separate deals of one day, and not two versions or copies of one."""
    same_day = one.dated and other.dated and one.dated.day == other.dated.day
    gas = {(line.days.first, line.hub) for line in one.lines[:50]}
    return (
        bool(same_day)
        and one.kind == other.kind
        and all((line.days.first, line.hub) not in gas for line in other.lines)
    )


def _answered(suggestion: Suggestion, replies: list[Passage]) -> Suggestion:
    """An earlier mail's prices, in the light of replies that give none of their own."""
    figures = {each.number for row in replies for each in find_figures(row.text) if each.decimals >= 2}
    changes = (cues.DEAD, cues.INDEX, cues.CORRECTS, cues.MOVES)
    picks = len(suggestion.lines) > 1 and accepts(replies) and any(_picks(row.text) for row in replies)
    if picks or figures - _prices(suggestion) or any(cue.search(row.text) for row in replies for cue in changes):
        return replace(suggestion, lines=(), candidates=suggestion.candidates + _as_candidates(suggestion))
    if place := accepts(replies):
        return replace(suggestion, kind="invoice", kind_place=place)
    refusal = next((row for row in replies if cues.UNFILLED.search(row.text)), None)
    if refusal and suggestion.kind is None:
        return replace(suggestion, kind="failed_bid", kind_place=refusal.place())
    return suggestion


def _picks(reply: str) -> bool:
    """Whether a reply names a hub or days, and so may take only some of what was offered."""
    return bool(find_hub(reply) or find_periods(reply, Reckoning())) and not re.search(r"\b(?:both|all)\b", reply)


def _as_candidates(suggestion: Suggestion) -> tuple[Candidate, ...]:
    return tuple(Candidate(line.price, line.place, _SUPERSEDED, line.days) for line in suggestion.lines)
